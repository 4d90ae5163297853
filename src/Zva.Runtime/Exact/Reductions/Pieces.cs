using Zva.CompilerServices;
using Zva.Exact.Diagrams;

namespace Zva.Exact.Reductions;

/// <summary>Takes conditions and rates apart. Copies at the top of a piece stand for one piece for each member.</summary>
internal static class Pieces
{
    /// <summary>The conditions of which any makes a condition hold.</summary>
    public static IEnumerable<Expression> Alternatives(Expression condition) => Alternatives(Blocks.Split(condition), false, []);

    /// <summary>The piece of one member, or else the piece itself.</summary>
    public static Expression Own(Expression piece, Operation fold = Operation.Or) =>
        piece.Operation == Operation.Copies && piece.Fold == fold ? piece.Operands[0] : piece;

    /// <summary>The terms of a rate.</summary>
    public static IEnumerable<Expression> Terms(Expression rate) => Terms(rate, []);

    /// <summary>A <c>let</c> is opened only where it is first met, so the terms are no more than the text has.</summary>
    private static Expression[] Terms(Expression rate, HashSet<Expression> opened) => rate.Operation switch
    {
        Operation.Shared when opened.Add(rate) => Terms(rate.Operands[0], opened),
        Operation.Sum => [.. rate.Operands.SelectMany(term => Terms(term, opened))],
        _ when rate.Scaled() is { } varying => Array.ConvertAll(Terms(varying, opened), term => Scale(term, rate, varying)),
        _ => [rate],
    };

    /// <summary>A term with the constant factors of a product around it, or around each of its copies.</summary>
    private static Expression Scale(Expression term, Expression product, Expression varying) => term.Operation == Operation.Copies
        ? Trees.Copies(Operation.Sum, term.Class!, Scale(term.Operands[0], product, varying))
        : product.With(Array.ConvertAll(product.Operands, factor => factor == varying ? term : factor));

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
