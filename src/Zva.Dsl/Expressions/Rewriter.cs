namespace Zva.Dsl.Expressions;

/// <summary>Copies an expression with some of its parts replaced, and folds what that makes constant.</summary>
/// <param name="replace">The replacement for a part, or null to look inside it.</param>
internal sealed class Rewriter(Func<Expr, Expr?> replace)
{
    private readonly Dictionary<LoopIndex, LoopIndex> moved = [];

    /// <summary>An expression with a value in place of an index.</summary>
    public static Expr Substitute(Expr expr, LoopIndex index, Expr value) => expr.FreeIndices().Contains(index)
        ? new Rewriter(part => part is IndexRef read && read.Index == index ? value : null).Rewrite(expr) with { Text = null }
        : expr;

    public Expr Rewrite(Expr expr)
    {
        if (replace(expr) is { } replacement)
        {
            return replacement;
        }

        var copy = Copy(expr);
        return ReferenceEquals(copy, expr) || expr.Text is null ? copy : copy with { Text = expr.Text, Span = expr.Span };
    }

    private Expr Copy(Expr expr) => expr switch
    {
        IndexRef read when moved.TryGetValue(read.Index, out var index) => new IndexRef(index),
        VariableRef { Index: { } index } read =>
            new VariableRef(read.Family, Rewrite(index)) { Subscripts = read.Subscripts is null ? null : Each(read.Subscripts) },
        Working working => new Working((VariableRef)Rewrite(working.Failed), Rewrite(working.Units)),
        Sum sum => Make.Sum(Each(sum.Terms)),
        Product product => Make.Product(Each(product.Factors)),
        Call call => Make.Fold(new Call(call.Function, Each(call.Arguments), call.Type)),
        Comparison test => Make.Compare(Rewrite(test.Left), test.Relation, Rewrite(test.Right)),
        Not not => Make.Not(Rewrite(not.Operand)),
        And and => Make.And(Each(and.Operands)),
        Or or => Make.Or(Each(or.Operands)),
        If choice => Make.If(Rewrite(choice.Condition), Rewrite(choice.Then), Rewrite(choice.Else)),
        AtLeast atLeast => Make.Fold(new AtLeast(Rewrite(atLeast.Count), Each(atLeast.Conditions))),
        Loop loop => Make.Loop(loop.Kind, Move(loop.Index), Rewrite(loop.Body)),
        _ => expr,
    };

    private LoopIndex Move(LoopIndex index) =>
        index.HasConstantRange() ? index : moved[index] = new(index.Name, Rewrite(index.First), Rewrite(index.Last));

    private List<Expr> Each(IEnumerable<Expr> parts) => [.. parts.Select(Rewrite)];

    private List<Operand> Each(IEnumerable<Operand> parts) => [.. parts.Select(part => part with { Value = Rewrite(part.Value) })];
}
