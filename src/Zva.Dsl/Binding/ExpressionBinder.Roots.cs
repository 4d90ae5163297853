using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Binding;

// Whole expressions, as declarations hold them, and the demands that a declaration can make of one.
internal sealed partial class ExpressionBinder
{
    /// <summary>Binds a whole expression of either type.</summary>
    /// <param name="syntax">The expression.</param>
    /// <param name="family">The index of the family that it stands in, if any.</param>
    /// <param name="guard">A condition that holds wherever it is evaluated.</param>
    public Expr Value(ExprSyntax syntax, Scope? family = null, Expr? guard = null)
    {
        var expr = Sound(Bind(syntax, family));
        return Invalid.Any(expr, guard) || indexChecker.Check(expr, family?.Index, guard ?? Make.True) ? expr : Invalid.Value;
    }

    public Expr Number(ExprSyntax syntax, Scope? family = null, Expr? guard = null) => As(isCondition: false, Value(syntax, family, guard));

    public Expr Condition(ExprSyntax syntax, Scope? family = null) => As(isCondition: true, Value(syntax, family));

    /// <summary>The scope inside a family, or null for a declaration that is none.</summary>
    public Scope? Family(IReadOnlyList<IndexSyntax> indices)
    {
        var written = indices.Aggregate((Scope?)null, (outer, index) => new(index.Name.Text, BindRange(index, outer, isFamily: true), outer));
        if (indices.Count < 2)
        {
            return written;
        }

        foreach (var again in indices.GroupBy(index => index.Name.Text).SelectMany(same => same.Skip(1)))
        {
            diagnostics.Report(again.Name.Span, Problems.GivenTwice(again.Name.Text));
        }

        List<LoopIndex> parts = [.. written!.All().Reverse().Select(each => each.Index).OfType<LoopIndex>()];
        double count = parts.Aggregate(1.0, (product, part) => product * part.Count);
        if (count > Limits.Members)
        {
            diagnostics.Report(
                indices[0].Range.Span, Problems.PastLimit("The number of members of this family", Limits.Members, "Use smaller ranges."));
        }

        return parts.Count < indices.Count || count > Limits.Members ? Scope.Naming(indices) : Grid.Scope(parts, count);
    }

    /// <summary>Binds a rate or a probability, and warns if a subtraction has cost it most of its digits.</summary>
    public Expr Precise(ExprSyntax syntax, Scope? family, Expr? guard = null) => Precise(Number(syntax, family, guard));

    public Expr Precise(Expr number)
    {
        if (number.Accuracy.Loss is { } loss)
        {
            diagnostics.Report(loss.Span, Problems.LostDigits(loss.Text));
        }

        return number;
    }

    /// <summary>Demands a whole number.</summary>
    public Expr Whole(Expr expr, string what)
    {
        if (expr is Invalid || expr.Type == ExprType.Integer || (expr is Constant { Value: var value } && value == Math.Floor(value)))
        {
            return expr;
        }

        var real = expr.Descendants().OfType<ParameterRef>().FirstOrDefault(read => read.Type == ExprType.Real && !read.Parameter.IsRarity);
        return Error(
            expr.Span, expr is Constant ? Problems.NotWhole(what, expr.Text!) : Problems.NeedsWhole(what, expr.Text!, real?.Parameter.Name));
    }

    /// <summary>Demands that it read no state.</summary>
    public Expr Stateless(Expr expr, string what) => Without(expr, ReadsState, part => Problems.ReadsState(what, part));

    /// <summary>Demands that it read neither state nor parameters.</summary>
    public Expr Fixed(Expr expr, Func<string, Problem> problem) =>
        Without(expr, part => ReadsState(part) || part is ParameterRef or DefinitionRef, problem);

    private static bool ReadsState(Expr part) =>
        part is VariableRef or Working or Connected or Initial or DefinitionRef { Definition.ReadsState: true };

    private Expr Without(Expr expr, Func<Expr, bool> isForbidden, Func<string, Problem> problem) =>
        expr.Descendants().FirstOrDefault(isForbidden) is { } part
            ? Error((part.Text is null ? expr : part).Span, problem(part.Text ?? expr.Text!))
            : expr;

    // The clamp of an index has no text, and stays unfolded on purpose.
    private Expr Sound(Expr expr) =>
        Without(WithinLimits(expr), part => part.Text is not null && Make.IsNotFinite(part), part => Problems.NotFinite(part));

    private Expr WithinLimits(Expr expr) => sizes.Of(expr) switch
    {
        { Depth: > Limits.Depth } => Error(expr.Span, Problems.ChainedTooDeeply()),
        { WrittenOut: > Limits.Operations } size when size.Operations + sizes.SharedOperations > Limits.Operations => Error(
            expr.Span,
            Problems.PastLimit("The number of operations in this expression, with its loops' steps,", Limits.Operations, "Simplify it.")),
        _ => expr,
    };
}
