using System.Runtime.CompilerServices;

namespace Zva.Dsl.Expressions;

/// <summary>Questions about the parts of an expression.</summary>
internal static class ExprWalk
{
    private static readonly ConditionalWeakTable<Expr, Reads> Known = new();
    private static readonly Reads Nothing = new(false, false, []);

    /// <summary>Its direct parts, with a loop's bounds. The body of a definition is not a part of a reference to it.</summary>
    public static IEnumerable<Expr> Children(this Expr expr) => expr switch
    {
        VariableRef { Index: { } index } => [index],
        Working working => [working.Failed, working.Units],
        Sum sum => sum.Terms.Select(term => term.Value),
        Product product => product.Factors.Select(factor => factor.Value),
        Call call => call.Arguments,
        Comparison comparison => [comparison.Left, comparison.Right],
        Not not => [not.Operand],
        And and => and.Operands,
        Or or => or.Operands,
        If choice => [choice.Condition, choice.Then, choice.Else],
        AtLeast atLeast => atLeast.Conditions.Prepend(atLeast.Count),
        Loop loop => [loop.Index.First, loop.Index.Last, loop.Body],
        _ => [],
    };

    /// <summary>The expression and all its parts, each before its own parts, without entering definitions.</summary>
    public static IEnumerable<Expr> Descendants(this Expr expr)
    {
        var pending = new Stack<Expr>();
        pending.Push(expr);
        while (pending.Count > 0)
        {
            var next = pending.Pop();
            yield return next;
            foreach (var child in next.Children().Reverse())
            {
                pending.Push(child);
            }
        }
    }

    /// <summary>The operands of an <c>and</c>, or else the condition itself.</summary>
    public static IReadOnlyList<Expr> Conjuncts(this Expr condition) => condition is And and ? and.Operands : [condition];

    /// <summary>A command's guard, rate, order and new values.</summary>
    public static IEnumerable<Expr> Expressions(this CommandFamily command) =>
        [command.Guard, command.Rate, command.Order, .. command.Updates.Select(update => update.Value)];

    /// <summary>A measure's conditions and rate.</summary>
    public static IEnumerable<Expr> Expressions(this ModelMeasure measure) =>
        new[] { measure.Target, measure.Taboo, measure.Rate }.OfType<Expr>();

    /// <summary>Whether it reads a variable, directly or through definitions.</summary>
    public static bool ReadsState(this Expr expr) => ReadsOf(expr).State;

    /// <summary>Whether it reads a parameter, directly or through definitions.</summary>
    public static bool ReadsParameters(this Expr expr) => ReadsOf(expr).Parameters;

    /// <summary>The indices that it reads and that no loop inside it declares.</summary>
    public static IReadOnlyList<LoopIndex> FreeIndices(this Expr expr) => ReadsOf(expr).Indices;

    public static Interval Bounds(this Expr expr) => Intervals.Sure.Of(expr);

    public static double MostTrips(this LoopIndex index) => Intervals.Sure.MostTrips(index);

    public static bool HasConstantRange(this LoopIndex index) => index is { First: Constant, Last: Constant };

    private static Reads ReadsOf(Expr expr) => expr is Constant ? Nothing : Known.GetValue(expr, static expr =>
    {
        var parts = expr.Children().Select(ReadsOf).ToList();
        var indices = expr is IndexRef read ? [read.Index] : parts.SelectMany(part => part.Indices).Distinct();
        return new(
            expr is VariableRef or Connected or Initial or DefinitionRef { Definition.ReadsState: true }
                || parts.Exists(part => part.State),
            expr is ParameterRef or DefinitionRef { Definition.ReadsParameters: true } || parts.Exists(part => part.Parameters),
            [.. indices.Where(index => index != (expr as Loop)?.Index)]);
    });

    private sealed record Reads(bool State, bool Parameters, IReadOnlyList<LoopIndex> Indices);
}
