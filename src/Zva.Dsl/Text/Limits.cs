namespace Zva.Dsl.Text;

/// <summary>The sizes past which a model is refused, so that no text can exhaust the stack, the memory or the user's patience.</summary>
internal static class Limits
{
    public const int Characters = 2_000_000;

    public const int NameLength = 200;

    /// <summary>Parentheses, calls, exponents and conditionals inside one another.</summary>
    public const int Nesting = 100;

    /// <summary>The height of an expression, through the definitions and defaults that it reads.</summary>
    public const int Depth = 500;

    /// <summary>The members of one family, and the steps of one loop.</summary>
    public const int Members = 1_000_000;

    public const int Variables = 10_000_000;

    public const int Commands = 20_000_000;

    /// <summary>The size of a unit count, a crew, an index or a variable's bound, such that the sum of two still fits 32 bits.</summary>
    public const int Magnitude = 1_000_000_000;

    /// <summary>The operations in one expression, with its loops written out, and each definition once.</summary>
    public const int Operations = 50_000_000;

    /// <summary>The operations that the compiler itself evaluates, over a whole model.</summary>
    public const int Evaluation = 50_000_000;

    /// <summary>The operations in an export, where every family, loop and path is written out.</summary>
    public const int ExportedOperations = 2_000_000;

    public const int Errors = 100;
}
