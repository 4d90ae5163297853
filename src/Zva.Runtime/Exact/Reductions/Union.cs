using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>
/// Bounds the long-run chance of any of some alternatives that share only an environment. It is at most the sum of their chances, and at
/// least that minus the chances of their pairs (Bonferroni's inequalities). Each of those needs the environment and at most two members.
/// </summary>
internal static class Union
{
    private const int MostAlternatives = 24;

    /// <summary>Null unless the members of every class act on nothing but themselves.</summary>
    public static Solution? TrySolve(FlatModel model, Quantity quantity, Limits limits)
    {
        string names = Names.OfFamilies(model.Variables);
        model = Pooling.Apply(model);
        List<(Expression Body, MemberClass? Class)> pieces = [.. Pieces.Alternatives(model.Asked[0])
            .Select(piece => (Pieces.Own(piece), Pieces.Own(piece) == piece ? null : piece.Class))];
        var trees = model.Rules.SelectMany(rule => rule.Parts).Concat(pieces.Select(piece => piece.Body));
        if (quantity.IsWeighted || pieces.Count > MostAlternatives || pieces.Sum(piece => piece.Class?.Count ?? 1) < 3
            || Trees.Parts(trees).Exists(part => part.Operation == Operation.Copies)
            || model.Rules.Any(rule => rule.Writes.Any(slot => model.Variables[slot].Class != rule.Class)))
        {
            return null;
        }

        // The variables of a second member of each class follow those of the model.
        int count = model.Variables.Length;
        var second = Trees.Rewriter(part => part switch
        {
            { IsOpen: false } => part,
            { Operation: Operation.Variable } => Expression.Variable(part.Slot + count),
            { Operation: Operation.Working } => Trees.Working(Expression.Variable(part.Slot + count), part.Value),
            _ => null,
        });
        var twins = model.Rules.Where(rule => rule.Class is not null)
            .Select(rule => rule.Rewrite(second) with
            {
                Writes = Array.ConvertAll(rule.Writes, slot => slot + count),
                Instant = rule.Instant is null ? null : rule.Instant with { Copy = 1 },
            });
        var pair = new FlatModel(
            [.. model.Variables.Concat(model.Variables).Select(variable => variable with { Class = null })],
            [.. model.Rules.Concat(twins).Select(rule => rule with { Class = null })],
            []);
        var each = limits.SharedBy(pieces.Count * pieces.Count);
        Bounds Chance(double times, params Expression[] all)
        {
            var needed = Parts.Relevant(pair with { Asked = [Trees.Make(Operation.And, all), Trees.Zero] });
            var (chain, own) = new Lumping().Ask(needed, quantity);
            return Bounds.Exactly(times) * ChainSolver.SolveWhole(chain, own, each, usesRanges: false).Bounds;
        }

        Bounds singles = default, pairs = default;
        foreach (var (i, (body, members)) in pieces.Index())
        {
            double size = members?.Count ?? 1;
            singles += Chance(size, body);
            pairs += size > 1 ? Chance(size * (size - 1) / 2, body, second(body)) : default;
            foreach (var (other, others) in pieces.Take(i))
            {
                pairs += members is not null && members == others
                    ? Chance(size, body, other) + Chance(size * (size - 1), body, second(other))
                    : Chance(size * (others?.Count ?? 1), body, other);
            }
        }

        double low = Math.Max(0, singles.Low - pairs.High);
        return low > 0
            ? new Solution(new Bounds(Math.Max(low, singles.Value - pairs.Value), low, singles.High).Widen(0, 0).AtMost(1))
                .Noting($"Members that share only an environment were solved one and two at a time: {names}.")
            : null;
    }
}
