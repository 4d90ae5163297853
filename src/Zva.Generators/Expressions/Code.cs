namespace Zva.Generators.Expressions;

/// <summary>How tightly a C# expression binds, from the loosest.</summary>
internal enum Precedence
{
    Conditional,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Unary,
    Primary,
}

/// <summary>A number is an <see cref="Int"/> only where no value of it can overflow. Every other number is a double.</summary>
internal enum CodeType
{
    Bool,
    Int,
    Double,
}

/// <summary>A C# expression.</summary>
internal readonly record struct Code(string Text, CodeType Type, Precedence Precedence = Precedence.Primary)
{
    public string TypeName => Type switch
    {
        CodeType.Bool => "bool",
        CodeType.Int => "int",
        _ => "double",
    };

    /// <summary>The text, in parentheses if it binds more loosely than its place allows.</summary>
    public string Within(Precedence place) => Precedence < place ? $"({Text})" : Text;

    public Code AsDouble() => Type != CodeType.Int ? this
        : Text.TrimStart('-').All(c => c is >= '0' and <= '9') ? this with { Text = Text + ".0", Type = CodeType.Double }
        : new($"(double){Within(Precedence.Unary)}", CodeType.Double, Precedence.Unary);

    /// <summary>A whole number as an int. The caller knows from elsewhere that it fits.</summary>
    public Code AsInt() => Type == CodeType.Int ? this : new($"unchecked((int){Within(Precedence.Unary)})", CodeType.Int);

    public Code Negated() => new($"!{Within(Precedence.Primary)}", CodeType.Bool, Precedence.Unary);

    public override string ToString() => Text;
}
