using Zva.Budgets;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Benchmarks.Support;

/// <summary>The inner loop of a plan, without the driver: one worker for each part, given block after block of fresh random numbers.</summary>
internal sealed class Loop(Plan plan, int runsPerBlock)
{
    private static readonly Budget Endless = new(double.PositiveInfinity, default);

    private readonly Worker[] workers = Array.ConvertAll(plan.Parts, part => part.NewWorker());
    private readonly double[] values = new double[runsPerBlock];
    private long block;

    /// <summary>Makes one block of runs of each part, and returns the value of one run.</summary>
    public double Run()
    {
        for (int part = 0; part < workers.Length; part++)
        {
            var random = new RandomStream(seed: 1, part, block);
            var meter = new Meter(Endless);
            workers[part].Run(ref random, values, ref meter);
        }

        block++;
        return values[0];
    }
}
