using Zva.Clocks.Simulation;
using Zva.Clocks.Steering;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks.Sampling;

/// <summary>
/// Samples the true process, and splits a run where a guide says that it is worth more. Without a guide the runs are plain.
/// </summary>
/// <remarks>
/// This is RESTART (Villén-Altamirano and Villén-Altamirano, 1991), with levels that are real numbers. A run at level L stands for L
/// branches, whose thresholds are uniform below L, and each earns 1 / L of its reward. A branch ends when the level falls below its
/// threshold. When the level rises to L′, each makes L′ / L - 1 new ones. A rare jump is not waited for: the branches that it would make
/// are made at the rate of its true hazard times their number. No time is ever drawn from another law than its own, so there is no
/// likelihood ratio to grow along a run, and a heavy tail is followed by splitting the runs in which a clock has grown old.
/// </remarks>
/// <param name="course">What is sampled.</param>
/// <param name="guide">The guide, or null.</param>
/// <param name="unit">The guide's value that is worth one more branch.</param>
internal sealed class SplitSampler(Course course, ClockGuide? guide = null, double unit = 1) : Sampler
{
    private readonly Lock gate = new();

    public Course Course => course;

    public ClockGuide? Guide => guide;

    public double Unit => unit;

    /// <summary>The steps of a run after which its new branches split no more than one for one.</summary>
    public long Crowded { get; set; } = 20_000;

    /// <summary>What the runs would have earned in the second half of the warm-up.</summary>
    public Tally Early { get; private set; }

    /// <summary>What they have earned in all, and while a repair or a delay had lasted a quarter of the warm-up.</summary>
    public (double All, double Old) Earned { get; private set; }

    public override double GreatestValue => guide is null && course.IsProbability ? 1 : double.NaN;

    public override SplitWorker NewWorker() => new(this);

    public void Note(double earned, double early, double old)
    {
        lock (gate)
        {
            (Early, Earned) = (Early.Merge(new(1, early, 0, early)), (Earned.All + earned, Earned.Old + old));
        }
    }
}
