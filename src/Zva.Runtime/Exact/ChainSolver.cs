using Zva.Chains;
using Zva.CompilerServices;
using Zva.Exact.Timed;
using Zva.Exact.Untimed;

namespace Zva.Exact;

/// <summary>Solves a chain by enumerating its states.</summary>
internal static class ChainSolver
{
    /// <summary>From all the states, or if that is too much, from the likeliest.</summary>
    /// <exception cref="ModelException">The chain is past the limits.</exception>
    public static Solution Solve(Chain chain, Quantity quantity, Limits limits)
    {
        Solution? whole = null;
        var found = Limits.FirstOf(
            () => (whole = SolveWhole(chain, quantity, limits)).Width <= Math.Max(limits.Goal, 1e-6) ? whole : null,
            () => LikelyStates.TrySolve(chain, quantity, limits));
        return Solution.Narrower(whole, found)!;
    }

    /// <exception cref="ModelException">The chain is past the limits.</exception>
    public static Solution SolveWhole(Chain chain, Quantity quantity, Limits limits, bool usesRanges = true) =>
        Decide(chain, quantity, limits, usesRanges, out var graph)
            ?? (graph!.IsComplete ? new(Evaluate(quantity, graph, limits, isPartial: false)) : throw Errors.TooLarge(graph.Overflow!));

    /// <summary>The answer from the structure. Where there is none, there is a graph.</summary>
    public static Solution? Decide(Chain chain, Quantity quantity, Limits limits, bool usesRanges, out StateGraph? graph)
    {
        graph = null;
        if (Structure.AtStart(quantity, chain.Holds(quantity.Target, chain.Initial)) is { } certainty)
        {
            return certainty;
        }

        graph = new(chain, Payoff.Of(chain, quantity), limits);
        return Structure.FromGraph(graph, quantity)
            ?? (graph.IsComplete || !usesRanges ? null : Structure.FromRanges(chain, quantity, limits with { TrialWork = 40_000_000 }));
    }

    /// <summary>The value on a complete graph, which that uses up. It is partial if not every leak earns 1.</summary>
    public static Bounds Evaluate(Quantity quantity, StateGraph graph, Limits limits, bool isPartial)
    {
        // The solvers of means take earnings of at most 1, and a power of two rounds nothing.
        double scale = quantity.IsWeighted && graph.Earns ? Math.ScaleB(1, Math.Min(1023, Math.ILogB(graph.Earnings.Max()) + 1)) : 1;
        double[] earnings = scale == 1
            ? graph.Earnings
            : Array.ConvertAll(graph.Earnings, each => each > 0 ? Math.Max(double.Epsilon, each / scale) : 0);
        Bounds Timed(Yield yield) => TimedSolver.Solve(new(graph.Chain, earnings, quantity.Horizon, yield), limits);
        var bounds = quantity.Kind switch
        {
            _ when !graph.Earns => default,
            MeasureKind.Unreliability => Timed(isPartial || quantity.Taboo is not null ? Yield.SomeLeaks : Yield.Leaks),
            MeasureKind.ProbabilityAt => Timed(Yield.AtEnd),
            MeasureKind.IntervalUnavailability => Timed(Yield.Time),
            MeasureKind.Downtime => (Timed(Yield.Time) * Bounds.Exactly(quantity.Horizon)).AtMost(quantity.Horizon),
            MeasureKind.Unavailability => UntimedSolver.LongRunMeans(graph, [earnings], limits)[0].AtMost(1),
            MeasureKind.CycleFailure or MeasureKind.Probability => UntimedSolver.Total(graph, graph.Earnings, limits).AtMost(1),
            _ => UntimedSolver.Total(graph, graph.Earnings, limits),
        };
        return scale == 1 ? bounds : bounds * Bounds.Exactly(scale);
    }
}
