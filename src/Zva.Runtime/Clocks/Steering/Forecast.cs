using System.Runtime.CompilerServices;
using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;

namespace Zva.Clocks.Steering;

/// <summary>
/// The guess for one group of modes: the twin's value of each cell, times what the age of each timer makes of it. Pilot runs correct the
/// rates of its lives.
/// </summary>
internal sealed class Forecast(Course course, Survey survey, View view, CellMap map)
{
    /// <summary>The most values of one outlook, for which a fixed time gets fewer phases.</summary>
    private const int MostValues = 300_000;

    /// <summary>A life's rate in a cell is corrected after so many trials, by at most a factor at a time.</summary>
    private const int LeastTrials = 8;
    private const double MostCorrection = 1e6;

    private readonly Dictionary<(int Cell, int Life), double> corrections = [];
    private readonly Dictionary<(int Cell, int Life), (double Sum, int Count)> trials = [];
    private readonly bool[] isRest = [.. map.Rows.Select(site => site.IsRest)];
    private Outlook[] outlooks = [];

    /// <summary>For each timer, another that has just its age, as a repair has that of the timeout which it starts, or else -1.</summary>
    private readonly int[] leaders = Leaders(course.Model, view, map);

    public CellMap Map => map;

    /// <summary>The outlook in which every clock counts by its mean.</summary>
    public Outlook Twin => outlooks[^1];

    /// <summary>The most that one stay at rest is worth.</summary>
    public double Worth => map.Rows.Where(site => site.IsRest)
        .Max(site => Enumerable.Range(0, survey.Starts.Length).Max(slice => Aged(site.Row, slice, new int[View.MostTimers])));

    public Outlook Of(int timer) => outlooks[timer];

    /// <summary>Returns whether it took no more work than a limit, in multiply-adds.</summary>
    public bool TrySolve(long mostWork, Budget budget)
    {
        var clocks = course.Model.Clocks;
        double Rate(Site site, Arc arc, int slice) =>
            arc.Clock < 0 ? arc.Rate : arc.Rate * clocks[arc.Clock].Law.Mean * Hazard(site.Row, arc.Clock, slice);
        Outlook Aged(int timer)
        {
            double fastest = map.Rows.Where(site => site.Fate == Arrival.Continue && site.Speeds[timer]?.Lead > 0)
                .Select(site => site.Arcs.Where(arc => arc.Timer != timer).Sum(arc => arc.Rate) / site.Speeds[timer]!.Value.Lead)
                .DefaultIfEmpty().Max();
            var clock = clocks[view.Timers[timer][0]];
            var phases = Phases.Of(clock, 1 / (fastest + (1 / survey.Width(0))),
                Math.Min(512, MostValues / map.Rows.Count / survey.Starts.Length));
            var paces = view.Timers.Select((others, other) => leaders[other] == timer ? phases.Pace(clocks[others[0]].Law) : null);
            var isFixed = view.Timers.Select((others, other) => other != timer && clocks[others[0]].Law.IsFixed);
            return new(course, map, survey, Rate, (timer, phases, clock.Law.Mean)) { Followers = [.. paces], IsOtherFixed = [.. isFixed] };
        }

        outlooks = [.. Enumerable.Range(0, view.Timers.Length).Select(Aged), new(course, map, survey, Rate, null)];
        bool hasLives = map.Rows.Any(site => site.Arcs.Any(arc => arc.Clock >= 0));
        return outlooks.All(outlook => outlook.TrySolve(hasLives, mostWork / outlooks.Length, budget));
    }

    /// <summary>The value of a cell. At rest it is only what the ages add, since runs are not split for what comes often anyway.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Value(int cell, int slice, ReadOnlySpan<int> bins) => !isRest[cell] ? Aged(cell, slice, bins)
        : bins.ContainsAnyExcept(0) ? Math.Max(0, Aged(cell, slice, bins) - Aged(cell, slice, [0, 0, 0, 0, 0, 0])) : 0;

    /// <summary>The guess at the rate at which one unit with a random life fails.</summary>
    public double Hazard(int cell, int clock, int slice) =>
        survey.Hazard(survey.LifeOf[clock], slice)
        * (corrections.Count == 0 ? 1 : corrections.GetValueOrDefault((cell, survey.LifeOf[clock]), 1));

    /// <summary>Notes the true hazard of a life, relative to the guess. Only one thread may.</summary>
    public void Observe(int cell, int clock, double ratio)
    {
        var (sum, count) = trials.GetValueOrDefault((cell, survey.LifeOf[clock]));
        trials[(cell, survey.LifeOf[clock])] = (sum + ratio, count + 1);
    }

    /// <summary>Takes up the observations that are far from the guess, and returns whether there were any.</summary>
    public bool Learn()
    {
        var far = trials.Where(trial => trial.Value.Count >= LeastTrials && trial.Value.Sum / trial.Value.Count is < 0.5 or > 2).ToList();
        foreach (var (key, (sum, count)) in far)
        {
            corrections[key] = corrections.GetValueOrDefault(key, 1) * Math.Clamp(sum / count, 1 / MostCorrection, MostCorrection);
        }

        trials.Clear();
        return far.Count > 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Aged(int cell, int slice, ReadOnlySpan<int> bins)
    {
        double value = double.NaN;
        for (int timer = 0; timer < leaders.Length && value != 0; timer++)
        {
            if (leaders[timer] < 0 && outlooks[timer].Value(cell, slice, bins[timer]) is var own)
            {
                value = double.IsNaN(value) ? own : value * (own / Math.Max(double.Epsilon, Twin.Value(cell, slice, 0)));
            }
        }

        return double.IsNaN(value) ? Twin.Value(cell, slice, 0) : value;
    }

    private static int[] Leaders(Clockwork model, View view, CellMap map)
    {
        static bool Runs(Site site, int timer) => site.Speeds.Length > 0 && site.Speeds[timer] is not null;
        double Mean(int timer) => model.Clocks[view.Timers[timer][0]].Law.Mean;
        bool Leads(int leader, int timer) => Mean(leader) < Mean(timer) && map.Rows.Exists(site => Runs(site, timer))
            && map.Rows.TrueForAll(site => Runs(site, timer)
                ? Runs(site, leader) : !Runs(site, leader) || !site.Arcs.Any(arc => Runs(arc.To, timer)));
        var timers = Enumerable.Range(0, view.Timers.Length).Where(timer => model.Clocks[view.Timers[timer][0]].Kind != ClockKind.Every)
            .ToList();
        return [.. Enumerable.Range(0, view.Timers.Length).Select(timer =>
            timers.Where(leader => timers.Contains(timer) && Leads(leader, timer)).OrderBy(Mean).FirstOrDefault(-1))];
    }
}
