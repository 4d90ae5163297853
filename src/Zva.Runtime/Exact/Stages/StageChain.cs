using Zva.Algebra;
using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Exact.Stages;

/// <summary>
/// A model with clocks as a Markov regenerative process (Choi, Kulkarni and Trivedi, 1994). A stage starts where the time left on every
/// clock is known, or where one random clock is new, and it lasts until the next such point. A horizon is one more fixed clock.
/// </summary>
internal sealed class StageChain
{
    private const int WorkPerStage = 5000, WorkPerRing = 1500;

    /// <summary>Schedules without a common period would give stages without end.</summary>
    private const int MostStages = 500_000;

    /// <summary>The number that the horizon has among the clocks. What is due at the horizon comes before it.</summary>
    private const int Horizon = int.MaxValue;

    private readonly Clockwork model;
    private readonly Spans spans;
    private readonly Limits limits;
    private readonly double instant;
    private readonly Dictionary<string, int> numbers = [];
    private readonly List<Stage> stages = [];

    /// <exception cref="ModelException">The clocks do not have that form, or the stages are past the limits.</exception>
    public StageChain(Clockwork model, Quantity quantity, double discount, int order, Limits limits)
    {
        (this.model, spans, this.limits) = (model, new(model, quantity, discount, order, limits), limits);
        instant = Clockwork.Tie * model.Clocks.Where(clock => clock.Law.IsFixed).Select(clock => clock.Law.Mean).Append(quantity.Horizon).Max();
        int start = spans.Number(model.Chain.Initial);
        var first = spans.Running(start)
            .Select(clock => (clock, model.Clocks[clock] is { Kind: ClockKind.Every } every ? every.First : Fresh(clock)));
        Number(start, [.. first, .. quantity.IsTimed ? [(Horizon, quantity.Horizon)] : Array.Empty<(int, double)>()]);
        for (int number = 0; number < stages.Count; number++)
        {
            Expand(stages[number]);
        }
    }

    public bool Earns => stages.Exists(stage => stage.Earned > 0);

    /// <summary>Whether no clock runs at the start.</summary>
    public bool StartsAtRest => stages[0].Left.Length == 0;

    /// <summary>The mean length of the first stage.</summary>
    public double FirstTime => stages[0].Span!.Time;

    /// <summary>The sets of stages that are never left.</summary>
    public List<int[]> ClosedClasses()
    {
        var classes = new StrongComponents(Cut(-1));
        return [.. Enumerable.Range(0, classes.Count).Where(classes.IsClosed).Select(number => classes.Members(number).ToArray())];
    }

    public bool EarnsIn(int[] members) => members.Any(number => stages[number].Earned > 0);

    /// <summary>Whether the stages of a class may all last a fixed time, so that the process keeps in step with its start.</summary>
    public bool MayBePeriodic(int[] members) => model.Period != 0 || members.All(number => stages[number].Left is [(_, >= 0), ..]);

    /// <summary>What is earned from a stage until the measure ends, or until the hub is next entered.</summary>
    public Bounds Earned(int from, int hub = -1) => Total(from, hub, stage => stage.Earned, spans.MostEarning);

    /// <summary>The time that this takes.</summary>
    public Bounds Time(int from, int hub) => Total(from, hub, stage => stage.Span!.Time, 1);

    /// <summary>A change of a share in each row moves a value by at most twice as many shares as there are rows.</summary>
    private Bounds Total(int from, int hub, Func<Stage, double> earned, double mostRate)
    {
        var solver = new LinearSolver(Cut(hub), limits.Budget);
        (double[] Values, double Error) Solve(Func<Stage, double> each) =>
            solver.TrySolve([.. stages.Select(each)], Limits.Tolerance, limits.Work / 2)
            ?? throw Limits.TooSlow($"This model with clocks");
        var (values, error) = Solve(earned);

        // What a span leaves out may have earned for the rest of it, and then as much as any stage does.
        double most = 1 + values.Where(double.IsFinite).DefaultIfEmpty().Max();
        double lost = Solve(stage => stage.Span!.Ticks is { } ticks ? (ticks.Lost * most) + (ticks.LostTime * mostRate) : 0).Values[from];
        return Bounds.Exactly(values[from]).Widen(error + (2 * stages.Count * spans.Error), 2 * lost);
    }

    private SparseChain Cut(int hub)
    {
        var rows = stages.Select((stage, from) => stage.Next.Where(jump => jump.Key != from && jump.Key != hub).ToList()).ToList();
        int[] starts = new int[rows.Count + 1];
        foreach (var (from, row) in rows.Index())
        {
            starts[from + 1] = starts[from] + row.Count;
        }

        return new(
            starts, [.. rows.SelectMany(row => row.Select(jump => jump.Key))], [.. rows.SelectMany(row => row.Select(jump => jump.Value))],
            [.. stages.Select(stage => stage.Leak + stage.Next.GetValueOrDefault(hub))]);
    }

    /// <summary>The time left on a new clock, which is NaN if it is random.</summary>
    private double Fresh(int clock) => model.Clocks[clock].Law is { IsFixed: true, Mean: var length } ? length : double.NaN;

    private int Number(int state, (int Clock, double Left)[] left)
    {
        if (left.Length > 1 && Array.FindIndex(left, each => double.IsNaN(each.Left)) is >= 0 and var random)
        {
            string other = left.Length == 2 && left[1].Clock == Horizon ? "up to a horizon" : "beside another clock";
            throw Spans.Refusal($"the random time of '{model.Named(left[random].Clock).Name}' can run {other}");
        }

        string key = $"{state}:{string.Join(',', left.Select(each => double.IsNaN(each.Left) ? 0 : (long)Math.Round(each.Left / instant)))}";
        if (numbers.TryAdd(key, stages.Count))
        {
            spans.Charge(stages.Count < Math.Min(limits.States, MostStages) ? WorkPerStage : long.MaxValue / 2);
            stages.Add(new(state, left));
        }

        return numbers[key];
    }

    private void Expand(Stage stage)
    {
        double length = stage.Left.Select(each => each.Left).DefaultIfEmpty(double.PositiveInfinity).Min();
        var span = stage.Span = length == 0 ? new([(stage.State, 1)], [], 0, 0, 0, null) : spans.From(stage.State, length);
        (stage.Earned, stage.Leak) = (span.Earned, span.Leak);
        foreach (var (state, chance) in span.Restarts)
        {
            stage.Add(Number(state, [.. spans.Running(state).Select(clock => (clock, Fresh(clock)))]), chance);
        }

        (int, double)[] left = [.. stage.Left.Select(each => (each.Clock, each.Left - length > instant ? each.Left - length : 0))];
        foreach (var (state, chance) in span.Ends)
        {
            Ring(stage, state, left, chance);
        }
    }

    /// <summary>Rings the first clock that is due. Any other that is due makes a stage without length.</summary>
    private void Ring(Stage stage, int from, (int Clock, double Left)[] left, double chance)
    {
        spans.Charge(WorkPerRing);
        int rung = Array.Find(left, each => each.Left == 0).Clock;
        if (rung == Horizon)
        {
            (stage.Earned, stage.Leak) = (stage.Earned + (chance * spans.AtEnd(from)), stage.Leak + chance);
            return;
        }

        void Go(int to, double share)
        {
            var kept = left.Where(each => each.Clock == Horizon || (each.Clock != rung && spans.Keeps(each.Clock, from, to))).ToDictionary();
            var fresh = spans.Running(to).Where(clock => !kept.ContainsKey(clock)).Select(clock => (Clock: clock, Fresh(clock)));
            stage.Add(Number(to, [.. fresh.Concat(kept.Select(each => (Clock: each.Key, each.Value))).OrderBy(each => each.Clock)]),
                chance * share);
        }

        int[] state = spans.State(from);
        foreach (int command in model.Commands[rung])
        {
            if (model.Chance(command, state) is > 0 and var share && spans.Fire(command, state) is var (to, earned))
            {
                (stage.Earned, stage.Leak) = (stage.Earned + (chance * share * earned), stage.Leak + (to < 0 ? chance * share : 0));
                if (to >= 0)
                {
                    Go(to, share);
                }
            }
        }

        if (model.Unchanged(rung, state) is > 0 and var idle)
        {
            Go(from, idle);
        }
    }

    private sealed record Stage(int State, (int Clock, double Left)[] Left)
    {
        public Dictionary<int, double> Next { get; } = [];

        public Span? Span { get; set; }

        public double Earned { get; set; }

        public double Leak { get; set; }

        /// <summary>A chance that has underflowed must not pass for a way that is closed.</summary>
        public void Add(int to, double chance) => Next[to] = Next.GetValueOrDefault(to) + Math.Max(double.Epsilon, chance);
    }
}
