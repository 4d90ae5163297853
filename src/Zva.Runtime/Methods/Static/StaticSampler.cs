using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Methods.Static;

/// <summary>
/// Counts how many of a number of virtual runs of plain simulation are down, and draws only those in which an event of a
/// <see cref="Cover"/> holds (Cancela, Rubino and Tuffin, section 3.1). One virtual run under <see cref="Cover.Everything"/> is plain simulation.
/// </summary>
/// <remarks>
/// The number of runs skipped is geometric, with the cover's probability q. The next run draws an event by its probability, each of that
/// event's paths given that it has a failure, and all other units freely. It counts if the system is down and no earlier event holds,
/// so that a state in several events counts once. Each virtual run thus counts with exactly the probability of being down.
/// </remarks>
internal sealed class StaticSampler<TKernel> : Sampler
    where TKernel : struct, IKernel
{
    private readonly Chain<TKernel> chain;
    private readonly Condition down;
    private readonly Break[] breaks;
    private readonly SumTree chances;
    private readonly Units all;
    private readonly int[] intact;
    private readonly bool isDownIntact;
    private readonly double runs;
    private readonly double hazard;

    public StaticSampler(Chain<TKernel> chain, Condition down, Cover cover, double runs)
    {
        (this.chain, this.down, this.runs, breaks, hazard) = (chain, down, runs, cover.Breaks, Exponential.Hazard(cover.Probability));
        chances = new(breaks.Length);
        chances.Fill(Array.ConvertAll(breaks, each => each.Probability));
        all = new(chain, Enumerable.Range(0, chain.Variables.Length));
        intact = Units.Intact(chain);
        isDownIntact = chain.Holds(down, intact);
    }

    public override double GreatestValue => runs;

    public override Worker NewWorker() => new Runner(this, [.. intact]);

    private double Count(int[] state, ref RandomStream random, ref Meter meter)
    {
        double count = 0;
        for (double done = Gap(ref random); done <= runs; done += Gap(ref random))
        {
            count += Draw(state, ref random, ref meter);
        }

        return meter.Tick() ? double.NaN : count;
    }

    /// <summary>The number of virtual runs up to the next one that is drawn.</summary>
    private double Gap(ref RandomStream random) => double.IsFinite(hazard) ? 1 + Math.Floor(random.NextExponential() / hazard) : 1;

    /// <summary>1 if the run counts, 0 if not, and NaN if the meter ended it.</summary>
    private double Draw(int[] state, ref RandomStream random, ref Meter meter)
    {
        int chosen = breaks.Length == 1 ? 0 : chances.Find(random.NextUniform() * chances.Total);
        double step = random.NextExponential();
        if (breaks[chosen].Paths.Length == 0 && !all.Spans(step))
        {
            return isDownIntact ? 1 : 0;
        }

        bool goesOn = !meter.Tick(1 + (state.Length / 16)) && all.Draw(step, state, ref random, ref meter);
        foreach (var path in breaks[chosen].Paths)
        {
            goesOn = goesOn && path.Draw(path.StepToFailure(ref random), state, ref random, ref meter);
        }

        if (!goesOn)
        {
            return double.NaN;
        }

        chain.Derive(state);
        bool counts = chain.Holds(down, state);
        for (int earlier = 0; counts && earlier < chosen; earlier++)
        {
            counts = !breaks[earlier].Holds(state);
        }

        return counts ? 1 : 0;
    }

    private sealed class Runner(StaticSampler<TKernel> sampler, int[] state) : SerialWorker
    {
        protected override double RunOnce(ref RandomStream random, ref Meter meter) => sampler.Count(state, ref random, ref meter);
    }
}
