using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>A guard, rate or new value as a tree, in which whatever reads no state is a number. A condition is 1 or 0.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Expression
{
    internal Expression(Operation operation, params Expression[] operands)
    {
        (Operation, Operands) = (operation, operands);
        ReadsState = operation is Operation.Variable or Operation.Working or Operation.Member or Operation.Opaque;
        foreach (var operand in operands)
        {
            ReadsState |= operand.ReadsState;
            IsOpen |= operand.IsOpen && operation != Operation.Copies;
        }
    }

    internal Operation Operation { get; }

    internal Expression[] Operands { get; }

    internal bool ReadsState { get; }

    /// <summary>Whether it reads a variable that stands for a class, other than through copies.</summary>
    internal bool IsOpen { get; init; }

    /// <summary>The value of a number. Some other operations keep a number here.</summary>
    internal double Value { get; init; }

    /// <summary>The slot of a variable, or of the one whose working units are meant. Some other operations keep a number here.</summary>
    internal int Slot { get; init; }

    /// <summary>What an opaque part reads, or the whole family of a member.</summary>
    internal Slots? Reads { get; init; }

    /// <summary>How a loop or copies join their values. It stays on what a loop is written out as.</summary>
    internal Operation Fold { get; init; }

    /// <summary>Whether a loop adds fractions, so that the order of its terms decides the last bit.</summary>
    internal bool AddsFractions { get; init; }

    internal MemberClass? Class { get; init; }

    internal Connection? Connection { get; init; }

    /// <summary>The code of an opaque part, whose value its operands then decide.</summary>
    internal Func<int[], double>? Function { get; init; }

    internal Caption? Caption { get; set; }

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

/// <summary>Interchangeable members of the families that share an index. One of them stands for all.</summary>
internal sealed class MemberClass(int count)
{
    public int Count => count;
}

/// <summary>A condition and its opposite in the model's own words, as formats whose holes are the values of indices.</summary>
internal sealed record Caption(string Holds, string Fails, Expression[] Holes);
