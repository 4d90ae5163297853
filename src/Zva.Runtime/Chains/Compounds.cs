using Zva.CompilerServices;

namespace Zva.Chains;

/// <summary>
/// The commands of a model with instant transitions. Each is one that takes time, joined with one ending of the cascade that follows it.
/// So every solver and sampler gets a plain chain, and none sees a state in between.
/// </summary>
internal sealed class Compounds
{
    /// <summary>The most pairs of a command and a variable that it may touch, which grow as the square of a tightly coupled model.</summary>
    private const long MostSize = 20_000_000;

    [ThreadStatic]
    private static Scratch? scratch;

    private readonly Chain source;
    private readonly Cascades cascades;
    private readonly (Cause Cause, int Ending)[] parts;

    private Compounds(Chain source)
    {
        (this.source, cascades) = (source, new(source));
        long size = 0;
        var causes = source.Commands.Index().Where(each => each.Item.Instant is null).Select(each =>
        {
            var after = cascades.After(each.Index).ConvertAll(transition => cascades.Transitions[transition]);
            int[] followers = [.. after.SelectMany(outcomes => outcomes)];
            int[] writes = [.. followers.Prepend(each.Index).SelectMany(command => source.Commands[command].Writes).Distinct()];
            double ways = after.Aggregate(1.0, (product, outcomes) => product * outcomes.Length);
            int room = ways == 1 ? 1 : (int)(Math.Min(ways / Instant.FirstRoom, 1) * source.Commands[followers[0]].Instant!.Room);
            RequireSize(size += followers.Length + ((long)room * writes.Length));
            return new Cause(each.Index, followers, writes, room);
        });
        parts = [.. causes.SelectMany(cause => Enumerable.Range(0, cause.Room).Select(ending => (cause, ending)))];
    }

    /// <summary>The chain that still has the instant commands, which shows more plainly what drives each variable.</summary>
    public Chain Source => source;

    /// <summary>The chain of a kernel, without any instant commands that it has.</summary>
    public static Chain Of<TKernel>(TKernel kernel, Description description)
        where TKernel : struct, IKernel
    {
        var chain = new Chain<TKernel>(kernel, description);
        return Array.Exists(description.Commands, command => command.Instant is not null) && new Compounds(chain) is var compounds
            ? new Chain<Kernel<TKernel>>(new(kernel, compounds), compounds.Describe())
            : chain;
    }

    public static void RequireSize(long size) =>
        _ = size <= MostSize ? 0 : throw new ModelException(
            "ZVA807", "Each jump can set off too many instant transitions to follow. Count alike units in one component, or give some a high rate.");

    /// <summary>The changes of pace that a command brings, if they are more than the state after it shows.</summary>
    public (int Clock, Pace Pace)[] Story(int command, int[] state) => parts[command].Cause.Followers.Length == 0 ? [] : End(command, state)!.Story;

    /// <summary>Whether a command ends some clocks and starts others of the same line, which the state after it does not show.</summary>
    public bool Restarts(int command, int[] state) => Story(command, state).GroupBy(change => change.Clock, change => change.Pace.Count).Any(line =>
    {
        bool isOwn = line.Key == cascades.Clocks.ClockOf[parts[command].Cause.Command];
        List<int> counts = isOwn ? [.. line] : [cascades.Clocks.PaceOf(line.Key, state).Count, .. line];
        return counts.Zip(counts.Skip(1), (one, next) => Math.Abs(next - one)).Sum() > Math.Abs(counts[^1] - counts[0]);
    });

    /// <summary>A command's rate in a model with clocks, where it may matter although it leaves the state as it is.</summary>
    public double TrueRate(int command, int[] state) =>
        source.Rate(parts[command].Cause.Command, state) is > 0 and var rate ? rate * TrueShare(command, state) : 0;

    /// <inheritdoc cref="Clockwork.Chance"/>
    public double Chance(int command, int[] state) => parts[command].Cause.Command is var cause && source.Rate(cause, state) > 0
        ? cascades.Clocks.Chance(cause, state) * TrueShare(command, state)
        : 0;

    private double TrueShare(int command, int[] state) => parts[command].Cause.Followers.Length == 0 ? 1
        : End(command, state) is { } ending && (!ending.State.AsSpan().SequenceEqual(state) || Restarts(command, state)) ? ending.Chance
        : 0;

    private double Rate(int command, int[] state) => source.Rate(parts[command].Cause.Command, state) is var rate
        && rate > 0 && parts[command].Cause.Room > 1 ? rate * End(command, state)?.Chance ?? 0 : rate;

    private void Update(int command, int[] state, Span<double> values)
    {
        var cause = parts[command].Cause;
        if (cause.Followers.Length == 0)
        {
            source.Update(cause.Command, state, values);
            return;
        }

        int[] next = cause.Room > 1 ? End(command, state)?.State ?? state : Fire(cause, state);
        for (int i = 0; i < cause.Writes.Length; i++)
        {
            values[i] = next[cause.Writes[i]];
        }
    }

    private int[] Fire(Cause cause, int[] state)
    {
        var own = scratch ??= new();
        own.Next = own.Next.Length == state.Length ? own.Next : new int[state.Length];
        state.CopyTo(own.Next, 0);
        cascades.Fire(cause.Command, own.Next);
        return own.Next;
    }

    /// <summary>A command's ending, if the state has so many. The commands of one cause are asked in a row, so the last list is kept.</summary>
    private Ending? End(int command, int[] state)
    {
        var (own, (cause, ending)) = (scratch ??= new(), parts[command]);
        if (own.Cause != cause || !own.State.AsSpan().SequenceEqual(state))
        {
            (own.Endings, own.Cause, own.State) = (cascades.From(cause.Command, state, cause.Writes), cause, [.. state]);
        }

        return own.Endings.Count > cause.Room
            ? throw Errors.NoRoom($"'{source.Commands[cause.Command].Name}'", cause.Room, source.Commands[cause.Command].Place)
            : own.Endings.ElementAtOrDefault(ending);
    }

    private Description Describe()
    {
        var commands = parts.Select(part => part.Cause).Distinct().SelectMany(cause =>
        {
            var (own, reads) = (source.Commands[cause.Command], cause.Followers.Prepend(cause.Command).Select(each => source.Commands[each].Reads));
            var whole = cause.Followers.Length == 0 ? own
                : own with
                {
                    Reads = Slots.Join([.. reads, Slots.Of(cause.Writes)]).Merged(),
                    Writes = cause.Writes,
                    Step = 0,
                    SurelyChanges = own.Step != 0 && !cause.Followers.Any(follower => MayUndo(follower, own.Writes[0], own.Step)),
                };
            return Enumerable.Repeat(whole, cause.Room);
        });
        return source.Description with { Commands = [.. commands], Expressions = () => [.. Texts(), source.Asked], Compounds = this };
    }

    private bool MayUndo(int command, int variable, int step) => Array.IndexOf(source.Commands[command].Writes, variable) is >= 0 and var place
        && !source.Texts[command].Values[place].Is(step > 0 ? source.Variables[variable].High : source.Variables[variable].Low);

    /// <summary>What a cascade decides is opaque. It keeps the texts of its transitions as operands, so that alike cascades look alike.</summary>
    private IEnumerable<Expression[]> Texts()
    {
        foreach (var cause in parts.Select(part => part.Cause).Distinct())
        {
            var (own, text) = (source.Commands[cause.Command], source.Texts[cause.Command]);
            Expression[] values = own.Step == 0 ? text.Values : [Expression.Of("+", Expression.Variable(own.Writes[0]), Expression.Number(own.Step))];
            var trees = cause.Followers.SelectMany(command => source.Texts[command] is var (guard, rate, written)
                ? [guard, rate, .. written, .. source.Commands[command].Writes.Select(Expression.Variable)]
                : Array.Empty<Expression>());
            var cascade = Expression.Of("let", new Expression(Operation.Opaque, [.. values, .. trees]) { Reads = Slots.Of() });
            HashSet<int> rewritten = [.. cause.Followers.SelectMany(command => source.Commands[command].Writes)];
            for (int ending = 0; ending < cause.Room; ending++)
            {
                Expression Decided(params int[] own) => new(Operation.Opaque, Expression.Number(ending), cascade) { Reads = Slots.Of(own) };
                yield return cause.Followers.Length == 0 ? [text.Guard, text.Rate, .. text.Values] :
                [
                    text.Guard,
                    cause.Room == 1 ? text.Rate : Expression.Of("*", text.Rate, Expression.Of("min", Trees.One, Expression.Of("abs", Decided()))),
                    .. cause.Writes.Select((variable, i) => rewritten.Contains(variable) ? Decided(variable) : values[i]),
                ];
            }
        }
    }

    /// <summary>A command that takes time, with the instant ones that may follow, what they all write, and the endings that it has room for.</summary>
    private sealed class Cause(int command, int[] followers, int[] writes, int room)
    {
        public int Command => command;

        public int[] Followers => followers;

        public int[] Writes => writes;

        public int Room => room;
    }

    private sealed class Scratch
    {
        public int[] Next { get; set; } = [];

        public Cause? Cause { get; set; }

        public int[] State { get; set; } = [];

        public List<Ending> Endings { get; set; } = [];
    }

    private struct Kernel<TKernel>(TKernel kernel, Compounds compounds) : IKernel
        where TKernel : struct, IKernel
    {
        public void Derive(int[] slots) => kernel.Derive(slots);

        public readonly double Rate(int command, int[] slots) => compounds.Rate(command, slots);

        public readonly void Rates(int[] slots, Span<double> rates)
        {
            for (int command = 0; command < compounds.parts.Length; command++)
            {
                rates[command] = compounds.Rate(command, slots);
            }
        }

        public double Order(int command, int[] slots) => kernel.Order(compounds.parts[command].Cause.Command, slots);

        public readonly void Update(int command, int[] slots, Span<double> values) => compounds.Update(command, slots, values);

        public bool Holds(int condition, int[] slots) => kernel.Holds(condition, slots);

        public double Value(int formula, int[] slots) => kernel.Value(formula, slots);
    }
}
