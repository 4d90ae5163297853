using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Exact.Stages;

/// <summary>What happens from one state until its clocks ring or are cancelled, by the exponential jumps alone.</summary>
/// <param name="Ends">The chance of each state when the clocks ring.</param>
/// <param name="Restarts">The chance of each jump after which every clock is new.</param>
/// <param name="Time">Its mean length.</param>
/// <param name="Earned">What it earns on average.</param>
/// <param name="Leak">The chance that the measure ends in it.</param>
/// <param name="Ticks">What its solution leaves out.</param>
internal sealed record Span(
    (int State, double Chance)[] Ends, (int State, double Chance)[] Restarts, double Time, double Earned, double Leak, Ticks? Ticks);

/// <summary>Numbers the states of a model with clocks, and solves its spans by uniformization.</summary>
/// <param name="model">The model.</param>
/// <param name="quantity">What is asked.</param>
/// <param name="discount">A rate at which the measure ends in every state.</param>
/// <param name="order">The order of quadrature for random times.</param>
/// <param name="limits">The limits.</param>
internal sealed class Spans(Clockwork model, Quantity quantity, double discount, int order, Limits limits)
{
    private const int WorkPerState = 2000, WorkPerJump = 3;

    private readonly Chain chain = model.Chain;
    private readonly Payoff payoff = Payoff.Of(model.Chain, quantity);
    private readonly StateSet states = new(model.Chain);
    private readonly Dictionary<int, Row> rows = [];
    private readonly Dictionary<(int State, double Length), Span> spans = [];
    private readonly Dictionary<(object Length, double Rate), Ticks> ticks = [];
    private long work;

    /// <summary>The most that a state earns in a unit of time.</summary>
    public double MostEarning => rows.Values.Max(row => row.Earning);

    /// <summary>A bound on the relative rounding error of a span.</summary>
    public double Error => 1e-14 * (100 + (4.0 * ticks.Values.Select(each => each.Chances.Length).DefaultIfEmpty().Max()));

    public static ModelException Refusal(string reason) => Errors.TooLarge($"'exact' cannot solve these clocks, since {reason}.");

    public int Number(int[] state) => states.Add(state, out _);

    public int[] State(int number)
    {
        int[] state = new int[chain.SlotCount];
        states.CopyTo(number, state);
        return state;
    }

    /// <summary>The clocks that run in a state.</summary>
    public int[] Running(int state) => RowOf(state).Clocks;

    /// <summary>What a state is worth at the horizon.</summary>
    public double AtEnd(int state) => quantity.Kind == MeasureKind.ProbabilityAt ? payoff.Rate(State(state)) : 0;

    public void Charge(long steps)
    {
        limits.Budget.ThrowIfSpent();
        if ((work += steps) > limits.Work || states.Count > limits.States)
        {
            throw Limits.TooSlow($"This model with clocks");
        }
    }

    /// <summary>Where a command leads, or -1 if the measure ends, and what it earns.</summary>
    public (int State, double Earned) Fire(int command, int[] state)
    {
        if (model.Compounds?.Restarts(command, state) == true)
        {
            throw Refusal($"the instant transitions after '{chain.Commands[command].Name}' restart a clock");
        }

        int[] next = new int[state.Length];
        chain.Fire(command, state, next);
        bool recovers = quantity.Asked == MeasureKind.Frequency && chain.Holds(quantity.Target, state) && !chain.Holds(quantity.Target, next);
        return payoff.Arrive(next) is not Arrival.Continue and var arrival
            ? (-1, arrival == Arrival.Hit ? 1 : 0) : (Number(next), recovers ? 1 : 0);
    }

    /// <summary>Whether a clock that runs before a jump goes on after it with its age.</summary>
    public bool Keeps(int clock, int from, int to)
    {
        var (before, after) = (model.PaceOf(clock, State(from)), model.PaceOf(clock, State(to)));
        return after.Count >= before.Count
            && (after.Total > 0 ? true : throw Refusal($"'{model.Named(clock).Name}' can be interrupted"));
    }

    /// <param name="start">The state.</param>
    /// <param name="length">The time until the first ring: NaN if it is the one clock's random time, and infinite if there is none.</param>
    public Span From(int start, double length) =>
        spans.TryGetValue((start, length), out var known) ? known : spans[(start, length)] = Solve(start, length);

    private Row RowOf(int number)
    {
        if (rows.TryGetValue(number, out var known))
        {
            return known;
        }

        Charge(WorkPerState + (20L * chain.Commands.Length));
        int[] state = State(number),
            clocks = [.. Enumerable.Range(0, model.Clocks.Length).Where(clock => model.PaceOf(clock, state).Total > 0)];
        foreach (int clock in clocks.Where(clock => model.PaceOf(clock, state) is not { Running: 1, Speed: 1, Total: 1 }))
        {
            throw Refusal($"several clocks of '{model.Named(clock).Name}' can run at once, or at other speeds");
        }

        var row = new Row(clocks) { Leak = discount };
        row.Earning = quantity.Kind == MeasureKind.ProbabilityAt || quantity.Asked == MeasureKind.Frequency ? 0 : payoff.Rate(state);
        for (int command = 0; command < chain.Commands.Length; command++)
        {
            if (model.ClockOf[command] < 0 && model.Rate(command, state) is > 0 and var rate && Fire(command, state) is var (to, earned))
            {
                (row.Earning, row.Leak) = (row.Earning + (rate * earned), row.Leak + (to < 0 ? rate : 0));
                row.Jumps.AddRange(to < 0 ? [] : [(to, rate)]);
            }
        }

        return rows[number] = row;
    }

    /// <summary>Whether a jump leaves the clocks as they are. Otherwise it must cancel them all, or start some where none runs.</summary>
    private bool Stays(int from, int to)
    {
        var (before, after) = (Running(from), Running(to));
        int kept = before.Count(clock => Keeps(clock, from, to));
        bool stays = kept == before.Length && kept == after.Length;
        return stays || (kept == 0 && !quantity.IsTimed) ? stays : throw Refusal(
            $"'{model.Named(after.Except(before).Concat(before.Where(clock => !Keeps(clock, from, to))).First()).Name}' can start or end at any "
            + $"time{(kept == 0 ? " before the horizon" : " while another runs")}");
    }

    private Span Solve(int start, double length)
    {
        if (double.IsInfinity(length))
        {
            // A state without a way out is one that lasts for ever, a unit of time after another.
            var row = RowOf(start);
            return row.Exit == 0 ? new([], [(start, 1)], 1, row.Earning, 0, null)
                : new([], [.. row.Jumps.Select(jump => (jump.To, jump.Rate / row.Exit))], 1 / row.Exit, row.Earning / row.Exit,
                    row.Leak / row.Exit, null);
        }

        var places = new OrderedDictionary<int, int> { [start] = 0 };
        List<(int From, int To, double Rate)> inner = [], outer = [];
        for (int from = 0; from < places.Count; from++)
        {
            int state = places.GetAt(from).Key;
            foreach (var (to, rate) in RowOf(state).Jumps)
            {
                Charge(WorkPerState / 4);
                bool stays = Stays(state, to);
                (stays ? inner : outer).Add((from, !stays ? to : places.TryAdd(to, places.Count) ? places.Count - 1 : places[to], rate));
            }
        }

        Row[] members = [.. places.Keys.Select(RowOf)];
        var law = double.IsNaN(length) ? model.Clocks[Running(start)[0]].Law : null;
        double pace = Math.Max(1.05 * members.Max(row => row.Exit), 1e-9 / (law?.Mean ?? length));
        Charge((long)Math.Min(1e18, WorkPerJump * (inner.Count + members.Length) * Ticks.Most(pace * (law?.Mean ?? length))));
        if (!ticks.TryGetValue((law ?? (object)length, pace), out var counted))
        {
            Charge(law is null ? 0 : 1_000_000L * order);
            ticks[(law ?? (object)length, pace)] = counted = law is null ? Ticks.Within(length, pace) : Ticks.Within(law, pace, order);
        }

        Charge(law is null ? 0 : (long)WorkPerJump * (inner.Count + members.Length) * counted.Chances.Length);
        var (ends, times) = Uniformize(members, inner, pace, counted.Chances);
        double Total(Func<Row, double> rate) => members.Zip(times, (row, time) => rate(row) * time).Sum();
        return new(
            [.. places.Keys.Zip(ends)], [.. outer.Select(jump => (jump.To, times[jump.From] * jump.Rate))],
            times.Sum(), Total(row => row.Earning), Total(row => row.Leak), counted);
    }

    /// <summary>The chance of each state at the end, and the mean time in it. The state after n ticks lasts a tick if there are more.</summary>
    private static (double[] Ends, double[] Times) Uniformize(Row[] members, List<(int From, int To, double Rate)> jumps, double pace,
        double[] chances)
    {
        double[] more = new double[chances.Length], staying = Array.ConvertAll(members, row => 1 - (row.Exit / pace));
        for (int n = chances.Length - 2; n >= 0; n--)
        {
            more[n] = more[n + 1] + chances[n + 1];
        }

        double[] now = new double[members.Length], next = new double[members.Length], ends = [.. now], times = [.. now];
        now[0] = 1;
        for (int n = 0; n < chances.Length; n++, (now, next) = (next, now))
        {
            for (int i = 0; i < now.Length; i++)
            {
                (ends[i], times[i], next[i]) = (ends[i] + (chances[n] * now[i]), times[i] + (more[n] / pace * now[i]), staying[i] * now[i]);
            }

            foreach (var (from, to, rate) in jumps)
            {
                next[to] += now[from] * (rate / pace);
            }
        }

        return (ends, times);
    }

    /// <summary>A state's running clocks and its exponential jumps.</summary>
    private sealed record Row(int[] Clocks)
    {
        public List<(int To, double Rate)> Jumps { get; } = [];

        public double Earning { get; set; }

        public double Leak { get; set; }

        public double Exit => Leak + Jumps.Sum(jump => jump.Rate);
    }
}
