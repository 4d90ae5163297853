using System.Globalization;
using Zva.Dsl.Text;

namespace Zva.Compiler.Import;

/// <summary>How tightly an expression of the language binds, from the loosest.</summary>
internal enum Binding
{
    If,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// <summary>
/// An expression of the language, which gets parentheses only where it needs them. Arithmetic leaves out what 0 and 1 do not change.
/// </summary>
internal sealed record Term(string Text, Binding Binding = Binding.Atom, bool IsCondition = false)
{
    public static Term Zero { get; } = new("0");

    public static Term One { get; } = new("1");

    /// <summary>The text of its negation, if that is to be written without <c>not</c>.</summary>
    public string? Opposite { get; init; }

    /// <summary>Its value, if it is a plain number.</summary>
    public double? Value => double.TryParse(Text, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    /// <summary>Open-PSA takes a condition for 1 or 0.</summary>
    public Term AsNumber => IsCondition ? If(this, One, Zero) : this;

    public Term AsCondition => IsCondition ? this : Compare(this, "!=", Zero);

    public static implicit operator Term(double value) =>
        new(Numeral.Of(value).Replace("e-0", "e-", StringComparison.Ordinal), value < 0 ? Binding.Sign : Binding.Atom);

    public static Term operator +(Term a, Term b) => a == Zero ? b : b == Zero ? a : Infix(a, "+", b, Binding.Sum);

    public static Term operator -(Term a, Term b) => b == Zero ? a : Infix(a, "-", b, Binding.Sum);

    public static Term operator *(Term a, Term b) => a == One ? b : b == One ? a : Infix(a, "*", b, Binding.Product);

    public static Term operator /(Term a, Term b) => b == One ? a : Infix(a, "/", b, Binding.Product);

    public static Term operator -(Term a) => new($"-{a.Within(Binding.Power)}", Binding.Sign);

    public static Term operator !(Term a) =>
        a.Opposite is null ? new($"not {a.Within(Binding.Atom)}", Binding.Not, true) : a with { Text = a.Opposite, Opposite = a.Text };

    public static Term Power(Term a, Term b) => new($"{a.Within(Binding.Atom)}^{b.Within(Binding.Atom)}", Binding.Power);

    public static Term Compare(Term a, string relation, Term b) =>
        new($"{a.Within(Binding.Sum)} {relation} {b.Within(Binding.Sum)}", Binding.Comparison, true);

    public static Term Any(params Term[] all) => Join(" or ", Binding.Or, all);

    public static Term All(params Term[] all) => Join(" and ", Binding.And, all);

    public static Term If(Term condition, Term then, Term otherwise) =>
        new($"if {condition.Within(Binding.Or)} then {then.Within(Binding.Or)} else {otherwise}", Binding.If);

    public static Term Call(string function, params Term[] arguments) =>
        new($"{function}({string.Join(", ", arguments.Select(argument => argument.Text))})", Binding.Atom, function == "atleast");

    /// <summary>The condition that a component of one unit has failed.</summary>
    public static Term Failed(string component) => new($"{component}.failed == 1", Binding.Comparison, true);

    public override string ToString() => Text;

    private static Term Infix(Term a, string sign, Term b, Binding binding) =>
        new($"{a.Within(binding)} {sign} {b.Within(binding + 1)}", binding);

    private static Term Join(string word, Binding binding, Term[] all) =>
        all is [var only] ? only : new(string.Join(word, all.Select(part => part.Within(Binding.Not))), binding, true);

    private string Within(Binding least) => Binding < least ? $"({Text})" : Text;
}
