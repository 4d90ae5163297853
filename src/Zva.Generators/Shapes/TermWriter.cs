using Zva.Dsl.Expressions;
using Zva.Generators.Analysis;
using Zva.Generators.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Shapes;

/// <summary>Takes a number apart into the summands that read the state, and writes them as the elements of a <c>Term[]</c>.</summary>
internal sealed class TermWriter(ExpressionWriter writer, ReadsWriter reads, ShapeAllowance allowance, Func<Expr, Scope, int, string> shape)
{
    public IEnumerable<string> Write(Expr number, Scope scope, int depth) => Terms(number, new([], IsNegative: false), scope, depth);

    /// <summary>A number as one term.</summary>
    public string Leaf(Expr number, Scope scope, params string[] basis) =>
        CSharp.List("new Term(", [reads.Write([number], scope.InLambda()), $"s => {writer.Write(number, scope.InLambda())}", .. basis], ")");

    /// <summary>Whether a counted condition may read too many variables to be tabulated, so that its term needs its shape.</summary>
    private static bool HasParts(Expr condition) =>
        condition.Descendants().Any(part => part is And or Or or Loop or AtLeast or Connected or DefinitionRef);

    private List<string> Terms(Expr number, Scale scale, Scope scope, int depth)
    {
        if (!number.ReadsState())
        {
            return [];
        }

        var open = allowance.Allows(depth) ? number : null;
        switch (open)
        {
            case DefinitionRef read:
                return Terms(read.Definition.Body, scale, scope, depth);
            case Sum sum:
                return [.. sum.Terms.SelectMany(
                    term => Terms(term.Value, scale with { IsNegative = scale.IsNegative != term.Inverse }, scope, depth))];
            case Product product when Rewrites.OnlyVaryingFactor(product) is { } varying:
                return Terms(
                    varying,
                    scale with { Factors = [.. scale.Factors, .. product.Factors.Where(factor => !factor.Value.ReadsState())] },
                    scope,
                    depth + 1);
            case Loop { Kind: LoopKind.Sum or LoopKind.Count } loop when ShapeAllowance.AllowsEach(scope.With(loop.Index)):
                var body = loop.Kind == LoopKind.Count ? Rewrites.Indicator(loop.Body) : loop.Body;
                return [".. " + Families.Call(
                    writer, "Many<Term>", loop.Index, scope, inner => CSharp.List("[", Terms(body, scale, inner, depth + 1), "]"))];
            case If choice when !choice.Condition.ReadsState():
                string Branch(Expr branch) => CSharp.List("[", Terms(branch, scale, scope, depth + 1), "]");
                string condition = writer.Write(choice.Condition, scope).Within(Precedence.Or);
                return [$".. ({condition} ? (Term[]){Branch(choice.Then)} : {Branch(choice.Else)})"];
            default:
                var scaled = Rewrites.ProductOf([new(number), .. scale.Factors]);
                string[] basis = open is If counted && !counted.Then.ReadsState() && !counted.Else.ReadsState()
                    && HasParts(counted.Condition)
                    ? [shape(counted.Condition, scope, depth + 1)]
                    : [];
                return [Leaf(scale.IsNegative ? new Sum([new(scaled, Inverse: true)], scaled.Type) : scaled, scope, basis)];
        }
    }

    /// <summary>The sign and the constant factors that surround a summand.</summary>
    private sealed record Scale(IReadOnlyList<Operand> Factors, bool IsNegative);
}
