using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>A guard, rate or new value as a tree, in which whatever reads no state is a number. A condition is 1 or 0.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Expression
{
    private Expression(Operation operation, params Expression[] operands) => (Operation, Operands) = (operation, operands);

    internal Operation Operation { get; }

    internal Expression[] Operands { get; }

    /// <summary>The value of a number.</summary>
    internal double Value { get; private init; }

    /// <summary>The slot of a variable, or of the one whose working units are meant.</summary>
    internal int Slot { get; private init; }

    /// <summary>What an opaque part reads.</summary>
    internal Slots? Reads { get; private init; }

    /// <summary>A number.</summary>
    public static Expression Number(double value) => new(Operation.Number) { Value = value };

    /// <summary>The value of a variable.</summary>
    public static Expression Variable(int slot) => new(Operation.Variable) { Slot = slot };

    /// <summary>A part that is not taken apart. Two are the same function if they have the same identity.</summary>
    /// <param name="reads">The variables that it may read.</param>
    /// <param name="identity">A number for its place in the text, and the values of the indices that it reads.</param>
    public static Expression Opaque(Slots reads, params double[] identity) =>
        new(Operation.Opaque, Array.ConvertAll(identity, Number)) { Reads = reads };

    /// <summary>An operation, without the operands that numbers make irrelevant.</summary>
    /// <param name="operation">
    /// An operator, keyword or function of the language, or <c>power</c>. <c>-</c> and <c>/</c> take one operand, and invert it.
    /// <c>up</c> gives a variable's working units, and <c>let</c> marks a part that several others may share.
    /// </param>
    /// <param name="operands">Its operands.</param>
    public static Expression Of(string operation, params Expression[] operands) => operation switch
    {
        "up" => new(Operation.Working) { Slot = operands[0].Slot },
        "let" => new(Operation.Shared, operands),
        "+" => Join(Operation.Sum, 0, operands),
        "*" => Join(Operation.Product, 1, operands),
        "and" => Array.Find(operands, operand => operand.Is(0)) ?? Join(Operation.And, 1, operands),
        "or" => Array.Find(operands, operand => operand.Is(1)) ?? Join(Operation.Or, 0, operands),
        "if" => operands[0].Is(1) ? operands[1] : operands[0].Is(0) ? operands[2] : new(Operation.If, operands),
        "-" => operands[0].Operation == Operation.Number ? Number(-operands[0].Value) : new(Operation.Negative, operands),
        "/" => operands[0].Operation == Operation.Number ? Number(1 / operands[0].Value) : new(Operation.Reciprocal, operands),
        "not" => new(Operation.Not, operands),
        "==" => new(Operation.Equal, operands),
        "!=" => Of("not", Of("==", operands)),
        "<" => new(Operation.Less, operands),
        ">" => new(Operation.Less, operands[1], operands[0]),
        "<=" => Of("not", Of(">", operands)),
        ">=" => Of("not", Of("<", operands)),
        _ => new(Enum.Parse<Operation>(operation, ignoreCase: true), operands),
    };

    internal bool Is(double number) => Operation == Operation.Number && Value == number;

    /// <summary>An associative operation, flattened, with its numbers gathered into a first operand.</summary>
    private static Expression Join(Operation operation, double neutral, Expression[] operands)
    {
        double number = neutral;
        var rest = new List<Expression>(operands.Length);
        foreach (var operand in operands)
        {
            foreach (var part in operand.Operation == operation ? operand.Operands : [operand])
            {
                if (part.Operation == Operation.Number)
                {
                    number = operation == Operation.Product ? number * part.Value
                        : operation == Operation.Sum ? number + part.Value
                        : number;
                }
                else
                {
                    rest.Add(part);
                }
            }
        }

        return rest.Count == 0 || (operation == Operation.Product && number == 0) ? Number(number)
            : number != neutral ? new(operation, [Number(number), .. rest])
            : rest.Count == 1 ? rest[0]
            : new(operation, [.. rest]);
    }
}

internal enum Operation
{
    Number,
    Variable,
    Working,
    Opaque,
    Shared,
    Sum,
    Negative,
    Product,
    Reciprocal,
    Min,
    Max,
    Abs,
    Floor,
    Ceil,
    Exp,
    Log,
    Sqrt,
    Power,
    Equal,
    Less,
    Not,
    And,
    Or,
    If,
}
