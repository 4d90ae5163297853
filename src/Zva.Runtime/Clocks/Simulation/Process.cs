using System.Runtime.CompilerServices;
using Zva.Chains;
using Zva.Statistics;
using static System.FormattableString;

namespace Zva.Clocks.Simulation;

/// <summary>Something that happens: a command, a clock that rings, or both. What is missing is -1.</summary>
internal readonly record struct Happening(int Command, int Clock = -1, int Unit = -1);

/// <summary>One thread's run of the true process: its state, its time and its clocks. It can branch, and be taken back.</summary>
internal sealed class Process
{
    /// <summary>The most clocks in a model, and in one component, which every jump of it passes over.</summary>
    private const int MostUnits = 2_000_000, MostInLine = 100_000;

    /// <summary>As a power of 2 of the longest round.</summary>
    private const int FarFuture = 36;

    private readonly Clockwork model;
    private readonly Chain chain;
    private readonly Dependencies dependencies;
    private readonly WeightTree rates;
    private readonly Agenda agenda;
    private readonly int time;
    private readonly int[] derived;

    /// <summary>The clocks that exist at the start, other than schedules.</summary>
    private readonly int[] starting;
    private readonly List<int[]> saved = [];
    private int depth;

    /// <summary>The changes of pace within the last jump, if instant transitions followed it.</summary>
    private (int Clock, Pace Pace)[] story = [];

    public Process(Clockwork model)
    {
        (this.model, chain, dependencies) = (model, model.Chain, model.Chain.Dependencies);
        int[] units = [.. model.Clocks.Select((clock, number) =>
            clock.Kind is ClockKind.Life or ClockKind.Repair ? chain.Variables[model.Named(number).Writes[0]].High : 1)];
        if (units.Sum(count => (long)count) > MostUnits || units.Any(count => count > MostInLine))
        {
            throw Errors.CannotServe(
                Invariant($"The model has more than {MostUnits:n0} clocks, or {MostInLine:n0} in one component, which are too many to follow."),
                "Model one of its independent parts, or give the largest component rates.");
        }

        (rates, agenda, time) = (new(Journal, chain.Commands.Length), new(Journal, units.Length), Journal.Allocate(1));
        Lines = [.. model.Clocks.Zip(units, (clock, count) => new ClockLine(Journal, clock, count))];
        (State, derived) = ([.. chain.Initial], chain.Initial[chain.Variables.Length..]);
        RandomStream unused = new(0, 0, 0);
        Review([.. Enumerable.Range(0, chain.Commands.Length)], ref unused);
        starting = [.. Enumerable.Range(0, Lines.Length)
            .Where(clock => Lines[clock].Pace.Count > 0 && model.Clocks[clock].Kind != ClockKind.Every)];
    }

    public Journal Journal { get; } = new();

    public ClockLine[] Lines { get; }

    public int[] State { get; }

    public double Time { get => Journal[time]; set => Journal[time] = value; }

    /// <summary>When the next clock rings.</summary>
    public double Due => agenda.Earliest;

    /// <summary>Whether, schedules apart, the future is just what it was at the start.</summary>
    public bool IsRenewed
    {
        get
        {
            bool isRenewed = chain.IsInitial(State);
            for (int i = 0; isRenewed && i < starting.Length; i++)
            {
                isRenewed = Lines[starting[i]].Age(0, Time) == 0;
            }

            return isRenewed;
        }
    }

    public double TotalRate => rates.Total;

    /// <summary>The rate of an exponential command.</summary>
    public double Rate(int command) => rates[command];

    /// <summary>Starts a run, as a branch from the starting state.</summary>
    public int Start(ref RandomStream random)
    {
        int mark = Mark();
        foreach (int clock in starting)
        {
            Redraw(clock, ref random);
        }

        return mark;
    }

    /// <summary>Gives the rounds of schedules the phases that they have at a random time in the far future.</summary>
    public void Scatter(ref RandomStream random)
    {
        double far = Math.ScaleB(model.Rounds.Max(round => round.Period), FarFuture) * random.NextUniform();
        foreach (var round in model.Rounds)
        {
            foreach (int clock in round.Clocks)
            {
                Lines[clock].Delay(round.Period - (far % round.Period));
                Reschedule(clock);
            }
        }
    }

    /// <summary>Makes the next jump of a plain run, unless it comes after a time. The run must then be settled.</summary>
    public Happening? Advance(double until, ref RandomStream random)
    {
        double jump = DrawJump(ref random), next = Math.Min(jump, Due);
        if (next > until || double.IsInfinity(next))
        {
            return null;
        }

        Time = Math.Max(Time, next);
        var happening = jump < Due ? PickJump(ref random) : PickRing(ref random);
        Jump(happening);
        return happening;
    }

    public int Mark()
    {
        if (depth == saved.Count)
        {
            saved.Add(new int[State.Length]);
        }

        State.AsSpan().CopyTo(saved[depth++]);
        return Journal.Mark();
    }

    public void Undo(int mark)
    {
        saved[--depth].AsSpan().CopyTo(State);
        Journal.Undo(mark);
    }

    /// <summary>When the next exponential command would fire.</summary>
    public double DrawJump(ref RandomStream random) =>
        rates.Total > 0 ? Time + (random.NextExponential() / rates.Total) : double.PositiveInfinity;

    public Happening PickJump(ref RandomStream random) => new(rates.Pick(random.NextUniform()));

    /// <summary>The clock that rings next, with one of its outcomes.</summary>
    public Happening PickRing(ref RandomStream random)
    {
        int clock = agenda.Next(), unit = Lines[clock].Next().Unit;
        double position = random.NextUniform();
        foreach (int command in model.Commands[clock])
        {
            if ((position -= model.Chance(command, State)) < 0)
            {
                return new(command, clock, unit);
            }
        }

        return new(-1, clock, unit);
    }

    /// <summary>Changes the state. Rates and clocks wait for <see cref="Settle"/>, so that none is evaluated where a run ends.</summary>
    public void Jump(Happening next)
    {
        State.AsSpan(chain.Variables.Length).CopyTo(derived);
        if (model.Compounds is { } compounds)
        {
            story = next.Command >= 0 ? compounds.Story(next.Command, State) : [];
        }

        if (next.Command >= 0)
        {
            chain.Fire(next.Command, State);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Happening last, ref RandomStream random)
    {
        for (int i = 0; i < story.Length; i++)
        {
            Lines[story[i].Clock].Follow(Time, story[i].Pace, i == 0 ? last.Unit : -1, ref random);
            Reschedule(story[i].Clock);
        }

        if (last.Clock >= 0 && story.Length == 0)
        {
            Review(last.Clock, last.Unit, ref random);
        }

        if (last.Command < 0)
        {
            return;
        }

        foreach (int variable in chain.Commands[last.Command].Writes)
        {
            Review(dependencies.Readers[variable], ref random);
        }

        for (int i = 0, slot = chain.Variables.Length; i < derived.Length; i++, slot++)
        {
            Review(State[slot] == derived[i] ? [] : dependencies.Readers[slot], ref random);
        }

        Review(dependencies.Wide, ref random);
    }

    /// <summary>Draws anew when a command's clocks will ring, given their ages.</summary>
    public void Redraw(int clock, ref RandomStream random)
    {
        if (!model.Clocks[clock].Law.IsFixed && Lines[clock].Pace.Count > 0)
        {
            Lines[clock].Redraw(Time, ref random);
            Reschedule(clock);
        }
    }

    public void Reschedule(int clock) => agenda[clock] = Lines[clock].Next().Time;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Review(int[] commands, ref RandomStream random)
    {
        foreach (int command in commands)
        {
            if (model.ClockOf[command] is >= 0 and var clock)
            {
                Review(clock, -1, ref random);
            }
            else
            {
                rates[command] = model.Rate(command, State);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Review(int clock, int rung, ref RandomStream random)
    {
        // A crew's load touches all its clients, of which most have nothing to repair.
        if (model.Repaired[clock] is >= 0 and var failed && State[failed] == 0 && Lines[clock].IsEmpty)
        {
            return;
        }

        var pace = model.PaceOf(clock, State);
        if (rung >= 0 || pace != Lines[clock].Pace)
        {
            Lines[clock].Follow(Time, pace, rung, ref random);
            Reschedule(clock);
        }
    }
}
