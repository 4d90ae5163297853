using Zva.Algebra;
using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;

namespace Zva.Clocks.Steering;

/// <summary>
/// What an excursion from each cell earns before it comes to rest, for each slice of time, and for each bin of one timer's age. The other
/// clocks count by their means. Each slice is one step of the implicit Euler rule.
/// </summary>
internal sealed class Outlook
{
    private const double Tolerance = 1e-3;

    /// <summary>Without a horizon, a run that is lost beyond the border ends at this share of the slowest rate.</summary>
    private const double Discount = 1e-3;

    private readonly Course course;
    private readonly List<Site> rows;
    private readonly Survey survey;
    private readonly Func<Site, Arc, int, double> rateOf;
    private readonly int timer, bins;
    private readonly double mean;

    /// <summary>The first node of each cell. One without the timer's clock has only that one.</summary>
    private readonly int[] firsts;
    private readonly double[][] values, fluxes;

    /// <summary>For each slice and node, the answers to <see cref="NextSlice"/> and <see cref="NextBin"/>, or 0 until they are asked.</summary>
    private readonly (short Slice, short Bin)[][] nexts;

    /// <param name="course">The course.</param>
    /// <param name="map">The cells.</param>
    /// <param name="survey">The slices.</param>
    /// <param name="rateOf">The rate of an arc out of a cell in a slice.</param>
    /// <param name="aged">The timer that has phases, and its mean, if one has.</param>
    public Outlook(Course course, CellMap map, Survey survey, Func<Site, Arc, int, double> rateOf,
        (int Timer, Phases Phases, double Mean)? aged)
    {
        (this.course, rows, this.survey, this.rateOf) = (course, map.Rows, survey, rateOf);
        (timer, Phases, mean) = aged ?? (-1, new([0], [0], [0]), 0);
        (bins, firsts) = (Phases.Count, new int[rows.Count + 1]);
        foreach (var site in rows)
        {
            firsts[site.Row + 1] = firsts[site.Row] + (Speeds(site) is null ? 1 : bins);
        }

        (values, fluxes) = (new double[survey.Starts.Length][], new double[survey.Starts.Length][]);
        nexts = Array.ConvertAll(values, _ => new (short, short)[firsts[^1]]);
    }

    public Phases Phases { get; }

    /// <summary>For each timer whose age is that of this one, its <see cref="Phases.Pace"/>.</summary>
    public double[]?[] Followers { get; init; } = [];

    /// <summary>Whether each timer is another fixed one. Its jumps are never offered, so they must not hide those that are.</summary>
    public bool[] IsOtherFixed { get; init; } = [];

    public double Value(int cell, int slice, int bin) => values[slice][Node(cell, bin)];

    /// <summary>Returns whether it took no more work than a limit, in multiply-adds.</summary>
    public bool TrySolve(bool hasLives, long mostWork, Budget budget)
    {
        double[] later = Each(site => course.Pay == Pay.End ? site.Reward : 0);
        (SparseChain Chain, LinearSolver Solver, double Leak)? step = null;
        double slowest = rows.SelectMany(site => site.Arcs).Select(arc => arc.Rate).DefaultIfEmpty(1).Min();
        (double[] hits, bool[] isOffered) = ([], []);
        for (int slice = values.Length - 1; slice >= 0; slice--)
        {
            double leak = double.IsFinite(course.Horizon) ? 1 / survey.Width(slice) : Discount * slowest;
            if (hasLives || step is null || Math.Abs((step.Value.Leak / leak) - 1) > Tolerance)
            {
                mostWork -= step?.Solver.Work ?? 0;
                (var built, hits, isOffered) = Build(slice, leak);
                step = (built, new(built, budget), leak);
            }

            var (chain, solver, _) = step.Value;
            double share = survey.Starts[slice] + survey.Width(slice) > course.WarmUp / 2 && course.Pay != Pay.End ? 1 : 0;
            double[] rewards = Each(site => site.Reward), source = new double[later.Length];
            for (int node = 0; node < source.Length; node++)
            {
                source[node] = (share * (hits[node] + rewards[node])) + (leak * later[node]);
            }

            if (solver.TrySolve(source, Tolerance, mostWork) is not var (solution, _) || !solution.All(double.IsFinite))
            {
                return false;
            }

            fluxes[slice] = Fluxes(chain, solution, hits, isOffered);
            rows.FindAll(site => site.Fate == Arrival.Hit).ForEach(site => solution[firsts[site.Row]] = 1);
            values[slice] = later = solution;
        }

        return true;
    }

    /// <summary>The first later slice at which a run should look again, or -1.</summary>
    public int NextSlice(int cell, int slice)
    {
        ref short next = ref nexts[slice][firsts[cell]].Slice;
        return next != 0 ? next : next = (short)FindSlice(cell, slice);
    }

    /// <summary>The first later bin at which a run should look again, or -1.</summary>
    public int NextBin(int cell, int slice, int bin)
    {
        ref short next = ref nexts[slice][Node(cell, bin)].Bin;
        return next != 0 ? next : next = (short)FindBin(cell, slice, bin);
    }

    private int FindSlice(int cell, int slice)
    {
        int node = firsts[cell];
        for (int next = slice + 1; next < values.Length; next++)
        {
            if ((!rows[cell].IsRest && Differs(values[slice][node], values[next][node])) || Differs(fluxes[slice][node], fluxes[next][node]))
            {
                return next;
            }
        }

        return -1;
    }

    private int FindBin(int cell, int slice, int bin)
    {
        var (value, flux, node) = (values[slice], fluxes[slice], Node(cell, bin));
        for (int next = node + 1; next < firsts[cell + 1]; next++)
        {
            if (value[next] > 2 * value[node] || flux[next] > 3 * flux[node])
            {
                return next - firsts[cell];
            }
        }

        return -1;
    }

    /// <summary>A run that misses a rise is split too little. One that misses a fall only wastes some work.</summary>
    private static bool Differs(double now, double later) => later > 2 * now || 16 * later < now;

    /// <summary>The rate at which value flows into each node's better successors.</summary>
    private double[] Fluxes(SparseChain chain, double[] solution, double[] hits, bool[] isOffered)
    {
        double[] flux = [.. hits];
        foreach (var site in rows)
        {
            for (int node = firsts[site.Row], end = firsts[site.Row + 1]; node < end; node++)
            {
                for (int jump = chain.RowStart[node]; jump < chain.RowStart[node + 1]; jump++)
                {
                    int to = chain.Columns[jump];
                    bool isBetter = (to < firsts[site.Row] || to >= end) && (site.IsRest || solution[to] > solution[node]);
                    flux[node] += isBetter && isOffered[jump] ? chain.Rates[jump] * solution[to] : 0;
                }
            }
        }

        return flux;
    }

    private (double Lead, double Total)? Speeds(Site site) => timer < 0 || site.Fate != Arrival.Continue ? null : site.Speeds[timer];

    private int Node(int cell, int bin) => Math.Min(firsts[cell] + bin, firsts[cell + 1] - 1);

    private double[] Each(Func<Site, double> value)
    {
        double[] all = new double[firsts[^1]];
        rows.ForEach(site => all.AsSpan(firsts[site.Row]..firsts[site.Row + 1]).Fill(value(site)));
        return all;
    }

    private (SparseChain Chain, double[] Hits, bool[] IsOffered) Build(int slice, double leak)
    {
        var (starts, leaks, hits) = (new int[firsts[^1] + 1], Each(_ => leak), new double[firsts[^1]]);
        var (columns, rates, isOffered) = (new List<int>(), new List<double>(), new List<bool>());
        foreach (var site in rows)
        {
            var (lead, total) = Speeds(site) ?? default;
            double[] own = Array.ConvertAll(site.Arcs, arc => rateOf(site, arc, slice));
            for (int node = firsts[site.Row], bin = 0; node < firsts[site.Row + 1]; node++, bin++)
            {
                void Jump(int to, double rate, int by = -1)
                {
                    if (to != node && rate > 0)
                    {
                        columns.Add(to);
                        rates.Add(rate);
                        isOffered.Add(!IsOtherFixed.ElementAtOrDefault(by));
                    }
                }

                void Arrive(Site to, int age, double rate, int by = -1)
                {
                    bool ends = to.Fate != Arrival.Continue || to.IsRest;
                    (leaks[node], hits[node]) = (leaks[node] + (ends ? rate : 0), hits[node] + (to.Fate == Arrival.Hit ? rate : 0));
                    Jump(ends || to.Row < 0 ? node : Node(to.Row, age), rate, by);
                }

                double ringing = lead * Phases.Ringing[bin], idle = 1;
                foreach (var (i, arc) in site.Arcs.Index())
                {
                    double chance = timer >= 0 && arc.Timer == timer ? own[i] * mean / total : 0;
                    Arrive(arc.To, 0, chance * ringing);
                    double pace = chance > 0 ? 1 - (lead / total) : total > 0 && arc.Timer >= 0 ? Followers[arc.Timer]?[bin] ?? 1 : 1;
                    Arrive(arc.To, bin, own[i] * pace, arc.Timer);
                    idle -= chance;
                }

                Arrive(site, 0, idle > 1e-9 ? idle * ringing : 0);
                Jump(node + 1, lead * Phases.Passing[bin]);
                starts[node + 1] = columns.Count;
            }
        }

        return (new(starts, [.. columns], [.. rates], leaks), hits, [.. isOffered]);
    }
}
