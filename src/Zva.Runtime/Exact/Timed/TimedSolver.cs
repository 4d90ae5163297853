using Zva.Algebra;
using Zva.Engine;

namespace Zva.Exact.Timed;

/// <summary>What the earnings of a <see cref="TimedProblem"/> stand for.</summary>
internal enum Yield
{
    /// <summary>They are the leaks, so the value is the chance of leaking by the horizon.</summary>
    Leaks,

    /// <summary>They are a part of each leak.</summary>
    SomeLeaks,

    /// <summary>They are at most 1 in a chain without leaks, and the value is their mean up to the horizon.</summary>
    Time,

    /// <summary>The same, but the value is their mean at the horizon, and no integral.</summary>
    AtEnd,
}

/// <summary>The integral of exp(Q t) b from state 0 up to a horizon, for a generator Q and earnings b. The value is from 0 to 1.</summary>
internal sealed record TimedProblem(SparseChain Chain, double[] Earnings, double Horizon, Yield Yield)
{
    public double FastestExit { get; } = Enumerable.Range(0, Chain.Count).Max(Chain.ExitRate);
}

/// <summary>Chooses between <see cref="Uniformization"/> and <see cref="Squaring"/> by their costs.</summary>
internal static class TimedSolver
{
    private const double GoodEnough = 1e-8;

    public static Bounds Solve(TimedProblem problem, Limits limits)
    {
        if (problem.FastestExit * problem.Horizon > 1e150)
        {
            throw Errors.TooLarge("The horizon is more than 1e150 times the shortest mean time between events, which is too long for 'exact'.");
        }

        var steps = new Uniformization(problem, limits);
        double squaringWork = Squaring.Work(problem);
        bool canSquare = squaringWork <= limits.Work;

        // Where all the steps would cost too much, some are still worth a try, since they end as soon as the chain has mixed.
        bool canStep = steps.MostWork <= Math.Min(limits.Work, squaringWork);
        var bounds = steps.Run(canStep ? double.PositiveInfinity : Math.Min(limits.TrialWork, squaringWork / 4));
        if (canSquare && !(bounds.RelativeHalfWidth <= GoodEnough) && !(bounds.High < UnderflowException.Smallest))
        {
            var squared = Squaring.Solve(problem, limits);
            bounds = squared.High - squared.Low < bounds.High - bounds.Low ? squared : bounds;
        }

        return bounds.AtMost(1);
    }
}
