using System.Runtime.CompilerServices;
using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

/// <summary>Bounds an expression over every state, index and choice of parameters, without enumerating them.</summary>
/// <param name="unknownBound">The size to assume for a variable whose range depends on a parameter.</param>
internal sealed class Intervals(double unknownBound)
{
    private const double IntMagnitude = -(double)int.MinValue;

    private readonly ConditionalWeakTable<Expr, StrongBox<Interval>> known = new();

    /// <summary>The bounds that hold for all parameters that a model accepts.</summary>
    public static Intervals Sure { get; } = new(Limits.Magnitude);

    public Interval Of(Expr expr) => expr switch
    {
        Constant constant => Interval.Of(constant.Value),
        { Type: ExprType.Condition } => new(0, 1),
        _ => known.GetValue(expr, _ => new(Find(expr))).Value,
    };

    /// <summary>An upper bound on the length of a range. It sees that <c>i - 1..i + 1</c> is short, whatever i is.</summary>
    public double MostTrips(LoopIndex index)
    {
        double length = Linear(index.First) is { } first && Linear(index.Last) is { } last
            && Equals(first.Index, last.Index) && first.Slope == last.Slope
            ? last.Offset - first.Offset
            : Of(index.Last).High - Of(index.First).Low;
        return Math.Max(0, length + 1);
    }

    /// <summary>The expression as slope × index + offset, if it has that form. The text of a call may stand for the index.</summary>
    private static (object? Index, double Slope, double Offset)? Linear(Expr expr)
    {
        switch (expr)
        {
            case Constant constant:
                return (null, 0, constant.Value);
            case IndexRef read:
                return (read.Index, 1, 0);
            case Call { Text: { } text }:
                return (text, 1, 0);
            case Product { Factors: { Count: 2 } factors } when !factors[1].Inverse
                && Linear(factors[0].Value) is { } a && Linear(factors[1].Value) is { } b && (a.Index is null || b.Index is null):
                return (a.Index ?? b.Index, (a.Slope * b.Offset) + (b.Slope * a.Offset), a.Offset * b.Offset);
            case Sum sum:
                (object? Index, double Slope, double Offset) total = default;
                foreach (var term in sum.Terms)
                {
                    if (Linear(term.Value) is not { } part
                        || (part.Index is not null && total.Index is not null && !part.Index.Equals(total.Index)))
                    {
                        return null;
                    }

                    int sign = term.Inverse ? -1 : 1;
                    total = (total.Index ?? part.Index, total.Slope + (sign * part.Slope), total.Offset + (sign * part.Offset));
                }

                return total;
            default:
                return null;
        }
    }

    private Interval Find(Expr expr) => expr switch
    {
        ParameterRef { Type: ExprType.Integer } => Interval.Everything.Within(IntMagnitude),
        IndexRef { Index: var index } => new Interval(Of(index.First).Low, Of(index.Last).High).Within(IntMagnitude),
        VariableRef { Family: var family } => new(OfEnd(family.Low).Low, OfEnd(family.High).High),
        Working working => Of(working.Failed),
        DefinitionRef { Definition: var definition } =>
            definition.IsDerived ? Of(definition.Body).Within(IntMagnitude) : Of(definition.Body),
        Sum sum => sum.Terms.Aggregate(Interval.Of(0), (total, term) => total + (term.Inverse ? -Of(term.Value) : Of(term.Value))),
        Product product => product.Factors.Aggregate(Interval.Of(1), Multiply),
        Call call => Find(call),
        If choice => Of(choice.Then).Union(Of(choice.Else)),
        Loop { Kind: LoopKind.Count or LoopKind.Sum } loop => Of(loop.Body) * new Interval(0, MostTrips(loop.Index)),
        _ => Interval.Everything,
    };

    private Interval OfEnd(Expr end) => Of(end).Within(end.ReadsParameters() ? unknownBound : Limits.Magnitude);

    /// <summary>It divides where it can, so that the bounds round as the value does.</summary>
    private Interval Multiply(Interval total, Operand factor) => Of(factor.Value) switch
    {
        var next when !factor.Inverse => total * next,
        var next when next.Low > 0 || next.High < 0 => total.With(next, (x, y) => double.IsInfinity(y) ? 0 : x / y),
        var next => total * (next.Low == 0 ? Interval.NonNegative : Interval.Everything),
    };

    private Interval Find(Call call)
    {
        var first = Of(call.Arguments[0]);
        double Apply(double x, double y) => Evaluator.Apply(call.Function, x, y);
        return call.Function switch
        {
            Function.Min or Function.Max => call.Arguments.Skip(1).Aggregate(first, (total, next) => total.With(Of(next), Apply)),
            Function.Power => first.Low >= 0 ? first.With(Of(call.Arguments[1]), Apply) : Interval.Everything,
            Function.Abs when first.Low < 0 => new(0, Math.Max(-first.Low, first.High)),
            Function.Sqrt when first.Low < 0 => Interval.NonNegative,
            _ => first.With(default, Apply),
        };
    }
}
