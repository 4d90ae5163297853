using Zva.Budgets;

namespace Zva.Projection.Solving;

/// <summary>The sum over the modes of the rate of first failure, or of the chance of being down, as time goes on.</summary>
/// <param name="projections">The projections.</param>
/// <param name="overlap">How many times that sum is the true value, since a common cause counts in each mode that it fails.</param>
/// <param name="budget">The time allowed.</param>
internal sealed class Signal(Projections projections, double overlap, Budget budget)
{
    /// <summary>The steps in which a whole warm-up is crossed. Fewer would let the implicit rule remember the start.</summary>
    private const int Steps = 16;

    /// <summary>No cell counts as safer than this share of the mean, since one at a border may have no way on.</summary>
    private const double LeastRatio = 1e-12;

    /// <summary>The error of one step, which must be far below the drift that is looked for.</summary>
    private const double Digits = 1e-6;

    private readonly Group[] groups =
    [
        .. projections.CellChains.Select((cells, number) => new Group(
            new(cells.Jumps, projections.Detail.MostSolving, budget) { Tolerance = Digits / overlap },
            Guide.Source(projections.Expectation, cells),
            projections.Expectation.EndsAtTarget ? [.. Enumerable.Repeat(1.0, cells.Count)] : null,
            projections.Modes.Count(mode => mode.Group == number))),
    ];

    private double time;

    public double Fastest => groups.Max(group => group.Solver.Fastest);

    public bool IsTooCostly { get; private set; }

    /// <summary>The chance that no mode has failed.</summary>
    public double Survival =>
        groups.Aggregate(1.0, (product, group) => product * Math.Pow(group.Alive?[0] ?? 1, Math.Max(1, group.Modes / overlap)));

    private double Value => groups.Sum(group => group.Modes * group.From(0));

    /// <summary>Makes the steps exact until the projections have had so much work, in multiply-adds.</summary>
    public void StepExactly(long work) => Array.ForEach(groups, group => group.Solver.ExactWork = work / groups.Length);

    public (double Time, double Value) Advance(double step)
    {
        foreach (var (solver, values, alive, _) in groups)
        {
            IsTooCostly = IsTooCostly || !solver.TryAdvance(values, null, step)
                || (alive is not null && !solver.TryAdvance(alive, null, step));
        }

        return (time += step, Value);
    }

    /// <summary>
    /// The bias from causes that outlast a warm-up, such as a poor lot. Each mode's rate may be settled, and yet the systems that survive
    /// all modes are ever more often those without the cause. Call it on a new signal.
    /// </summary>
    /// <remarks>
    /// Let r be the rate that a cell leads to after a warm-up, over the mean rate θ. It is 1 wherever the start is forgotten. The bias is
    /// the mean of (r - 1)² / (r + 1 / θT) over the cells that a warm-up ends in: their variance times θT while failure is rare within
    /// the horizon T, and their share of the rate or of the life when it is not.
    /// </remarks>
    public double Memory(double warmUp)
    {
        for (int step = 0; step < Steps; step++)
        {
            Advance(warmUp / Steps);
        }

        double bias = 0, slack = overlap * projections.Expectation.Scale / Value / projections.Expectation.Horizon;
        foreach (var group in groups.Where(group => group.From(0) > 0))
        {
            double[] terms = [.. group.Values.Select((_, cell) => double.MaxNumber(LeastRatio, group.From(cell) / group.From(0)))
                .Select(ratio => (ratio - 1) / (ratio + slack) * (ratio - 1))];
            for (int step = 0; step < Steps; step++)
            {
                IsTooCostly = IsTooCostly || !group.Solver.TryAdvance(terms, null, warmUp / Steps);
            }

            bias += terms[0] * group.Modes * group.From(0) / Value;
        }

        return bias;
    }

    /// <summary>One projection, with the signal and the chance of surviving from each of its cells, and the number of its modes.</summary>
    private sealed record Group(TransientSolver Solver, double[] Values, double[]? Alive, int Modes)
    {
        public double From(int cell) => Values[cell] / (Alive?[cell] ?? 1);
    }
}
