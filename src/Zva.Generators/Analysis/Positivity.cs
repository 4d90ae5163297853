using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Generators.Analysis;

/// <summary>Writes the condition that a number is above 0, with as much of the number's structure as carries over.</summary>
internal sealed class Positivity
{
    private readonly Dictionary<Definition, Expr> definitions = [];

    public Expr Of(Expr number) => number switch
    {
        _ when !number.ReadsState() => AboveZero(number),
        DefinitionRef read => Of(read.Definition),

        // A constant part would make the whole always hold, and hide from the estimator what the other parts read.
        Sum sum when sum.Terms.Any(term => !term.Value.ReadsState()) => AboveZero(number),
        Call { Function: Function.Max } call when call.Arguments.Any(each => !each.ReadsState() && each.Bounds().High > 0) => AboveZero(number),
        If { Else: Constant { Value: <= 0 } } choice => Make.And([choice.Condition, Of(choice.Then)]),
        If { Then: Constant { Value: <= 0 } } choice => Make.And([Make.Not(choice.Condition), Of(choice.Else)]),
        If choice => new If(choice.Condition, Of(choice.Then), Of(choice.Else), ExprType.Condition),
        Sum { Terms.Count: > 1 } sum when sum.Terms.All(term => !term.Inverse && IsNonNegative(term.Value)) =>
            new Or([.. sum.Terms.Select(term => Of(term.Value))]),
        Product product when Rewrites.OnlyVaryingFactor(product) is { } factor && IsNonNegative(factor) =>
            Make.And([AboveZero(Rewrites.ProductOf([.. product.Factors.Where(other => !other.Value.ReadsState())])), Of(factor)]),
        Product product when product.Factors.All(factor => !factor.Inverse && IsNonNegative(factor.Value)) =>
            new And([.. product.Factors.Select(factor => Of(factor.Value))]),
        Call { Function: Function.Max } call => new Or([.. call.Arguments.Select(Of)]),
        Call { Function: Function.Min } call => new And([.. call.Arguments.Select(Of)]),
        Loop { Kind: LoopKind.Count } loop => new Loop(LoopKind.Any, loop.Index, loop.Body, ExprType.Condition),
        Loop { Kind: LoopKind.Sum } loop when IsNonNegative(loop.Body) =>
            new Loop(LoopKind.Any, loop.Index, Of(loop.Body), ExprType.Condition),
        _ => AboveZero(number),
    };

    private static Expr AboveZero(Expr number) => Make.Compare(number, Relation.Greater, Make.Zero);

    private static bool IsNonNegative(Expr number) => number.Bounds().Low >= 0;

    private Expr Of(Definition definition)
    {
        if (!definitions.TryGetValue(definition, out var condition))
        {
            definitions[definition] = condition = new DefinitionRef(new($"{definition.Name}_is_positive", Of(definition.Body)));
        }

        return condition;
    }
}
