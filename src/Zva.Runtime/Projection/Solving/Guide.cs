using Zva.Algebra;
using Zva.Budgets;
using Zva.Chains;
using Zva.Engine;
using Zva.Projection.Structure;

namespace Zva.Projection.Solving;

/// <summary>The solution of one projection, times <see cref="Expectation.Scale"/>.</summary>
/// <param name="Start">The value at the start.</param>
/// <param name="Values">The value of each cell, in the middle of each slice of time, cell by cell.</param>
/// <param name="Surplus">For a mission, how much the zero-variance exit rate exceeds the true one, laid out in the same way.</param>
internal sealed record Solution(double Start, double[] Values, double[] Surplus);

/// <summary>The solved projections of an expectation: the guess that a sampler follows.</summary>
/// <param name="Projections">The projections.</param>
/// <param name="Solutions">The solution of each projection.</param>
/// <param name="Grid">For a mission, its slices of time.</param>
internal sealed record Guide(Projections Projections, Solution[] Solutions, TimeGrid? Grid)
{
    /// <summary>A value below this has lost its digits, and steers nothing.</summary>
    public const double LeastValue = 1e-280;

    /// <summary>The error of an untimed solution, which is what the runs of a whole chain then differ by.</summary>
    private const double Tolerance = 1e-6;

    /// <summary>
    /// A stiff projection that was worth exploring is worth this many times the work to eliminate: finer ones are stiffer still.
    /// </summary>
    private const int StiffAllowance = 10;

    /// <summary>A jump that ignores the guess spoils its run's weight, so few may. Under the chain itself next to none need to.</summary>
    private const double DoubtOfProjection = 2e-4;
    private const double DoubtOfChain = 1e-9;

    /// <summary>
    /// The last slice of time is at most this share of the horizon, and of the fastest stay if a run must be down at the end.
    /// </summary>
    private const double ShareOfHorizon = 1.0 / 2048;
    private const double ShareOfStay = 0.05;

    /// <summary>The values that are stored in about the time of one step.</summary>
    private const int ValuesPerStep = 4;

    /// <summary>A guide that leaves the chain as it is.</summary>
    public bool IsPlain { get; private init; }

    public int Slices => Grid?.Widths.Length ?? 1;

    /// <summary>The sum of the modes' values at the start, times <see cref="Expectation.Scale"/>.</summary>
    public double Total { get; } = Projections.Modes.Sum(mode => Solutions[mode.Group].Start);

    /// <summary>The share of each jump's probability that ignores the guess, so that no route is ever closed.</summary>
    public double Doubt => Projections.IsExact ? DoubtOfChain : DoubtOfProjection;

    public static Guide Plain(Expectation expectation, Mission? mission)
    {
        var cells = new CellChain(new([0, 0], [], [], [0]), [0], [0], [(1, 0)], new([(0, 0)]), null, false);
        var projections = new Projections(expectation, new() { RepairSpread = double.PositiveInfinity, MostCells = 1, MostWork = 0 },
            [new(null, Structure.Aggregation.Blind, 0, 0)], [cells]);
        var grid = mission is null ? null : new TimeGrid(mission.Horizon, 0, mission.Horizon);
        double[] zeros = new double[3 * (grid?.Widths.Length ?? 1)];
        return new(projections, [new(0, zeros, zeros)], grid) { IsPlain = true };
    }

    /// <summary>Solves the projections, or returns null if that passes the limit on work or gives an infinite value.</summary>
    public static Guide? TrySolve(Projections projections, Mission? mission, Job job)
    {
        var grid = mission is null ? null : GridFor(mission, projections);
        var solutions = new Solution?[projections.CellChains.Length];
        int allowance = mission is null && !projections.Detail.IsWhole ? StiffAllowance : 1;
        long work = Team.Portion(allowance * projections.Detail.MostSolving, solutions.Length);
        Solution? Solve(CellChain cells) =>
            mission is null ? Untimed(projections, cells, work, job.Budget) : Timed(projections, cells, mission, grid!, work, job.Budget);
        return Team.All(job, solutions.Length, (cells, _) => (solutions[cells] = Solve(projections.CellChains[cells])) is not null)
            ? new(projections, solutions!, grid)
            : null;
    }

    /// <summary>
    /// What each cell of a projection earns in a unit of time, by hits and rewards, times <see cref="Expectation.Scale"/>.
    /// </summary>
    public static double[] Source(Expectation expectation, CellChain cells) =>
        [.. cells.HitRates.Zip(cells.RewardRates, (hit, reward) => (hit + reward) * expectation.Scale)];

    public double Start(Mode mode) => Solutions[mode.Group].Start;

    private static TimeGrid GridFor(Mission mission, Projections projections)
    {
        // To be down at the very end, a run must outlast the fastest repair. Other runs seldom need the last moments.
        double fastest = mission.Loss == Loss.DownAtEnd
            ? projections.CellChains.Max(cells => Enumerable.Range(0, cells.Count).Max(cells.Jumps.ExitRate))
            : 0;
        return new(mission.Horizon, mission.WarmUp, Math.Min(ShareOfHorizon * (mission.Horizon - mission.WarmUp), ShareOfStay / fastest));
    }

    private static Solution? Untimed(Projections projections, CellChain cells, long work, Budget budget)
    {
        double[] source = Source(projections.Expectation, cells);
        if (LinearSolver.TrySolve(cells.Jumps, source, Tolerance, work * TransientSolver.WorkPerStep, budget) is not var (solution, _, _)
            || !solution.All(double.IsFinite))
        {
            return null;
        }

        double[] values = new double[cells.Count + 2];
        cells.WriteValues(solution, projections.Expectation.Scale, values);
        return new(solution[0], values, []);
    }

    private static Solution? Timed(Projections projections, CellChain cells, Mission mission, TimeGrid grid, long work, Budget budget)
    {
        int slices = grid.Widths.Length;
        work -= (long)cells.Count * slices / ValuesPerStep;
        if (work < 0)
        {
            return null;
        }

        var solver = new TransientSolver(cells.Jumps, work, budget);
        double[] source = Source(projections.Expectation, cells);
        double[] solution = mission.Loss == Loss.DownAtEnd ? [.. source] : new double[cells.Count];
        double[] values = new double[(cells.Count + 2) * slices], surplus = new double[values.Length];
        for (int slice = 0; slice < slices; slice++)
        {
            bool earns = mission.Loss != Loss.DownAtEnd && slice < grid.EarningSlices;
            double hit = earns ? projections.Expectation.Scale : 0;
            if (!solver.TryAdvance(solution, earns ? source : null, grid.Widths[slice] / 2))
            {
                return null;
            }

            cells.WriteValues(solution, hit, values.AsSpan(slice), slices);
            for (int cell = 0; cell < cells.Count; cell++)
            {
                double onward = solver.Onward(cell, solution) + (cells.HitRates[cell] * hit);
                surplus[(cell * slices) + slice] = solution[cell] > LeastValue ? (onward / solution[cell]) - solver.Exits[cell] : 0;
            }

            if (!solver.TryAdvance(solution, earns ? source : null, grid.Widths[slice] / 2))
            {
                return null;
            }
        }

        return new(solution[0], values, surplus);
    }
}
