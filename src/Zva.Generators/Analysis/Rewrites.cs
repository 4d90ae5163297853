using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Generators.Analysis;

/// <summary>Other ways to write an expression, which suit the generated code better.</summary>
internal static class Rewrites
{
    /// <summary>1 where a condition holds, and otherwise 0.</summary>
    public static Expr Indicator(Expr condition) => new If(condition, Make.One, Make.Zero, ExprType.Integer);

    /// <summary><c>initial</c> in terms of the variables.</summary>
    public static Expr AtStart(LoweredModel model) => Make.And(model.Variables.Select(Expr (family) =>
    {
        var same = new Comparison(Make.Member(family), Relation.Equal, family.Start);
        return family.Index is { } index ? new Loop(LoopKind.All, index, same, ExprType.Condition) : same;
    }));

    /// <summary><c>atleast</c> as a comparison of a sum.</summary>
    public static Comparison AsComparison(AtLeast atLeast) => new(
        new Sum([.. atLeast.Conditions.Select(condition => new Operand(Indicator(condition)))], ExprType.Integer),
        Relation.GreaterOrEqual,
        atLeast.Count);

    /// <summary>The comparison that holds where this one does not, unless a side is not a number.</summary>
    public static Comparison Opposite(Comparison test) => new(test.Left, test.Relation switch
    {
        Relation.Equal => Relation.NotEqual,
        Relation.NotEqual => Relation.Equal,
        Relation.Less => Relation.GreaterOrEqual,
        Relation.LessOrEqual => Relation.Greater,
        Relation.Greater => Relation.LessOrEqual,
        _ => Relation.Less,
    }, test.Right);

    /// <summary>
    /// A bound on the least or greatest of some integers as a bound on each: <c>min(a, b) &lt; 2</c> is <c>a &lt; 2 or b &lt; 2</c>.
    /// </summary>
    public static Expr? SplitExtreme(Comparison test)
    {
        bool onLeft = test.Left.ReadsState();
        var (side, bound) = onLeft ? (test.Left, test.Right) : (test.Right, test.Left);
        while (side is DefinitionRef read)
        {
            side = read.Definition.Body;
        }

        if (side is not Call { Function: Function.Min or Function.Max, Type: ExprType.Integer } call
            || bound.ReadsState() || test.Relation is Relation.Equal or Relation.NotEqual)
        {
            return null;
        }

        Expr[] each =
            [.. call.Arguments.Select(x => onLeft ? new Comparison(x, test.Relation, bound) : new Comparison(bound, test.Relation, x))];
        bool isUpperBound = (test.Relation is Relation.Less or Relation.LessOrEqual) == onLeft;
        return isUpperBound == (call.Function == Function.Min) ? new Or(each) : new And(each);
    }

    /// <summary>
    /// A rate with the factors that do not read the state gathered into one, so that they are multiplied once. That may change the last
    /// bit, so it is not for expressions that are compared or rounded.
    /// </summary>
    public static Expr GatherFactors(Expr rate)
    {
        static IEnumerable<Operand> Flattened(Operand factor) =>
            factor is { Inverse: false, Value: Product product } && product.ReadsState()
            ? product.Factors.SelectMany(Flattened)
            : [factor];

        if (rate is not Product || !rate.ReadsState())
        {
            return rate;
        }

        var factors = Flattened(new(rate)).ToLookup(factor => factor.Value.ReadsState());
        var varying = factors[true].ToList();
        if (factors[false].Any())
        {
            varying.Insert(varying[0].Inverse ? 0 : 1, new(ProductOf([.. factors[false]])));
        }

        return ProductOf(varying);
    }

    /// <summary>The product of any number of factors, of which the first too may be a divisor.</summary>
    public static Expr ProductOf(IReadOnlyList<Operand> factors) =>
        factors.Count == 0 ? Make.One
        : factors[0].Inverse ? new Product([new(Make.One), .. factors], ExprType.Real)
        : factors.Count == 1 ? factors[0].Value
        : new Product(factors, ExprType.Real);

    /// <summary>The one factor that reads the state, if there is just one and it is not a divisor.</summary>
    public static Expr? OnlyVaryingFactor(Product product) =>
        product.Factors.Where(factor => factor.Value.ReadsState()).ToList() is { Count: 1 } varying && !varying[0].Inverse
            ? varying[0].Value
            : null;
}
