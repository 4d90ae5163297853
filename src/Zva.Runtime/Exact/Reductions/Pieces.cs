using Zva.CompilerServices;
using Zva.Exact.Diagrams;
using Zva.Instances;

namespace Zva.Exact.Reductions;

/// <summary>Takes conditions and rates apart. Copies at the top of a piece stand for one piece for each member.</summary>
internal static class Pieces
{
    /// <summary>The place of each in what a model asks.</summary>
    public const int Target = 0, Taboo = 1, Rate = 2;

    /// <summary>
    /// The independent parts of a model, where pieces that read the same variables belong to one part. Each part's model asks for its own
    /// pieces. The terms of the rate that read no state are added up.
    /// </summary>
    public static (List<(Part Part, Func<FlatModel> Model)> Parts, double ConstantRate) Apart(FlatModel model)
    {
        List<(int Role, Expression Whole)> pieces =
        [
            .. Alternatives(model.Asked[Target]).Select(piece => (Target, piece)),
            .. Alternatives(model.Asked[Taboo]).Select(piece => (Taboo, piece)),
            .. Trees.Terms(model.Asked[Rate]).Select(piece => (Rate, piece)),
        ];

        // Copies at the top of a piece are one piece for each member, so they tie no members together.
        var parts = new Parts(model);
        static Operation Fold(int role) => role == Rate ? Operation.Sum : Operation.Or;
        var joined = pieces.Where(piece => piece.Whole.ReadsState)
            .Select(piece => (piece.Role, piece.Whole, Slot: parts.Join(Own(piece.Whole, Fold(piece.Role))))).ToList();
        var partOf = parts.Finish();
        var models = joined.GroupBy(piece => partOf[piece.Slot]).Select(own =>
        {
            Expression Asked(int role) => Trees.Make(Fold(role), [.. own.Where(piece => piece.Role == role)
                .Select(piece => own.Key.Copied is null ? piece.Whole : Own(piece.Whole, Fold(role)))]);
            return (own.Key, new Func<FlatModel>(() => own.Key.Model(model, Asked(Target), Asked(Taboo), Asked(Rate))));
        });
        return ([.. models], pieces.Where(piece => piece.Role == Rate && !piece.Whole.ReadsState).Sum(piece => piece.Whole.Value));
    }

    /// <summary>The conditions of which any makes a condition hold.</summary>
    public static IEnumerable<Expression> Alternatives(Expression condition) => Alternatives(Blocks.Split(condition), false, []);

    /// <summary>The piece of one member, or else the piece itself.</summary>
    public static Expression Own(Expression piece, Operation fold = Operation.Or) =>
        piece.Operation == Operation.Copies && piece.Fold == fold ? piece.Operands[0] : piece;

    private static IEnumerable<Expression> Alternatives(Expression condition, bool negated, HashSet<(Expression, bool)> seen)
    {
        var either = negated ? Operation.And : Operation.Or;
        return condition.Operation switch
        {
            Operation.Shared when !seen.Add((condition, negated)) => [],
            Operation.Shared or Operation.Not =>
                Alternatives(condition.Operands[0], negated != (condition.Operation == Operation.Not), seen),
            Operation.Copies when condition.Fold == either =>
                [.. Alternatives(condition.Operands[0], negated, seen).Select(body => Trees.Copies(Operation.Or, condition.Class!, body))],
            var operation when operation == either => [.. condition.Operands.SelectMany(operand => Alternatives(operand, negated, seen))],
            _ => [negated ? Trees.Not(condition) : condition],
        };
    }
}
