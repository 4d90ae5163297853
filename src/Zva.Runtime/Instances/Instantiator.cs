using Zva.Chains;
using Zva.CompilerServices;
using Zva.Statistics;
using static System.FormattableString;

namespace Zva.Instances;

/// <summary>Writes out a table's families and loops: for every member, or with a symmetry for one of each class.</summary>
internal sealed class Instantiator
{
    /// <summary>At about 4 kB each by the time that they are sampled.</summary>
    public const int MostVariables = 250_000;

    private const int MostCommands = 1_000_000;

    /// <summary>A loop stays one if it has more steps than this over all the members of what encloses it.</summary>
    private const int MostStepsInCommands = 1 << 18, MostStepsAsked = 1 << 20;

    /// <summary>So do all further loops, once this many operations are written.</summary>
    private const int MostOperations = 8_000_000;

    private readonly ModelTable table;
    private readonly Symmetry? symmetry;
    private readonly TreeEvaluator evaluator = TreeEvaluator.In([]);
    private readonly Dictionary<Expression, Expression> shared = [];
    private readonly List<Variable> variables = [];
    private readonly List<Expression> reads = [];
    private readonly Dictionary<int, int> slots = [];
    private readonly Dictionary<string, Distribution> laws = [];
    private int mostSteps = MostStepsInCommands;
    private int operations;
    private bool keepsLoops;

    private Instantiator(ModelTable table, Symmetry? symmetry)
    {
        (this.table, this.symmetry) = (table, symmetry);
        long Count(Members members) => Each(members.Index, members.From, members.To).Count;
        if (table.Variables.Sum(row => Count(row.Members)) > MostVariables || table.Commands.Sum(row => Count(row.Members)) > MostCommands)
        {
            throw Errors.TooMany(Invariant($"{MostVariables:n0} variables or {MostCommands:n0} transitions"));
        }

        foreach (var (family, row) in table.Variables.Index())
        {
            foreach (var (member, members) in Each(row.Members.Index, row.Members.From, row.Members.To))
            {
                Bind(row.Members, member);
                if (symmetry is not null)
                {
                    slots[row.FirstSlot + member - row.Members.From] = variables.Count;
                }

                var (low, high, start) = ((int)evaluator.Of(row.Low), (int)evaluator.Of(row.High), (int)evaluator.Of(row.Start));
                start = table.Starts is null ? start : Start()[variables.Count];
                reads.Add(Trees.Variable(variables.Count, members));
                double chance = evaluator.Of(row.Chance), rest = chance > 0.5 && row.Complement is [var known] ? evaluator.Of(known) : 1 - chance;
                chance = chance == 1 && rest > 0 ? Math.BitDecrement(1.0) : chance;
                variables.Add(new(row.Members.Name(member), family, low, high, start, chance) { Class = members, Reliability = rest });
            }
        }
    }

    /// <summary>The model as the kernel numbers it.</summary>
    public static FlatModel Whole(ModelTable table)
    {
        var writer = new Instantiator(table, null);
        return writer.Model(table.Asked) with
        {
            Derived = [.. table.Derived.Select(row => row with { Shared = writer.Write(row.Shared, 1) })],
            Links = [.. table.Links],
            Rarity = table.Rarity,
        };
    }

    /// <summary>The model for some of what is asked. It is null if a loop is too long to write out.</summary>
    public static FlatModel? Reduced(ModelTable table, Expression[] asked, bool findsClasses)
    {
        var writer = new Instantiator(table, findsClasses && table.Starts is null ? new(table, asked) : null);
        return writer.Model(asked, hasOrders: false) is var model && writer.keepsLoops ? null : model;
    }

    private int[] Start() => table.Starts is [var only] ? only.State : throw Errors.CannotServe(
        "Instant transitions make the starting state random, and this needs a single one.", "Ask for the value alone.");

    private FlatModel Model(IEnumerable<Expression> asked, bool hasOrders = true)
    {
        var rules = new List<Rule>();
        foreach (var row in table.Commands)
        {
            var members = Each(row.Members.Index, row.Members.From, row.Members.To);
            foreach (var (member, peers) in members)
            {
                Bind(row.Members, member);
                Expression Part(int place) => Write(row.Trees[place], members.Count);
                var (writes, values) = (new int[(row.Trees.Length - 3) / 2], new Expression[(row.Trees.Length - 3) / 2]);
                for (int i = 0; i < writes.Length; i++)
                {
                    (writes[i], values[i]) = (Part(3 + (2 * i)).Slot, Part(4 + (2 * i)));
                }

                var clock = row.Clock is null
                    ? null : Clock(row.Clock, members.Count) with { Identity = (row.Place.Line, row.Place.Column, member) };
                var (guard, rate) = (Part(0), Part(1));
                rate = clock is null ? rate
                    : Trees.Make(Operation.Product, [.. rate.OperandsOf(Operation.Product), Expression.Number(table.TwinRate(clock.Law))]);
                rules.Add(new(row.Members.Name(member), row.IsFailure, row.Place, guard, rate, writes, values)
                {
                    Clock = clock,
                    Instant = row.IsInstant ? new(member, table.Room) : null,
                    IsFree = row.IsFree,
                    Step = row.Step,
                    Order = hasOrders ? Part(2) : Trees.Zero,
                    Class = peers,
                });
            }
        }

        mostSteps = MostStepsAsked;
        return new([.. variables], [.. rules], [.. asked.Select(tree => Write(tree, 1))]);
    }

    /// <summary>Equal laws are one object, which tells that they are equal.</summary>
    private Clock Clock(ClockRow row, int times)
    {
        var trees = Write(row.Trees, times);
        double[] arguments = Array.ConvertAll(trees[4..], tree => tree.Value);
        string key = $"{row.Law} {string.Join(' ', arguments.Select(BitConverter.DoubleToInt64Bits))}";
        var law = laws.TryGetValue(key, out var known) ? known : laws[key] = Distribution.Of(row.Law, arguments);
        return new(row.Kind, law, trees[0], trees[1], trees[2], trees[3]) { First = arguments[^1] };
    }

    private IReadOnlyCollection<Representative> Each(int index, int from, int to) => symmetry?.OfIndex(index) is { } classes
        ? Array.FindAll(classes, each => each.Member >= from && each.Member <= to)
        : new Steps(from, to);

    private void Bind(Members members, int member) => evaluator.Set(members.Index < 0 ? table.IndexCount : members.Index, member);

    /// <param name="part">A part of the table.</param>
    /// <param name="times">How often it is written out.</param>
    private Expression Write(Expression part, double times)
    {
        operations++;
        var written = part.Operation switch
        {
            Operation.Number => part,
            Operation.Reciprocal => new(Operation.Reciprocal, Write(part.Operands[0], times)),
            _ when !part.ReadsState => Expression.Number(evaluator.Of(part)),
            Operation.Member => reads[SlotOf(part)],
            Operation.Working => Trees.Working(reads[SlotOf(part.Operands[0])], evaluator.Of(part.Operands[1])),
            Operation.Shared => shared.TryGetValue(part, out var known) ? known : shared[part] = Share(part),
            Operation.Loop => Loop(part, times),
            _ => part.With(Write(part.Operands, times)),
        };
        if (part.Caption is { Holes.Length: > 0 } caption && ReferenceEquals(written.Caption, caption))
        {
            written.Caption = caption with { Holes = Write(caption.Holes, times) };
        }

        return written;
    }

    private Expression[] Write(Expression[] parts, double times)
    {
        var written = new Expression[parts.Length];
        for (int i = 0; i < parts.Length; i++)
        {
            written[i] = Write(parts[i], times);
        }

        return written;
    }

    private Expression Share(Expression part)
    {
        int outer = mostSteps;
        mostSteps = MostStepsAsked;
        var body = Write(part.Operands[0], 1);
        mostSteps = outer;
        return body.ReadsState ? part.With([body]) : body;
    }

    private int SlotOf(Expression member) =>
        member.Slot + (int)evaluator.Of(member.Operands[0]) is var slot && symmetry is null ? slot : slots[slot];

    private Expression Loop(Expression loop, double times)
    {
        var steps = Each(loop.Slot, (int)evaluator.Of(loop.Operands[0]), (int)evaluator.Of(loop.Operands[1]));
        times *= Math.Max(1, steps is Steps ? loop.Value : steps.Count);
        if (times > mostSteps || operations > MostOperations)
        {
            keepsLoops = true;
            return Closed(loop, []);
        }

        var bodies = new List<Expression>(steps.Count);
        int outer = evaluator.Set(loop.Slot, 0);
        foreach (var (member, members) in steps)
        {
            evaluator.Set(loop.Slot, member);
            var body = Write(loop.Operands[2], times);
            bodies.Add(members is null ? body : Trees.Copies(loop.Fold, members, body));
        }

        evaluator.Set(loop.Slot, outer);
        var joined = new Expression(loop.Fold) { Fold = loop.Fold, Caption = loop.Caption };
        return joined.With(loop.Fold == Operation.Min ? [Expression.Number(double.PositiveInfinity), .. bodies] : [.. bodies]);
    }

    /// <summary>A part of a loop that stays one, with numbers for the indices outside it.</summary>
    private Expression Closed(Expression part, int[] inner) => part.Operation switch
    {
        Operation.Number => part,
        Operation.Index => inner.Contains(part.Slot) ? part : Expression.Number(evaluator.Of(part)),
        Operation.Shared => Write(part, 1),
        _ => part.With([.. part.Operands.Select(operand =>
            Closed(operand, part.Operation == Operation.Loop ? [.. inner, part.Slot] : inner))]),
    };

    private sealed class Steps(int from, int to) : IReadOnlyCollection<Representative>
    {
        public int Count => Math.Max(0, to - from + 1);

        public IEnumerator<Representative> GetEnumerator()
        {
            for (int member = from; member <= to; member++)
            {
                yield return new(member, null);
            }
        }

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
