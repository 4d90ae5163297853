using Zva.Budgets;
using Zva.Clocks.Sampling;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks;

/// <summary>Runs that are left out of the estimate, on one thread.</summary>
/// <param name="Sampler">Their sampler.</param>
/// <param name="Tally">Those that were finished.</param>
/// <param name="Steps">The work of all.</param>
internal sealed record Pilot(SplitSampler Sampler, Tally Tally, long Steps)
{
    /// <summary>A variance means little from fewer runs that earn than these.</summary>
    private const int LeastEffective = 8;

    public double StepsPerRun => Steps / Math.Max(0.5, Tally.Count);

    public bool IsTelling => Tally.EffectiveCount >= LeastEffective;

    /// <summary>The runs that a precision takes.</summary>
    public double Runs(Job job) => job.Runs
        ?? Math.Max(Sampler.LeastRuns, IsTelling ? 4 * Tally.RelativeVariance / job.Precision / job.Precision : double.PositiveInfinity);

    /// <summary>The steps that 1% takes.</summary>
    public double Work => IsTelling ? StepsPerRun * Math.Max(Sampler.LeastRuns, 4e4 * Tally.RelativeVariance) : double.PositiveInfinity;

    /// <summary>Makes runs until there are so many, or they have taken so many steps. The last may take as many again.</summary>
    public static Pilot Of(Job job, SplitSampler sampler, int runs, long steps, Action<SplitWorker>? prepare = null)
    {
        var (worker, random, meter) =
            (sampler.NewWorker(), new RandomStream(job.Seed, job.NextPilotStream(), 0), new Meter(job.Budget, 2 * steps));
        prepare?.Invoke(worker);
        double[] values = new double[runs];
        int count = 0;
        while (count < runs && meter.Steps < steps && worker.Run(ref random, values.AsSpan(count, 1), ref meter) == 1)
        {
            count++;
        }

        job.Budget.ThrowIfSpent();
        return new(sampler, Tally.Of(values.AsSpan(0, count)), meter.Steps);
    }
}
