namespace Zva.CompilerServices;

/// <summary>What an <see cref="Expression"/> does with its operands. Sums and products are taken from left to right.</summary>
internal enum Operation
{
    Number,
    Variable,

    /// <summary>The value minus the variable in the slot. In a table, its second operand minus its first, which is a member.</summary>
    Working,
    Opaque,

    /// <summary>A <c>let</c>, which reads no index. The slot is its number, and the value its derived slot, or -1.</summary>
    Shared,
    Sum,
    Negative,
    Product,

    /// <summary>A divisor in a product.</summary>
    Reciprocal,
    Min,
    Max,
    Abs,
    Floor,
    Ceil,
    Exp,
    Log,
    Sqrt,
    Expm1,
    Log1p,
    Complement,
    Power,
    Equal,
    Less,
    Not,
    And,
    Or,
    If,
    AtMost,

    /// <summary>Each operand is the condition that one link of the <see cref="Connection"/> is failed.</summary>
    Connected,

    /// <summary>Its operand is the condition that every variable has its starting value.</summary>
    Initial,

    /// <summary>The index whose number is in the slot.</summary>
    Index,

    /// <summary>The variable whose slot is the operand plus the slot. The value is the number of its family.</summary>
    Member,

    /// <summary>Gives the index in the slot each value from a first to a last, for a body. The value bounds the steps.</summary>
    Loop,

    /// <summary>Joins the values that its operand has for each member of a class.</summary>
    Copies,
}
