using Zva.Chains;
using Zva.CompilerServices;
using Zva.Instances;
using static System.FormattableString;

namespace Zva.Exact.Reductions;

/// <summary>
/// Replaces each class by the number of its members that are in each local state. Interchangeable members make the chain lumpable in that
/// way, whatever crew, stock or environment they share.
/// </summary>
/// <remarks>The variables of the member that stood for the class stay in the model, and never change.</remarks>
internal sealed class Counting
{
    private const int MostRules = 20_000, MostClasses = 200;

    private readonly FlatModel model;
    private readonly List<Variable> variables;
    private readonly List<Rule> rules = [];
    private readonly Dictionary<MemberClass, List<LocalState>> states = [];

    private Counting(FlatModel model) =>
        (this.model, variables) = (model, [.. model.Variables.Select(variable => variable with { Class = null })]);

    /// <exception cref="ModelException">A member has too many states, or the rest of the model decides its next one.</exception>
    public static FlatModel Apply(FlatModel model) => new Counting(model).Run();

    private static Expression Some(LocalState state) => Trees.Make(Operation.Less, Trees.Zero, state.Count);

    private FlatModel Run()
    {
        var ofClass = model.Rules.ToLookup(rule => rule.Class);
        var slots = Enumerable.Range(0, model.Variables.Length).ToLookup(slot => model.Variables[slot].Class);
        rules.AddRange(ofClass[null]);
        var classes = slots.Select(each => each.Key).Union(ofClass.Select(each => each.Key)).OfType<MemberClass>().ToList();
        if (classes.Count > MostClasses)
        {
            throw Errors.TooLarge("The members are of too many kinds to be counted by their states.");
        }

        foreach (var members in classes)
        {
            Count(members, [.. slots[members]], [.. ofClass[members]]);
        }

        Func<Expression, Expression> rewrite = null!;
        rewrite = Trees.Rewriter(part => part.Operation != Operation.Copies
            ? null
            : Trees.Make(part.Fold, [.. states[part.Class!]
                .Select(state => Term(part.Fold, state, rewrite(state.Given(part.Operands[0]))))]));
        return new FlatModel([.. variables], [.. rules], model.Asked).Rewrite(rewrite);
    }

    private static Expression Term(Operation fold, LocalState state, Expression body) => fold switch
    {
        Operation.Or => Trees.Make(Operation.And, Some(state), body),
        Operation.And => Trees.Make(Operation.Or, Trees.Not(Some(state)), body),
        _ when body.Is(0) => body,
        _ when !body.ReadsState && double.IsFinite(body.Value) => Trees.Make(Operation.Product, state.Count, body),
        _ => Trees.Make(Operation.If, Some(state), Trees.Make(Operation.Product, state.Count, body), Trees.Zero),
    };

    private void Count(MemberClass members, int[] slots, Rule[] own)
    {
        var (found, byValues) = (states[members] = [], new Dictionary<string, LocalState>());
        LocalState Find(int[] values)
        {
            string name = string.Join(" and ", slots.Select((slot, i) => Invariant($"{Names.OfAll(variables[slot])} = {values[i]}")));
            if (!byValues.TryGetValue(name, out var state))
            {
                found.Add(state = byValues[name] = new(slots, values, Expression.Variable(variables.Count)));
                int family = slots.Length > 0 ? variables[slots[0]].Family : -1;
                variables.Add(new($"the members with {name}", family, 0, members.Count, found.Count == 1 ? members.Count : 0, 0));
            }

            return state;
        }

        Find(Array.ConvertAll(slots, slot => variables[slot].Initial));
        for (int i = 0; i < found.Count; i++)
        {
            foreach (var rule in own.Select(rule => rule.Rewrite(found[i].Given)).Where(rule => !rule.Guard.Is(0) && !rule.Rate.Is(0)))
            {
                Add(rule, found[i], Find);
            }
        }
    }

    private void Add(Rule rule, LocalState from, Func<int[], LocalState> find)
    {
        int[] next = [.. from.Values];
        var writes = new List<(int Slot, Expression Value)>();
        foreach (var (slot, value) in rule.Writes.Zip(rule.Values))
        {
            int own = Array.IndexOf(from.Slots, slot);
            if (rules.Count > MostRules + model.Rules.Length || (own >= 0 && value.ReadsState))
            {
                throw Errors.TooLarge($"The members that take part in '{rule.Name}' cannot be counted by their states.");
            }

            // A value out of range is written as it is, so that the fault is reported if the command can happen.
            if (own >= 0 && value.Value >= variables[slot].Low && value.Value <= variables[slot].High && double.IsInteger(value.Value))
            {
                next[own] = (int)value.Value;
            }
            else
            {
                writes.Add((slot, value));
            }
        }

        if (find(next) is var to && to != from)
        {
            writes.Add((from.Count.Slot, Trees.Make(Operation.Sum, from.Count, Expression.Number(-1))));
            writes.Add((to.Count.Slot, Trees.Make(Operation.Sum, to.Count, Trees.One)));
        }

        rules.AddRange(writes.Count == 0 ? [] : [new(
            rule.Name,
            rule.IsFailure,
            rule.Place,
            Trees.Make(Operation.And, Some(from), rule.Guard),
            Trees.Make(Operation.Product, from.Count, rule.Rate),
            [.. writes.Select(write => write.Slot)],
            [.. writes.Select(write => write.Value)])
        {
            Instant = rule.Instant is null ? null : rule.Instant with { Copy = from.Count.Slot },
        }]);
    }

    /// <summary>The values of one member's variables, and the variable that counts the members which have them.</summary>
    private sealed record LocalState(int[] Slots, int[] Values, Expression Count)
    {
        /// <summary>An expression for a member in this state.</summary>
        public Expression Given(Expression part) => Trees.Rewriter(inner => inner switch
        {
            { IsOpen: false } => inner,
            { Operation: Operation.Variable } => Expression.Number(Values[Array.IndexOf(Slots, inner.Slot)]),
            { Operation: Operation.Working } => Expression.Number(inner.Value - Values[Array.IndexOf(Slots, inner.Slot)]),
            _ => null,
        })(part);
    }
}
