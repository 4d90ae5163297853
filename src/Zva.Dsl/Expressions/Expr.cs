using Zva.Dsl.Syntax;
using Zva.Dsl.Text;

namespace Zva.Dsl.Expressions;

internal enum ExprType
{
    Condition,

    /// <summary>A whole number. Constants, parameters, indices and variables fit 32 bits, but arithmetic on them need not.</summary>
    Integer,

    Real,
}

/// <summary>A typed expression. Integers and reals mix freely, and whatever reads only constants is folded.</summary>
internal abstract record Expr(ExprType Type)
{
    /// <summary>How the model writes it, on one line. Null where the compiler made it up: see <see cref="Printer"/>.</summary>
    public string? Text { get; init; }

    /// <summary>Where the model writes it, if it has a <see cref="Text"/>.</summary>
    public SourceSpan Span { get; init; }

    /// <summary>While a model is bound: what its value no longer tells once it is rounded.</summary>
    public Accuracy Accuracy { get; init; } = Accuracy.Plain;
}

/// <summary>A finite number, or a condition as 1 or 0. Every whole number that fits 32 bits is an integer.</summary>
internal sealed record Constant(double Value, ExprType Type) : Expr(Type);

internal sealed record ParameterRef(ModelParameter Parameter) : Expr(Parameter.Type);

internal sealed record IndexRef(LoopIndex Index) : Expr(ExprType.Integer);

/// <summary>The value of a <c>var</c>, or the failed units of a component.</summary>
/// <param name="Family">The variable's family.</param>
/// <param name="Index">
/// The member as the model numbers it, or null if the family has no index. It reads loop indices only, and is in range for all their
/// values: one that relies on a guard, as <c>G(i + 1)</c> does under <c>i &lt; n</c>, is clamped.
/// </param>
internal sealed record VariableRef(VariableFamily Family, Expr? Index) : Expr(ExprType.Integer)
{
    /// <summary>The indices as they are written, if there are several. They only name the member.</summary>
    public IReadOnlyList<Expr>? Subscripts { get; init; }
}

/// <summary>A component's <c>.up</c>, which is <paramref name="Units"/> minus <paramref name="Failed"/>.</summary>
/// <param name="Failed">Its failed units.</param>
/// <param name="Units">The family's <see cref="VariableFamily.High"/> for this member.</param>
internal sealed record Working(VariableRef Failed, Expr Units) : Expr(ExprType.Integer);

internal sealed record DefinitionRef(Definition Definition) : Expr(Definition.Body.Type);

/// <summary>A term of a <see cref="Sum"/>, subtracted if inverse, or a factor of a <see cref="Product"/>, a divisor if inverse.</summary>
internal readonly record struct Operand(Expr Value, bool Inverse = false);

/// <summary>Terms, taken from left to right. Negation is a sum of one inverse term.</summary>
internal sealed record Sum(IReadOnlyList<Operand> Terms, ExprType Type) : Expr(Type);

/// <summary>Two or more factors, taken from left to right. The first is never a divisor, and division is real.</summary>
internal sealed record Product(IReadOnlyList<Operand> Factors, ExprType Type) : Expr(Type);

internal enum Function
{
    /// <summary>Of two or more arguments.</summary>
    Min,

    /// <summary>Of two or more arguments.</summary>
    Max,
    Abs,
    Floor,
    Ceil,
    Exp,
    Log,
    Sqrt,

    /// <summary>This and the next two are those of <see cref="Shared.Digits"/>. Only the compiler writes them.</summary>
    Expm1,
    Log1p,
    Complement,

    /// <summary>The first argument to the power of the second.</summary>
    Power,
}

internal sealed record Call(Function Function, IReadOnlyList<Expr> Arguments, ExprType Type) : Expr(Type);

/// <summary>A comparison of two numbers.</summary>
internal sealed record Comparison(Expr Left, Relation Relation, Expr Right) : Expr(ExprType.Condition);

internal sealed record Not(Expr Operand) : Expr(ExprType.Condition);

/// <summary>Two or more conditions. Evaluation stops at the first false one.</summary>
internal sealed record And(IReadOnlyList<Expr> Operands) : Expr(ExprType.Condition);

/// <summary>Two or more conditions. Evaluation stops at the first true one.</summary>
internal sealed record Or(IReadOnlyList<Expr> Operands) : Expr(ExprType.Condition);

/// <summary>A choice between two numbers or two conditions. Only the chosen one may be evaluated.</summary>
internal sealed record If(Expr Condition, Expr Then, Expr Else, ExprType Type) : Expr(Type)
{
    /// <summary>Whether the compiler made it up, and the first branch is what the model means.</summary>
    public bool IsSafeguard { get; init; }
}

internal sealed record AtLeast(Expr Count, IReadOnlyList<Expr> Conditions) : Expr(ExprType.Condition);

internal enum LoopKind
{
    Any,
    All,
    Count,
    Sum,

    /// <summary>The least value, or +∞ over an empty range. Only ε-orders use it.</summary>
    Min,
}

internal sealed record Loop(LoopKind Kind, LoopIndex Index, Expr Body, ExprType Type) : Expr(Type);

/// <summary>Whether two or more nodes, as positions in <see cref="LoweredModel.Nodes"/>, are joined by working links.</summary>
internal sealed record Connected(IReadOnlyList<int> Nodes) : Expr(ExprType.Condition);

/// <summary>Whether every variable has its starting value.</summary>
internal sealed record Initial() : Expr(ExprType.Condition);
