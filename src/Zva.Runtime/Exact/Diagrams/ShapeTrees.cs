using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>Gives a condition as an expression, also where code from an earlier generator has only its shape.</summary>
internal static class ShapeTrees
{
    public static Expression Of(Condition condition, Chain chain) => condition.Tree?.Invoke() ?? Of(condition.Shape, chain);

    private static Expression Of(Shape shape, Chain chain)
    {
        Expression Is(int slot, int value) => new(Operation.Equal, Expression.Variable(slot), Expression.Number(value));
        Expression Value(Term term) =>
            Code(term.Value, term.Basis is { } basis ? [Of(basis, chain)] : Array.ConvertAll(term.Reads.ToArray(), Expression.Variable));
        Expression Code(Func<int[], double> function, Expression[] operands) => Array.Exists(operands, operand => operand.ReadsState)
            ? new(Operation.Opaque, operands) { Function = function }
            : Expression.Number(function(chain.Initial));

        var links = chain.Description.Links;
        return shape.Kind switch
        {
            ShapeKind.Any or ShapeKind.All =>
                Trees.Make(shape.Kind == ShapeKind.Any ? Operation.Or : Operation.And, [.. shape.Parts.Select(part => Of(part, chain))]),
            ShapeKind.Initial => Trees.Make(Operation.And, [.. chain.Variables.Select((variable, slot) => Is(slot, variable.Initial))]),
            ShapeKind.Cut => Trees.Not(new(Operation.Connected, [.. links.Select(link => Is(link.Variable, 1))])
            {
                Connection = new([.. links.Select((link, place) => link with { Variable = place })], shape.Terminals),
            }),
            _ => Code(state => shape.Predicate!(state) ? 1 : 0, [Trees.Make(Operation.Sum, [.. shape.Terms.Select(Value)])]),
        };
    }
}
