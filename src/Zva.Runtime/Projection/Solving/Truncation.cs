using Zva.Algebra;
using Zva.Budgets;
using Zva.Projection.Structure;

namespace Zva.Projection.Solving;

/// <summary>What the model's text says of how long a run may be held beyond a projection's border.</summary>
/// <param name="SlowestRepair">The longest mean time that a variable takes to come back.</param>
/// <param name="TrapDepth">The <see cref="Trap.Depth"/> of a second regime, or 1.</param>
/// <param name="LargestTerm">The <see cref="Expectation.LargestTerm"/>.</param>
internal readonly record struct Beyond(double SlowestRepair, double TrapDepth, double LargestTerm)
{
    /// <summary>What that term earns in the slowest repair, if the text bounds both.</summary>
    public double CostliestStay => SlowestRepair * LargestTerm is var most && double.IsFinite(most) ? most : 0;
}

/// <summary>
/// Bounds what a partly explored chain leaves out, by solving it twice: for its value, and for what it would gain if every cell beyond its
/// border were worth as much as any can be. A route that the projection misses is one that the sampler would miss in silence.
/// </summary>
/// <param name="Value">The value at the start, without what lies beyond the border.</param>
/// <param name="Gain">The most that lies there.</param>
internal readonly record struct Truncation(double Value, double Gain)
{
    /// <summary>A bound needs only its first digit.</summary>
    private const double Tolerance = 0.05;

    /// <summary>Where time earns in every cell, one beyond the border may hold a run for this many times longer than any seen.</summary>
    private const double LongerStay = 100;

    /// <summary>The rate of a random end that comes late enough to see the last part of a horizon, times that horizon.</summary>
    private const double LateEnd = 2;

    /// <summary>The bound, or null if it takes too much work.</summary>
    public static Truncation? TryFind(Expectation expectation, CellSearch search, Beyond beyond, long mostWork, Budget budget)
    {
        var rates = search.Rates();
        double ending = EndingRate(expectation, search.Rows, rates.HitRates), late = LateEnd / expectation.Horizon;
        Truncation? With(double rate) => TryFind(expectation, search.Rows, rates, rate, beyond, mostWork, budget);
        var bound = With(ending);
        if (bound is not { Value: > 0 and < double.PositiveInfinity } first || late == 0 || late >= ending || IsIrreparable(expectation))
        {
            return bound;
        }

        // An early end suits failures that follow each other at once, but hides what only a calendar or a season leads to.
        return With(late) is { } second
            ? first with { Gain = double.MaxNumber(first.Gain, second.Gain / second.Value * first.Value) }
            : null;
    }

    private static bool IsIrreparable(Expectation expectation) =>
        Array.TrueForAll(expectation.Chain.Commands, command => command.IsFailure);

    private static Truncation? TryFind(
        Expectation expectation,
        IReadOnlyList<Cell> rows,
        (SparseChain, double[], double[]) rates,
        double ending,
        Beyond beyond,
        long mostWork,
        Budget budget)
    {
        var (jumps, hits, border) = rates;
        double[] leaks = new double[rows.Count], source = new double[rows.Count];
        for (int row = 0; row < leaks.Length; row++)
        {
            leaks[row] = jumps.Leaks[row] + border[row] + ending;
            source[row] = (hits[row] + rows[row].RewardRate) * expectation.Scale;
        }

        var solver = new LinearSolver(jumps with { Leaks = leaks }, budget);
        if (solver.TrySolve(source, Tolerance, mostWork * TransientSolver.WorkPerStep) is not var (values, _))
        {
            return null;
        }

        double most = MostBeyond(expectation, values.Max(), MostRate(expectation, rows), beyond);
        if (values.Max() is 0 or double.PositiveInfinity)
        {
            return new(values[0], values.Max() == 0 ? double.PositiveInfinity : 0);
        }

        bool isIrreparable = IsIrreparable(expectation);
        for (int row = 0; row < leaks.Length; row++)
        {
            // Past a failure that is never repaired, the sampler's guess is already the most.
            bool isLost = expectation is { Passage: null, Earning: null } && rows[row].RewardRate > 0 && isIrreparable;
            source[row] = isLost ? 0 : border[row] * expectation.Scale;
        }

        return solver.TrySolve(source, Tolerance, mostWork * TransientSolver.WorkPerStep) is var (escapes, _)
            ? new(values[0], escapes[0] * most)
            : null;
    }

    /// <summary>
    /// A horizon is stood in for by a random end, which leaves about that time for the jumps to the nearest cell that earns. The long run
    /// is stood in for by a time far beyond the slowest repair.
    /// </summary>
    private static double EndingRate(Expectation expectation, IReadOnlyList<Cell> rows, double[] hits)
    {
        if (expectation is { Passage: null, IsUnbounded: true })
        {
            var repairs = rows.SelectMany(cell => cell.Edges).Where(edge => !edge.IsFailure);
            return TimeScales.LeastPositive(repairs.Select(edge => edge.Rate)) / LongerStay;
        }

        int depth = rows.Where(cell => cell.RewardRate > 0 || hits[cell.Row] > 0).Select(cell => cell.Depth).DefaultIfEmpty().Min();
        return (depth + 1) / expectation.Horizon;
    }

    /// <summary>The most that a state earns in a unit of time. Where the text gives no bound, it is far above those seen.</summary>
    private static double MostRate(Expectation expectation, IReadOnlyList<Cell> rows) =>
        (expectation.Earning?.Most ?? 1) is < double.PositiveInfinity and var most ? most : LongerStay * rows.Max(cell => cell.RewardRate);

    /// <summary>The most that a run earns from beyond the border. Only a probability and a horizon give a proof.</summary>
    private static double MostBeyond(Expectation expectation, double mostSeen, double mostRate, Beyond beyond) => expectation switch
    {
        { SeeksTarget: true, EndsAtTarget: true } => 1,
        { IsUnbounded: false } => expectation.Horizon * mostRate,
        { SeeksTarget: true } => Math.Max(mostSeen / expectation.Scale, beyond.SlowestRepair * mostRate) * beyond.TrapDepth,
        _ => Math.Max(LongerStay * mostSeen, beyond.CostliestStay) * beyond.TrapDepth,
    };
}
