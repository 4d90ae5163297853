using Zva.Budgets;
using Zva.Statistics;

namespace Zva.Engine;

/// <summary>A prepared way to draw independent, unbiased samples of one expectation. Threads share it, each through its own worker.</summary>
internal abstract class Sampler
{
    /// <summary>The most that one run can give, if that is known. It bounds the result when no run gives anything.</summary>
    public virtual double GreatestValue => double.NaN;

    /// <summary>The fewest runs after which the precision may end sampling.</summary>
    public int LeastRuns { get; set; } = 1024;

    /// <summary>The share of the mean that so many runs are known to leave out, on average, by not meeting some rare paths.</summary>
    public Func<double, double> Missed { get; set; } = _ => 0;

    public abstract Worker NewWorker();
}

/// <summary>One thread's scratch space for a <see cref="Sampler"/>.</summary>
internal abstract class Worker
{
    /// <summary>
    /// Makes one run for each of <paramref name="values"/>, and returns how many were finished: fewer only if the meter ended the block.
    /// The values depend on <paramref name="random"/> alone, never on the blocks that this worker ran before.
    /// </summary>
    public abstract int Run(ref RandomStream random, Span<double> values, ref Meter meter);
}

/// <summary>A worker that makes its runs one after another.</summary>
internal abstract class SerialWorker : Worker
{
    /// <summary>Told what a run earns, and in which state, by the workers that know it. The shares of failure modes come from it.</summary>
    public Action<int[], double>? Witness { get; set; }

    public sealed override int Run(ref RandomStream random, Span<double> values, ref Meter meter)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (double.IsNaN(values[i] = RunOnce(ref random, ref meter)))
            {
                return i;
            }
        }

        return values.Length;
    }

    /// <summary>One run's value, or NaN if the meter ended it. It ticks the meter at least once.</summary>
    protected abstract double RunOnce(ref RandomStream random, ref Meter meter);

    /// <summary>Passes an amount on, by way of the <see cref="Witness"/>.</summary>
    protected double Earn(int[] state, double amount)
    {
        Witness?.Invoke(state, amount);
        return amount;
    }
}
