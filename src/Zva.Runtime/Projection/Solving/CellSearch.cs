using System.Runtime.CompilerServices;
using Zva.Algebra;
using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Projection.Structure;

namespace Zva.Projection.Solving;

/// <summary>
/// Grows the <see cref="CellChain"/> of one mode, likeliest cells first. <see cref="Truncation"/> tells when it is large enough.
/// </summary>
/// <remarks>It searches cells, each of which stands for many states, so it shares no code with the searches of states.</remarks>
internal sealed class CellSearch
{
    /// <summary>Flows start this high so that very rare ones keep their order.</summary>
    private const double StartingFlow = 1e150;

    /// <summary>A cell is left out below this share of the time spent at its level.</summary>
    private const double Negligible = 1e-6;

    /// <summary>Below this share of the flow that earns, a cell's rates need not be precise.</summary>
    private const double Minor = 0.01;

    /// <summary>What follows a failure that is never repaired seldom changes what it earns, so it counts only this much.</summary>
    private const double AfterLoss = 1e-4;

    /// <summary>All the flow into a cell counts as going straight back if only this share does not.</summary>
    private const double NearlyNone = 1e-3;

    /// <summary>Every first jump is followed before any other, however rare: it may lead where a run stays very long.</summary>
    private const double FirstJumpPriority = Cell.MostFlow;

    private readonly Expectation expectation;
    private readonly Aggregation aggregation;
    private readonly CellRates cellRates;
    private readonly Dictionary<uint, Cell>? levels;
    private readonly List<Cell> rows = [];
    private readonly PriorityQueue<Cell, double> queue = new();
    private double earningFlow;
    private bool leftOut;

    public CellSearch(Expectation expectation, Shape? mode, Aggregation aggregation, int representatives)
    {
        (this.expectation, this.aggregation, cellRates) = (expectation, aggregation, new(expectation, mode, aggregation, representatives));
        levels = aggregation.Pool is not null && expectation is { WatchesStart: true, Passage: not null } ? [] : null;
        var start = new Cell(0) { Inflow = StartingFlow };
        queue.Enqueue(start, 0);
        if (expectation.Passage is null && !(expectation.Taboo is { } taboo && expectation.Chain.Holds(taboo, expectation.Chain.Initial)))
        {
            cellRates.Cells[0] = start;
        }
    }

    /// <summary>The work done, in steps of a sampler.</summary>
    public long Work => cellRates.Work;

    /// <summary>The expanded cells, likeliest first.</summary>
    public IReadOnlyList<Cell> Rows => rows;

    /// <summary>The number of keys reached, expanded or not.</summary>
    public int Keys => cellRates.Cells.Count;

    public bool IsExhausted => Next is null;

    /// <summary>Roughly, the flow into the next cell over the flow that earns.</summary>
    public double Promise => Next is not { } next ? 0 : next.Depth <= 1 ? double.PositiveInfinity : next.Inflow / earningFlow;

    private Cell? Next
    {
        get
        {
            while (queue.TryPeek(out var cell, out _) && cell.IsSettled)
            {
                queue.Dequeue();
            }

            return queue.Count > 0 ? queue.Peek() : null;
        }
    }

    /// <summary>Expands cells until there are so many, or none is left, or so much work is done.</summary>
    public void Grow(int size, long mostWork, Successors successors, Budget budget)
    {
        successors.Use(aggregation);
        while (rows.Count < size && Work <= mostWork && Next is { } cell)
        {
            budget.ThrowIfSpent();
            Expand(cell, successors);
        }
    }

    /// <summary>The row that stands for a cell, or -1 for a cell at the border.</summary>
    public int RowOf(Cell cell) => cell.Row >= 0 ? cell.Row : levels?.GetValueOrDefault(Aggregation.Level(cell.Key))?.Row ?? -1;

    /// <summary>The rates between the rows. A jump over the border is dropped: the sampler too keeps the value that it had.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (SparseChain Jumps, double[] HitRates, double[] BorderRates) Rates()
    {
        int[] starts = new int[rows.Count + 1];
        double[] leaks = new double[rows.Count], hits = new double[rows.Count], border = new double[rows.Count];
        List<int> columns = [];
        List<double> rates = [];
        foreach (var cell in rows)
        {
            foreach (var (to, arrival, rate, _) in cell.Edges)
            {
                if (arrival != Arrival.Continue)
                {
                    leaks[cell.Row] += rate;
                    hits[cell.Row] += arrival == Arrival.Hit ? rate : 0;
                    continue;
                }

                border[cell.Row] += to.IsSettled ? 0 : rate;
                if (RowOf(to) is >= 0 and var row && row != cell.Row)
                {
                    columns.Add(row);
                    rates.Add(rate);
                }
            }

            starts[cell.Row + 1] = columns.Count;
        }

        return (new(starts, [.. columns], [.. rates], leaks), hits, border);
    }

    public CellChain ToChain()
    {
        int Index(Cell cell) =>
            cell.Row >= 0 ? cell.Row : cell.Hits > 0 ? rows.Count : cell.Stops > 0 && cell.Inflow == 0 ? rows.Count + 1 : -1;
        static (double, double) Mix(Cell cell) =>
            (cell.Inflow / (cell.Inflow + cell.Hits + cell.Stops), cell.Hits / (cell.Inflow + cell.Hits + cell.Stops));
        var (jumps, hits, border) = Rates();
        if (!IsExhausted && expectation is { Passage: not null, IsUnbounded: true })
        {
            // A cell whose every way out crosses the border would hold a run for ever.
            var classes = new StrongComponents(jumps);
            bool[] ends = classes.Reaching(row => jumps.Leaks[row] > 0);
            jumps = jumps with { Leaks = [.. jumps.Leaks.Select((leak, row) => ends[classes.ClassOf[row]] ? leak : border[row])] };
        }

        return new(
            jumps,
            hits,
            [.. rows.Select(cell => cell.RewardRate)],
            [.. rows.Select(Mix)],
            new([.. cellRates.Cells.Values.Select(cell => (cell.Key, Cell: Index(cell))).Where(entry => entry.Cell >= 0)]),
            levels is null ? null : new([.. levels.Select(entry => ((ulong)entry.Key, entry.Value.Row))]),
            IsExhausted && !leftOut);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Expand(Cell cell, Successors successors)
    {
        cell.IsSettled = true;
        bool isKept = cellRates.TryExpand(cell, successors, cell.Inflow < Minor * earningFlow)
            && !IsNegligibleBackground(cell, Occupy(cell));
        cell.Origins = null;
        if (!isKept)
        {
            leftOut = true;
            return;
        }

        cell.Row = rows.Count;
        rows.Add(cell);
        if (levels is not null && cell.Depth > 0 && !(levels.GetValueOrDefault(Aggregation.Level(cell.Key))?.Occupancy >= cell.Occupancy))
        {
            levels[Aggregation.Level(cell.Key)] = cell;
        }

        earningFlow += cell.RewardRate > 0 ? cell.Inflow : 0;
        foreach (var (to, arrival, rate, _) in cell.Edges)
        {
            double flow = cell.Flow(rate);
            to.Inflow += arrival == Arrival.Continue && !to.IsSettled ? flow : 0;
            to.Hits += arrival == Arrival.Hit && to.Row < 0 ? flow : 0;
            to.Stops += arrival == Arrival.Stop && to.Row < 0 ? flow : 0;
            earningFlow += arrival == Arrival.Hit ? flow : 0;
        }

        foreach (var (to, state, commands, rate) in cellRates.Onward)
        {
            bool isNew = to.Origins?.From != cell;
            to.Depth = to.Origins is null ? cell.Depth + 1 : Math.Min(to.Depth, cell.Depth + 1);
            to.Origins = new(cell, state, commands, rate, to.Origins);
            if (isNew)
            {
                queue.Enqueue(to, to.Depth == 1 ? -FirstJumpPriority : -to.Inflow);
            }
        }
    }

    /// <summary>
    /// Estimates the time spent in a cell, and returns whether all its inflow can go straight back. Such flow is divided by the rate of
    /// everything but further failures, which is exact in a reversible chain however busy. Other flow is divided by the whole exit rate,
    /// unless cells may be left out for their occupancy, which must then not be too low. A horizon counts as a way out, by 1 / k! over k
    /// jumps.
    /// </summary>
    private bool Occupy(Cell cell)
    {
        double horizon = (cell.Depth + 1) / expectation.Horizon, back = horizon, all = horizon;
        foreach (var (to, arrival, rate, isFailure) in cell.Edges)
        {
            back += !isFailure || to.Row >= 0 || arrival != Arrival.Continue ? rate : 0;
            all += rate;
        }

        double reversible = 0, oneWay = cell.Origins is null ? cell.Inflow : 0;
        for (var origin = cell.Origins; origin is not null; origin = origin.Next)
        {
            bool goesBack = false;
            foreach (var edge in cell.Edges)
            {
                goesBack |= edge.To.Key == origin.From.Key;
            }

            reversible += goesBack ? origin.Flow : 0;
            oneWay += goesBack ? 0 : origin.Flow;
        }

        double discount = expectation is { Passage: null, Earning: null } && cell.RewardRate > 0 && back == horizon ? AfterLoss : 1;
        double oneWayExit = levels is not null && back > horizon ? back : all;
        double time = all == 0 ? 0 : (reversible > 0 ? reversible / back : 0) + (oneWay / oneWayExit);
        cell.Occupancy = Math.Min(Cell.MostFlow, discount * time);
        return oneWay <= NearlyNone * reversible;
    }

    /// <summary>Whether a cell differs from a much likelier one only in background variables that soon come back.</summary>
    private bool IsNegligibleBackground(Cell cell, bool goesBack) => goesBack && expectation.SeeksTarget
        && levels?.GetValueOrDefault(Aggregation.Level(cell.Key)) is { } likeliest && cell.Occupancy < Negligible * likeliest.Occupancy;
}
