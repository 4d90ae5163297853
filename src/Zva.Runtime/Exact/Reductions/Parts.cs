using Zva.Algebra;
using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>Some variables, and the rules that write them. They read and write no others.</summary>
/// <param name="Variables">The variables.</param>
/// <param name="Rules">The rules.</param>
/// <param name="Copied">The class of which each member has such a part to itself, if there is one.</param>
internal sealed record Part(int[] Variables, Rule[] Rules, MemberClass? Copied)
{
    public int Count => Copied?.Count ?? 1;

    /// <summary>The part as a model of its own, or one copy of it.</summary>
    public FlatModel Model(FlatModel whole, params Expression[] asked)
    {
        var part = whole.Part(Variables, Rules, asked);
        return Copied is null ? part : part with
        {
            Variables = Array.ConvertAll(part.Variables, variable => variable with { Class = null }),
            Rules = Array.ConvertAll(part.Rules, rule => rule with { Class = null }),
        };
    }
}

/// <summary>Finds a model's independent parts: the connected pieces of the graph of its variables and rules.</summary>
internal sealed class Parts
{
    private readonly FlatModel model;
    private readonly UnionFind sets;
    private readonly Dictionary<Expression, int> shared = [];

    /// <summary>Variables that are read through copies, which ties the members of their class together.</summary>
    private readonly List<int> tied = [];

    public Parts(FlatModel model)
    {
        (this.model, sets) = (model, new(model.Variables.Length));
        foreach (var rule in model.Rules)
        {
            Array.ForEach(rule.Writes, variable => sets.Join(variable, rule.Writes[0]));
            Array.ForEach(rule.Parts, part => Unite(Join(part), rule.Writes[0]));
        }

        // The outcomes of one clock exclude each other.
        foreach (var outcomes in model.Rules.Where(rule => rule.Clock is not null).GroupBy(rule => rule.Clock!.Identity))
        {
            outcomes.ToList().ForEach(rule => sets.Join(rule.Writes[0], outcomes.First().Writes[0]));
        }
    }

    /// <summary>A model without the variables that have no bearing on what is asked, even through others.</summary>
    public static FlatModel Relevant(FlatModel model)
    {
        var writers = model.Rules.SelectMany((rule, number) => rule.Writes.Select(slot => (slot, number))).ToLookup(write => write.slot);
        var (isRead, isKept, seen) = (new bool[model.Variables.Length], new bool[model.Rules.Length], new HashSet<Expression>());
        for (var pending = new Stack<Expression>(model.Asked); pending.TryPop(out var part);)
        {
            bool isNew = part.Operation is Operation.Variable or Operation.Working && !isRead[part.Slot] && (isRead[part.Slot] = true);
            foreach (var (_, number) in isNew ? writers[part.Slot].Where(write => !isKept[write.number]) : [])
            {
                isKept[number] = true;
                Array.ForEach([.. model.Rules[number].Parts, .. model.Rules[number].Writes.Select(Expression.Variable)], pending.Push);
            }

            Array.ForEach(part.Operation != Operation.Shared || seen.Add(part) ? part.Operands : [], pending.Push);
        }

        int[] read = [.. Enumerable.Range(0, isRead.Length).Where(slot => isRead[slot])];
        return read.Length == isRead.Length ? model : model.Part(read, model.Rules.Where((_, number) => isKept[number]), model.Asked);
    }

    /// <summary>Makes one part of all that an expression reads. It gives one of those variables, or -1.</summary>
    public int Join(Expression part)
    {
        if (part.Operation is Operation.Variable or Operation.Working)
        {
            return part.Slot;
        }

        if (part.Operation == Operation.Shared && shared.TryGetValue(part, out int known))
        {
            return known;
        }

        int some = -1;
        foreach (var operand in part.Operands)
        {
            some = Unite(Join(operand), some);
        }

        if (part.Operation == Operation.Copies)
        {
            tied.Add(some);
        }

        return part.Operation == Operation.Shared ? shared[part] = some : some;
    }

    /// <summary>The part of each variable.</summary>
    public Part[] Finish()
    {
        var rules = model.Rules.ToLookup(rule => sets.Find(rule.Writes[0]));
        HashSet<int> coupled = [.. tied.Select(sets.Find)];
        var partOf = new Part[model.Variables.Length];
        foreach (var set in Enumerable.Range(0, partOf.Length).GroupBy(sets.Find))
        {
            var members = model.Variables[set.Key].Class;
            bool isCopied = !coupled.Contains(set.Key) && set.All(slot => model.Variables[slot].Class == members);
            var part = new Part([.. set], [.. rules[set.Key]], isCopied ? members : null);
            Array.ForEach(part.Variables, slot => partOf[slot] = part);
        }

        return partOf;
    }

    private int Unite(int one, int other)
    {
        if (one >= 0 && other >= 0)
        {
            sets.Join(one, other);
        }

        return Math.Max(one, other);
    }
}
