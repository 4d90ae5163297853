using Zva.CompilerServices;
using Zva.Shared;

namespace Zva.Chains;

/// <summary>
/// Encloses a command's rate and new values over all states, or over those in which one variable has a given value, by interval
/// arithmetic. One thread may use it.
/// </summary>
/// <param name="chain">The chain.</param>
/// <param name="pinned">Variables that have one value throughout.</param>
/// <remarks>
/// The compiler's intervals hold for all parameters and members. These are for one member, once the parameters are numbers.
/// </remarks>
internal sealed class RateBounds(Chain chain, IReadOnlyDictionary<int, int>? pinned = null)
{
    private static readonly Range Anything = new(double.NegativeInfinity, double.PositiveInfinity);

    private readonly Dictionary<Expression, Range> shared = [];

    /// <summary>The least and the greatest rate of a command. The least is 0 if it may be disabled.</summary>
    public Range Rate(int command, (int Variable, int Value)? given = null)
    {
        var text = chain.Texts[command];
        var (guard, rate) = (Of(text.Guard, given), Of(text.Rate, given));
        return guard.High == 0 ? new(0, 0) : new(guard.Low > 0 ? Math.Max(0, rate.Low) : 0, Math.Max(0, rate.High));
    }

    /// <summary>The values that a command may give a variable that it writes, when that has a given value.</summary>
    public Range Next(int command, int variable, int value)
    {
        var (_, _, _, _, writes, step) = chain.Commands[command];
        return step != 0
            ? new(value + step, value + step)
            : Of(chain.Texts[command].Values[Array.IndexOf(writes, variable)], (variable, value));
    }

    public Range Of(Expression expression) => Of(expression, null);

    /// <summary>The most that one term of a sum adds at a stroke. One that is linear in a variable comes a step at a time.</summary>
    public double LargestTerm(Expression sum) => Trees.Terms(sum).Where(term => term.ReadsState).Select(term =>
    {
        var (low, high) = Of(term);
        var own = (term.Scaled() ?? term).Opened();
        return own.Operation is Operation.Variable or Operation.Working && chain.Variables[own.Slot] is var variable
            ? (high - low) / Math.Max(1, (double)variable.High - variable.Low)
            : high;
    }).DefaultIfEmpty().Max();

    private static Range Hull(params ReadOnlySpan<double> values)
    {
        var hull = new Range(double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            hull = double.IsNaN(value) ? Anything : new(Math.Min(hull.Low, value), Math.Max(hull.High, value));
        }

        return hull;
    }

    private static Range Truth(bool isCertain, bool isPossible) => new(isCertain ? 1 : 0, isPossible ? 1 : 0);

    private static double Times(double x, double y) => x == 0 || y == 0 ? 0 : x * y;

    private static Range Unary(Operation operation, Range x) => operation switch
    {
        Operation.Negative => new(-x.High, -x.Low),
        Operation.Reciprocal => x.Low > 0 || x.High < 0 ? new(1 / x.High, 1 / x.Low)
            : x.Low == 0 && x.High > 0 ? new(1 / x.High, double.PositiveInfinity)
            : Anything,
        Operation.Abs => new(Math.Max(0, Math.Max(x.Low, -x.High)), Math.Max(-x.Low, x.High)),
        Operation.Floor => new(Math.Floor(x.Low), Math.Floor(x.High)),
        Operation.Ceil => new(Math.Ceiling(x.Low), Math.Ceiling(x.High)),
        Operation.Exp => new(Math.Exp(x.Low), Math.Exp(x.High)),
        Operation.Expm1 => new(Digits.Expm1(x.Low), Digits.Expm1(x.High)),
        Operation.Log1p => Hull(Digits.Log1p(Math.Max(-1, x.Low)), Digits.Log1p(x.High)),
        Operation.Complement => new(Digits.Complement(x.High), Digits.Complement(x.Low)),
        Operation.Log => Hull(Math.Log(Math.Max(0, x.Low)), Math.Log(x.High)),
        Operation.Sqrt => Hull(Math.Sqrt(Math.Max(0, x.Low)), Math.Sqrt(x.High)),
        Operation.Not => Truth(x.High == 0, x.Low <= 0),
        _ => x,
    };

    private static Range Binary(Operation operation, Range x, Range y) => operation switch
    {
        Operation.Sum => Hull(x.Low + y.Low, x.High + y.High),
        Operation.Product => Hull(Times(x.Low, y.Low), Times(x.Low, y.High), Times(x.High, y.Low), Times(x.High, y.High)),
        Operation.Min or Operation.And => new(Math.Min(x.Low, y.Low), Math.Min(x.High, y.High)),
        Operation.Max or Operation.Or => new(Math.Max(x.Low, y.Low), Math.Max(x.High, y.High)),
        Operation.Power when x.Low >= 0 =>
            Hull(Math.Pow(x.Low, y.Low), Math.Pow(x.Low, y.High), Math.Pow(x.High, y.Low), Math.Pow(x.High, y.High)),
        Operation.Equal => Truth(x.Low == x.High && x == y, x.Low <= y.High && y.Low <= x.High),
        Operation.Less => Truth(x.High < y.Low, x.Low < y.High),
        _ => Anything,
    };

    private Range Of(Expression expression, (int Variable, int Value)? given)
    {
        var operands = expression.Operands;
        switch (expression.Operation)
        {
            case Operation.Number:
                return Hull(expression.Value);
            case Operation.Variable or Operation.Working:
                var variable = chain.Variables[expression.Slot];
                var value = given?.Variable == expression.Slot ? Hull(given.Value.Value)
                    : pinned?.TryGetValue(expression.Slot, out int only) == true ? Hull(only)
                    : new(variable.Low, variable.High);
                return expression.Operation == Operation.Variable ? value : new(variable.High - value.High, variable.High - value.Low);
            case Operation.Opaque:
                return Anything;
            case Operation.Shared:
                // It may be a sum over a whole family, so it is enclosed once, over all states.
                return shared.TryGetValue(expression, out var known) ? known : shared[expression] = Of(operands[0], null);
            case Operation.If:
                var (condition, then, otherwise) = (Of(operands[0], given), Of(operands[1], given), Of(operands[2], given));
                return condition.Low > 0 ? then
                    : condition.High == 0 ? otherwise
                    : Hull(then.Low, then.High, otherwise.Low, otherwise.High);
            default:
                var result = Unary(expression.Operation, Of(operands[0], given));
                foreach (var operand in operands.AsSpan(1))
                {
                    result = Binary(expression.Operation, result, Of(operand, given));
                }

                return result;
        }
    }

    /// <summary>The numbers from <paramref name="Low"/> to <paramref name="High"/>.</summary>
    public readonly record struct Range(double Low, double High);
}
