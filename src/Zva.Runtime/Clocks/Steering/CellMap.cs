using Zva.Budgets;
using Zva.Chains;
using Zva.Projection.Solving;
using Zva.Projection.Structure;

namespace Zva.Clocks.Steering;

/// <summary>A jump of the twin between two cells.</summary>
/// <param name="To">Where it leads.</param>
/// <param name="Rate">Its rate in the twin.</param>
/// <param name="Timer">The timer that fires it, or -1.</param>
/// <param name="Clock">Its clock, if that is a random life, and otherwise -1.</param>
internal readonly record struct Arc(Site To, double Rate, int Timer, int Clock);

/// <summary>A cell, with the likeliest state in it standing for all.</summary>
internal sealed class Site
{
    /// <summary>Its number, or -1 beyond the border.</summary>
    public int Row { get; set; } = -1;

    public int[] State { get; set; } = [];

    /// <summary>The logarithm of the chance of the likeliest path to it.</summary>
    public double Likelihood { get; set; } = double.NegativeInfinity;

    public Arrival Fate { get; set; }

    /// <summary>Whether plain runs spend much of their time in it, so that an excursion ends there.</summary>
    public bool IsRest { get; set; }

    public double Reward { get; set; }

    public Arc[] Arcs { get; set; } = [];

    /// <summary>For each timer, the speed of its oldest clock and that of all, or null if it has none.</summary>
    public (double Lead, double Total)?[] Speeds { get; set; } = [];
}

/// <summary>The cells of one mode, likeliest first, with what fires each jump between them.</summary>
internal sealed class CellMap
{
    /// <summary>So many cells are kept however unlikely, since the twin may misjudge a race by far.</summary>
    private const int FreeCells = 150;

    /// <summary>The logarithms of the chance, relative to that of earning, at which cells are left out, and at which they may be.</summary>
    private const double Negligible = -14, Tolerable = -6;

    /// <summary>A cell is one of rest if plain runs are in it this often, relative to the commonest.</summary>
    private const double RestShare = 0.25;

    private readonly Clockwork model;
    private readonly Expectation expectation;
    private readonly Survey survey;
    private readonly View view;
    private readonly KeyTracker tracker;
    private readonly int[] commands;
    private readonly Dictionary<ulong, Site> sites = [];
    private readonly PriorityQueue<Site, double> queue = new();
    private double earning = double.NegativeInfinity;

    private CellMap(Clockwork model, Expectation expectation, Survey survey, View view)
    {
        (this.model, this.expectation, this.survey, this.view, tracker) = (model, expectation, survey, view, new(model.Chain));
        tracker.Use(view.Aggregation);
        commands = [.. view.Commands.Union(view.Aggregation.Seen().SelectMany(seen => model.Chain.Dependencies.Writers[seen.Variable]))];
    }

    /// <summary>The cells within the border, and those in which a run ends. The first is the start.</summary>
    public List<Site> Rows { get; } = [];

    public KeyTable Keys { get; private set; } = new([]);

    /// <summary>The map, or null if it would need more cells or more work, in rates evaluated.</summary>
    public static CellMap? TryBuild(
        Clockwork model, Expectation expectation, Survey survey, View view, (int Cells, long Work) most, Budget budget)
    {
        var map = new CellMap(model, expectation, survey, view);
        return map.Search((int)Math.Min(most.Cells, most.Work / Math.Max(1, map.commands.Length)), budget) ? map : null;
    }

    private bool Search(int mostCells, Budget budget)
    {
        var usual = survey.States.GroupBy(KeyOf).ToList();
        int commonest = usual.Select(states => states.Count()).DefaultIfEmpty().Max();
        sites[0] = new() { State = model.Chain.Initial, Likelihood = 1, IsRest = true };
        queue.Enqueue(sites[0], -1);
        foreach (var states in usual.Where(states => states.Key != 0 && states.Count() >= RestShare * commonest))
        {
            queue.Enqueue(sites[states.Key] = new() { State = states.First(), Likelihood = 0, IsRest = true }, 0);
        }

        for (int expanded = 0; queue.TryDequeue(out var site, out _);)
        {
            if (site.Row >= 0)
            {
                continue;
            }

            if (expanded >= mostCells && site.Likelihood > earning + Tolerable)
            {
                return false;
            }

            if (expanded++ >= mostCells || (expanded > FreeCells && site.Likelihood < earning + Negligible))
            {
                break;
            }

            budget.ThrowIfSpent();
            Expand(site);
        }

        Keys = new([.. sites.Where(each => each.Value.Row >= 0).Select(each => (each.Key, each.Value.Row))]);
        return true;
    }

    private ulong KeyOf(int[] state)
    {
        tracker.MoveTo(state);
        return tracker.Key;
    }

    private void Expand(Site site)
    {
        var (chain, state) = (model.Chain, site.State);
        Add(site);
        site.Reward = expectation.Earning?.In(state, view.Shape) ?? (!expectation.EndsAtTarget && Holds(state) ? 1 : 0);
        site.Speeds = Array.ConvertAll(view.Timers, clocks => clocks.Select(clock => model.PaceOf(clock, state))
            .Where(pace => pace.Count > 0).ToList()
            is [_, ..] paces ? (paces.Max(pace => pace.Of(0)), paces.Sum(pace => pace.Total)) : default((double, double)?));

        // However common a cell is, a repair in it may last unusually long.
        site.IsRest &= site.Row == 0
            || !site.Speeds.Where((speeds, timer) => speeds is not null && !model.Clocks[view.Timers[timer][0]].Law.IsFixed).Any();
        ulong key = KeyOf(state);
        var moves = commands.Select((command, i) =>
            (Command: command, Rate: chain.Rate(command, state), Timer: i < view.TimerOf.Length ? view.TimerOf[i] : -1))
            .Where(move => move.Rate > 0).Select(move => (move.Command, move.Rate, move.Timer, Key: key + tracker.Change(move.Command, state)))
            .Where(move => move.Key != key)
            .GroupBy(move => (move.Key, move.Timer, Life: model.ClockOf[move.Command] is >= 0 and var clock ? survey.LifeOf[clock] : -1))
            .ToList();
        double exit = moves.Sum(alike => alike.Sum(move => move.Rate)) + (1 / expectation.Horizon);
        earning = site.Reward > 0 ? Math.Max(earning, site.Likelihood) : earning;
        site.Arcs = [.. moves.Select(alike =>
        {
            var (rate, command) = (alike.Sum(move => move.Rate), alike.MaxBy(move => move.Rate).Command);
            var to = Reach(alike.Key.Key, state, command, Math.Min(0, site.Likelihood) + Math.Log(rate / exit));
            return new Arc(to, rate, alike.Key.Timer, alike.Key.Life < 0 ? -1 : model.ClockOf[command]);
        })];
    }

    private Site Reach(ulong key, int[] from, int command, double likelihood)
    {
        var site = sites.TryGetValue(key, out var known) ? known : sites[key] = new();
        if (site.Row < 0 && likelihood > site.Likelihood)
        {
            int[] state = new int[from.Length];
            model.Chain.Fire(command, from, state);
            var fate = expectation.EndsAtTarget && Holds(state) ? Arrival.Hit : expectation.Ends(state) ? Arrival.Stop : Arrival.Continue;

            // Another mode may end the run in this state and not in the others of its cell, so a later state may take its place.
            if (fate != Arrival.Stop || expectation.Arrive(state) == Arrival.Stop)
            {
                (site.State, site.Likelihood, site.Fate) = (state, likelihood, fate);
                earning = fate == Arrival.Hit ? Math.Max(earning, likelihood) : earning;
                if (fate == Arrival.Continue)
                {
                    queue.Enqueue(site, -likelihood);
                }
                else
                {
                    Add(site);
                }
            }
        }

        return site;
    }

    private void Add(Site site)
    {
        site.Row = Rows.Count;
        Rows.Add(site);
    }

    private bool Holds(int[] state) => view.Shape.Holds(state, model.Chain.InitialVariables);
}
