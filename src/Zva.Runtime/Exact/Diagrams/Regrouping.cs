using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>
/// Rewrites a condition by the laws of <c>and</c> and <c>or</c>, so that it has more modules and fewer repeats: equal gates become one,
/// inputs that always appear together get a gate of their own, and a common factor is taken out.
/// </summary>
internal sealed class Regrouping
{
    private const int MostRounds = 12;

    /// <summary>The widest gate to look for factors in, since that takes the square of its width.</summary>
    private const int WidestFactored = 300;

    private readonly Dictionary<Expression, Expression> known = new(new SameGate());

    /// <summary>Gates that were made of leaves, and now count as one.</summary>
    private readonly HashSet<Expression> bundles = [];
    private Dictionary<Expression, List<Expression>> parents = [];

    /// <summary>The same condition, or the very one if it is more than plain operations on variables.</summary>
    public static Expression Apply(Expression condition, Limits limits)
    {
        if (Trees.Parts([condition]).Exists(part =>
            part.Operation is Operation.Copies or Operation.Opaque or Operation.Connected or Operation.Loop or Operation.Member))
        {
            return condition;
        }

        var self = new Regrouping();
        var root = self.Pass(condition, (old, operands) => old.Opened() != old ? operands[0] : self.Make(old, operands));
        for (var (round, before) = (0, condition); round < MostRounds && root != before; round++)
        {
            limits.Budget.ThrowIfSpent();
            before = root;
            root = self.Pass(self.Bundle(self.Pass(root, self.Flatten)), self.Factor);
        }

        // Whatever walks an expression passes a part only once if that is marked as shared, with a number of its own and no derived slot.
        int shared = 0;
        return self.Pass(self.Pass(root, self.Flatten), (old, operands) => old.Operands is [] ? old
            : self.parents[old].Count < 2 || old.Operation == Operation.Reciprocal ? old.With(operands)
            : new(Operation.Shared, old.With(operands)) { Slot = shared++, Value = -1 });
    }

    private static bool IsJoin(Expression part) => part.Operation is Operation.And or Operation.Or;

    /// <summary>Rebuilds each part once, after its operands. <see cref="parents"/> are then those of the old parts.</summary>
    private Expression Pass(Expression root, Func<Expression, Expression[], Expression> rebuild, List<Expression>? order = null)
    {
        var done = new Dictionary<Expression, Expression>();
        foreach (var part in order ?? Survey(root))
        {
            done[part] = rebuild(part, Array.ConvertAll(part.Operands, operand => done[operand]));
        }

        return done[root];
    }

    /// <summary>Finds the parents of each part, and lists each after its operands.</summary>
    private List<Expression> Survey(Expression root)
    {
        List<Expression> order = [];
        parents = new() { [root] = [] };
        Visit(root);
        return order;

        void Visit(Expression part)
        {
            foreach (var operand in part.Operands)
            {
                if (!parents.TryGetValue(operand, out var above))
                {
                    parents[operand] = above = [];
                    Visit(operand);
                }

                above.Add(part);
            }

            order.Add(part);
        }
    }

    private Expression Make(Expression old, Expression[] operands) =>
        IsJoin(old) ? Join(old.Operation, operands) : Known(operands.AsSpan().SequenceEqual(old.Operands) ? old : old.With(operands));

    private Expression Join(Operation operation, IEnumerable<Expression> operands) =>
        Known(Trees.Make(operation, [.. operands.Distinct()]));

    private Expression Known(Expression part) => known.TryGetValue(part, out var same) ? same : known[part] = part;

    private bool IsOwn(Expression part, Operation operation) =>
        part.Operation == operation && !bundles.Contains(part) && parents[part].Count == 1;

    /// <summary>Opens a gate into the only one above it, if they are of a kind.</summary>
    private Expression Flatten(Expression old, Expression[] operands) => !IsJoin(old) ? Make(old, operands) : Join(
        old.Operation, operands.SelectMany((part, i) => IsOwn(old.Operands[i], old.Operation) ? part.OperandsOf(old.Operation) : [part]));

    /// <summary>Joins the parts that have the same parents, all of a kind. Leaves go first, since they then form a module.</summary>
    private Expression Bundle(Expression root)
    {
        var (order, leaves) = (Survey(root), new HashSet<Expression>());
        leaves.UnionWith(
            order.Where(part => bundles.Contains(part) || (!IsJoin(part) && Array.TrueForAll(part.Operands, leaves.Contains))));
        var groupOf = new Dictionary<Expression, Expression[]>();
        foreach (var alike in order
            .Where(part => parents[part] is [var first, ..] all && IsJoin(first)
                && all.TrueForAll(each => each.Operation == first.Operation))
            .Where(part => parents[part].Count > 1 || leaves.Contains(part))
            .GroupBy(part => new Expression(parents[part][0].Operation, [.. parents[part]]), new SameGate()))
        {
            Expression[] group = alike.Count(leaves.Contains) > 1 ? [.. alike.Where(leaves.Contains)] : [.. alike];
            Array.ForEach(group.Length > 1 ? group : [], part => groupOf[part] = group);
        }

        return Pass(root, Rebuild, order);

        Expression Rebuild(Expression old, Expression[] operands) => !IsJoin(old) ? Make(old, operands) : Join(
            old.Operation,
            operands.Index().GroupBy(each => (object?)groupOf.GetValueOrDefault(old.Operands[each.Index]) ?? each.Item, each => each.Item)
                .Select(group => Gate(old.Operation, group)));

        Expression Gate(Operation operation, IGrouping<object, Expression> group)
        {
            var gate = Join(operation, group);
            bundles.UnionWith(group.Key is Expression[] all && Array.TrueForAll(all, leaves.Contains) ? [gate] : []);
            return gate;
        }
    }

    /// <summary>Makes <c>a and (x or y)</c> of <c>(a and x) or (a and y)</c>, and the same with the two exchanged.</summary>
    private Expression Factor(Expression old, Expression[] operands)
    {
        if (!IsJoin(old) || operands.Length > WidestFactored)
        {
            return Make(old, operands);
        }

        var (outer, inner) = (old.Operation, old.Operation == Operation.Or ? Operation.And : Operation.Or);
        var open = operands.Where((part, i) => part.Operation == inner && IsOwn(old.Operands[i], inner)).Distinct().ToList();
        while (open.Count > 1
            && open.SelectMany(term => term.Operands).CountBy(part => part).MaxBy(pair => pair.Value) is (var common, > 1))
        {
            var terms = open.FindAll(term => term.Operands.Contains(common));
            var rest = Join(outer, terms.Select(term => Join(inner, term.Operands.Where(part => part != common))));
            var factored = Join(inner, [common, rest]);
            operands = Array.ConvertAll(operands, part => terms.Contains(part) ? factored : part);
            open.RemoveAll(terms.Contains);
        }

        return Join(outer, operands);
    }

    /// <summary>Compares parts whose operands are already unique. The order of those of a gate does not count.</summary>
    private sealed class SameGate : IEqualityComparer<Expression>
    {
        public bool Equals(Expression? x, Expression? y) =>
            (x!.Operation, x.Slot, x.Operands.Length) == (y!.Operation, y.Slot, y.Operands.Length)
            && BitConverter.DoubleToInt64Bits(x.Value) == BitConverter.DoubleToInt64Bits(y.Value)
            && (x.Operands.AsSpan().SequenceEqual(y.Operands) || (IsJoin(x) && x.Operands.ToHashSet().SetEquals(y.Operands)));

        public int GetHashCode(Expression obj)
        {
            int hash = (31 * ((31 * (int)obj.Operation) + obj.Slot)) + obj.Value.GetHashCode();
            foreach (var operand in obj.Operands)
            {
                hash += operand.GetHashCode();
            }

            return hash;
        }
    }
}
