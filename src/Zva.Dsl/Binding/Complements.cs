using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Shared;

namespace Zva.Dsl.Binding;

/// <summary>
/// Builds arithmetic that keeps its digits near 1. A number that may be close to 1 carries its complement, and a subtraction from 1, a
/// large power or a logarithm uses that. So 1 - (1 - p)^n becomes -expm1(n log1p(-p)) wherever p is small.
/// </summary>
/// <param name="typical">Evaluates with the values that the parameters have.</param>
/// <param name="cancellations">Tells where a complement loses digits itself.</param>
internal sealed class Complements(Evaluator typical, Cancellations cancellations)
{
    /// <summary>Each level may triple the size of a complement. A <c>let</c> starts afresh.</summary>
    private const int MostNesting = 6;

    /// <summary>A power up to this one loses only a digit of its base.</summary>
    private const int SmallExponent = 16;

    /// <summary>A number that is written with more digits than a double holds.</summary>
    public static Expr Literal(Expr number, decimal? exact) => exact is { } digits and not 1 && Math.Abs((double)(1 - digits)) < Digits.Near
        ? With(number, () => Make.Number((double)(1 - digits)), () => true, isRounded: true, 0)
        : number;

    /// <summary>A reference to a <c>let</c>, whose complement is shared too.</summary>
    public static Expr Named(Expr read, Expr body, Func<Expr, Expr> share) => read with
    {
        Accuracy = body.Accuracy with
        {
            NearOne = Near(body) is { } near ? near with { Complement = new(() => share(Of(body))), Nesting = 0 } : null,
        },
    };

    /// <summary>A real parameter has the complement of its default for as long as it has that value.</summary>
    public static Expr Parameter(Expr read, Expr value, bool isGiven, Func<Expr, Expr> share)
    {
        var own = Make.Call(Function.Complement, read);
        var near = value is Constant { Value: var number } && !(Math.Abs(1 - number) < Digits.Near) ? null : Near(value);
        Expr Complement() => near is null ? own : share(Make.If(Make.Compare(read, Relation.Equal, value), Of(value), own));
        bool IsKept() => isGiven || value is Constant { Value: 1 } || near?.IsKept.Value == true;
        return With(read with { Accuracy = isGiven ? Accuracy.Plain : value.Accuracy }, Complement, IsKept, near?.IsRounded == true, 0);
    }

    /// <summary>1 minus a number.</summary>
    public static Expr Of(Expr number) => Near(number)?.Complement.Value ?? Make.Subtract(Make.One, number);

    /// <summary>The terms of a sum, with the first two as one if they are both near 1 and cancel.</summary>
    /// <returns>Also whether that keeps the digits of those two.</returns>
    public static (List<Operand> Terms, bool IsKept) Paired(IReadOnlyList<Operand> terms)
    {
        if (terms.Count < 2 || terms[0].Inverse == terms[1].Inverse || !terms.Take(2).All(term => MayBeOne(term.Value))
            || terms.Take(2).All(term => Near(term.Value) is null))
        {
            return ([.. terms], false);
        }

        var (plus, minus) = terms[1].Inverse ? (terms[0].Value, terms[1].Value) : (terms[1].Value, terms[0].Value);
        if (!IsOne(plus) && !IsOne(minus) && !(Near(plus)!.IsRounded && Near(minus)!.IsRounded))
        {
            return ([.. terms], false);
        }

        Expr[] both = [.. new[] { plus, minus }.Where(each => !IsOne(each))];
        var difference = Make.Subtract(Of(minus), Of(plus));
        var pair = both.Length == 1 ? difference : Safeguard(AreNear(both), difference, Make.Subtract(plus, minus));
        return ([new(pair with { Accuracy = Accuracy.Plain }), .. terms.Skip(2)], both.Length == 1 && AreKept(both));
    }

    /// <summary>A sum that has a term near 1 is that much away from 1, less the other terms.</summary>
    public Expr Sum(Expr sum, IReadOnlyList<Operand> terms)
    {
        int at = terms.ToList().FindIndex(term => !term.Inverse && (IsOne(term.Value) || Near(term.Value)?.IsRounded == true));
        if (at < 0 || terms.All(term => term.Value.Type != ExprType.Real))
        {
            return sum;
        }

        var near = Near(terms[at].Value);
        List<Operand> Rest() =>
            [new(Of(terms[at].Value)), .. terms.Where((_, i) => i != at).Select(term => term with { Inverse = !term.Inverse })];
        bool IsKept() => (near?.IsKept.Value ?? true) && !cancellations.Cancel(Rest());
        return With(sum, () => Make.Sum(Rest()), IsKept, isRounded: true, near?.Nesting ?? 0);
    }

    public Expr Product(IReadOnlyList<Operand> factors)
    {
        var product = Make.Product(factors);
        List<Operand> Logarithm() => [.. factors.Select(factor => factor with { Value = LogOf(factor.Value) })];
        return Exponential(product, Logarithm, [.. factors.Select(factor => factor.Value)]);
    }

    public Expr Power(Expr power, Expr number, Expr exponent)
    {
        Expr Logarithm() => Make.Multiply(exponent, LogOf(number));
        bool isSmall = exponent is Constant { Value: >= -SmallExponent and <= SmallExponent };
        if (Near(number) is { IsRounded: true, Nesting: < MostNesting } && !isSmall && Near(exponent) is not { Nesting: > 1 })
        {
            power = Safeguard(AreNear([number]), Make.Call(Function.Exp, Logarithm()), power);
        }

        return Exponential(power, () => [new(Logarithm())], [number]);
    }

    public Expr Call(Function function, Expr[] arguments) => (function, Make.Call(function, arguments)) switch
    {
        (Function.Exp, var power) => With(power, () => Minus(Make.Call(Function.Expm1, arguments)), () => true, isRounded: true, 0),
        (Function.Sqrt, var root) => Power(root, arguments[0], Make.Number(0.5)),
        (Function.Log, var log) when Near(arguments[0]) is { IsRounded: true } => Safeguard(AreNear(arguments), LogOf(arguments[0]), log),
        (_, var other) => other,
    };

    public Expr If(Expr condition, Expr then, Expr otherwise)
    {
        var choice = Make.If(condition, then, otherwise);
        NearOne[] near = [.. new[] { Near(then), Near(otherwise) }.OfType<NearOne>()];
        bool IsKept() => AreKept([typical.Evaluate(condition) == 0 ? otherwise : then]);
        return condition is Constant || near.Length == 0 ? choice : With(
            choice, () => Make.If(condition, Of(then), Of(otherwise)), IsKept, near.Any(each => each.IsRounded), near.Max(each => each.Nesting));
    }

    private static NearOne? Near(Expr number) => number.Accuracy.NearOne;

    private static bool IsOne(Expr number) => number is Constant { Value: 1 } && Near(number) is null;

    private static bool MayBeOne(Expr number) => IsOne(number) || Near(number) is not null;

    private static bool AreKept(Expr[] numbers) => numbers.All(number => IsOne(number) || Near(number)?.IsKept.Value == true);

    private static Expr Minus(Expr number) => Make.Sum([new(number, Inverse: true)]);

    private static Expr LogOf(Expr number) => Make.Call(Function.Log1p, Minus(Of(number)));

    private static Expr AreNear(Expr[] numbers) =>
        Make.And(numbers.Select(number => Make.Compare(Make.Call(Function.Abs, Of(number)), Relation.Less, Make.Number(Digits.Near))));

    private static Expr Safeguard(Expr isNear, Expr stable, Expr plain) =>
        Make.If(isNear, stable, plain) is var choice && isNear is not Constant ? (If)choice with { IsSafeguard = true } : choice;

    private static Expr With(Expr number, Func<Expr> complement, Func<bool> isKept, bool isRounded, int nesting)
    {
        // A number that is not finite must stay in the expression, to be reported.
        NearOne? near = nesting > MostNesting || Make.IsNotFinite(number) ? null : new(new(complement), new(isKept), isRounded, nesting);
        if (number is Constant && near is not null)
        {
            // No limit bounds a chain of constants, so each is settled before the next can wait on it.
            _ = (near.Complement.Value, near.IsKept.Value);
        }

        return number with { Accuracy = number.Accuracy with { NearOne = near } };
    }

    /// <summary>A product or a power, whose logarithm keeps its digits if some numbers are all near 1.</summary>
    private Expr Exponential(Expr number, Func<List<Operand>> logarithm, Expr[] parts)
    {
        if (!parts.All(MayBeOne) || parts.All(IsOne))
        {
            return number;
        }

        Expr Complement() =>
            Safeguard(AreNear(parts), Minus(Make.Call(Function.Expm1, Make.Sum(logarithm()))), Make.Subtract(Make.One, number));
        bool IsKept() => AreKept(parts) && typical.Evaluate(AreNear(parts)) != 0 && !cancellations.Cancel(logarithm());
        bool isRounded = parts.Any(part => Near(part)?.IsRounded == true);
        return With(number, Complement, IsKept, isRounded, 1 + parts.Max(part => Near(part)?.Nesting ?? 0));
    }
}
