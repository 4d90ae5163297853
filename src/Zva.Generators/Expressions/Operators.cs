using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Generators.Writing;

namespace Zva.Generators.Expressions;

/// <summary>The language's arithmetic in C#: ints while the bounds show that nothing overflows, and doubles from there on.</summary>
internal static class Operators
{
    public static Code Literal(Constant constant)
    {
        var precedence = constant.Value < 0 ? Precedence.Unary : Precedence.Primary;
        return constant.Type switch
        {
            ExprType.Condition => new(CSharp.Bool(constant.Value != 0), CodeType.Bool),
            ExprType.Integer => new(CSharp.Integer((long)constant.Value), CodeType.Int, precedence),
            _ => new(CSharp.Double(constant.Value), CodeType.Double, precedence),
        };
    }

    public static Code Sum(IReadOnlyList<Operand> terms, Func<Expr, Code> write)
    {
        var (total, bounds) = (write(terms[0].Value), terms[0].Value.Bounds());
        if (terms[0].Inverse)
        {
            total = bounds.FitsInt ? total : total.AsDouble();
            (total, bounds) = (new($"-{total.Within(Precedence.Primary)}", total.Type, Precedence.Unary), -bounds);
        }

        foreach (var (value, isSubtracted) in terms.Skip(1))
        {
            bounds += isSubtracted ? -value.Bounds() : value.Bounds();
            total = Binary(total, isSubtracted ? "-" : "+", write(value), Precedence.Sum, bounds.FitsInt);
        }

        return total;
    }

    public static Code Product(IReadOnlyList<Operand> factors, Func<Expr, Code> write)
    {
        var (total, bounds) = (write(factors[0].Value), factors[0].Value.Bounds());
        foreach (var (value, isDivisor) in factors.Skip(1))
        {
            bounds *= value.Bounds();
            var factor = isDivisor ? Unsigned(value, write(value)) : write(value);
            total = Binary(total, isDivisor ? "/" : "*", factor, Precedence.Product, !isDivisor && bounds.FitsInt);
        }

        return total;
    }

    public static Code Call(Call call, Func<Expr, Code> write)
    {
        var first = write(call.Arguments[0]);
        switch (call.Function)
        {
            case Function.Min or Function.Max:
                return Extreme(call.Function, [first, .. call.Arguments.Skip(1).Select(write)]);
            case Function.Abs:
                first = call.Bounds().FitsInt ? first : first.AsDouble();
                return new($"Math.Abs({first})", first.Type);
            case Function.Floor or Function.Ceil:
                return first.Type == CodeType.Int
                    ? first
                    : new($"Math.{(call.Function == Function.Ceil ? "Ceiling" : "Floor")}({first})", CodeType.Double);
            case Function.Power:
                return new((call.Arguments[1] as Constant)?.Value switch
                {
                    2 => $"Arithmetic.Square({first})",
                    3 => $"Arithmetic.Cube({first})",
                    _ => $"Math.Pow({Unsigned(call.Arguments[0], first)}, {write(call.Arguments[1])})",
                }, CodeType.Double);
            case Function.Expm1 or Function.Log1p or Function.Complement:
                return new($"Arithmetic.{call.Function}({first})", CodeType.Double);
            default:
                return new($"Math.{call.Function}({first})", CodeType.Double);
        }
    }

    public static Code Compare(Code left, Relation relation, Code right) =>
        new($"{left.Within(Precedence.Sum)} {Printer.Symbol(relation)} {right.Within(Precedence.Sum)}", CodeType.Bool, Precedence.Comparison);

    /// <summary>Conditions joined by <c>&amp;&amp;</c> or <c>||</c>. One inside the other gets parentheses, for the reader.</summary>
    public static Code Logic(Precedence kind, IEnumerable<Code> operands) => new(
        string.Join(
            kind == Precedence.And ? " && " : " || ", operands.Select(x => x.Precedence == kind ? x.Text : x.Within(Precedence.Comparison))),
        CodeType.Bool,
        kind);

    public static Code Choose(Code condition, Code then, Code otherwise) => new(
        $"{condition.Within(Precedence.Or)} ? {then.Within(Precedence.Or)} : {otherwise}",
        then.Type == otherwise.Type ? then.Type : CodeType.Double,
        Precedence.Conditional);

    /// <summary>Drops the sign of a zero, so that dividing by it gives the same in an int, in a double and in the table.</summary>
    private static Code Unsigned(Expr number, Code code) =>
        code.Type == CodeType.Double && number.ReadsState() && number.Bounds() is { Low: < 0, High: >= 0 }
            ? new($"{code.Within(Precedence.Sum)} + 0.0", CodeType.Double, Precedence.Sum)
            : code;

    private static Code Binary(Code left, string symbol, Code right, Precedence precedence, bool mayStayInt)
    {
        bool areInts = left.Type == CodeType.Int && right.Type == CodeType.Int;
        left = areInts && !mayStayInt ? left.AsDouble() : left;
        return new(
            $"{left.Within(precedence)} {symbol} {right.Within(precedence + 1)}",
            areInts && mayStayInt ? CodeType.Int : CodeType.Double,
            precedence);
    }

    /// <summary>A balanced tree of calls, so that a long list does not nest deeply.</summary>
    private static Code Extreme(Function function, Code[] arguments)
    {
        if (arguments.Length == 1)
        {
            return arguments[0];
        }

        int half = arguments.Length / 2;
        var (left, right) = (Extreme(function, [.. arguments.Take(half)]), Extreme(function, [.. arguments.Skip(half)]));
        return new($"Math.{function}({left}, {right})", left.Type == right.Type ? left.Type : CodeType.Double);
    }
}
