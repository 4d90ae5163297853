using System.Buffers;
using Zva.Shared;

namespace Zva.CompilerServices;

/// <summary>
/// Evaluates expressions in a state, and each <c>let</c> once. A thread has one, so finish with one state before the next.
/// </summary>
internal sealed class TreeEvaluator
{
    [ThreadStatic]
    private static TreeEvaluator? own;

    private (long Stamp, double Value)[] shared = [];
    private int[] indices = [];
    private int[] state = [];
    private bool hasDerived;
    private long stamp;

    /// <summary>This thread's evaluator, in a state whose derived slots may be filled.</summary>
    public static TreeEvaluator In(int[] state, bool hasDerived = false)
    {
        var evaluator = own ??= new();
        (evaluator.state, evaluator.hasDerived) = (state, hasDerived);
        evaluator.stamp++;
        return evaluator;
    }

    public static double Value(Expression part, int[] state) => In(state).Of(part);

    /// <summary>One step of an operation on two or more numbers.</summary>
    public static double Apply(Operation operation, double x, double y) => operation switch
    {
        Operation.Sum => x + y,
        Operation.Product => x * y,
        Operation.Min or Operation.And => Math.Min(x, y),
        Operation.Max or Operation.Or => Math.Max(x, y),
        Operation.Equal => x == y ? 1 : 0,
        Operation.Less => x < y ? 1 : 0,
        Operation.AtMost => x <= y ? 1 : 0,
        _ => Math.Pow(x + 0.0, y),
    };

    /// <summary>Gives an index a value, which it keeps from state to state, and returns the one that it had.</summary>
    public int Set(int index, int value)
    {
        if (index >= indices.Length)
        {
            Array.Resize(ref indices, (2 * index) + 8);
        }

        (indices[index], value) = (value, indices[index]);
        return value;
    }

    public double Of(Expression part) => part.Operation switch
    {
        Operation.Number => part.Value,
        Operation.Variable => state[part.Slot],
        _ => Compound(part, part.Operands),
    };

    private double Compound(Expression part, Expression[] operands)
    {
        switch (part.Operation)
        {
            case Operation.Working:
                return operands.Length == 0 ? part.Value - state[part.Slot] : Of(operands[1]) - Of(operands[0]);
            case Operation.Less:
                return Of(operands[0]) < Of(operands[1]) ? 1 : 0;
            case Operation.Equal:
                return Of(operands[0]) == Of(operands[1]) ? 1 : 0;
            case Operation.And or Operation.Or:
                double decisive = part.Operation == Operation.Or ? 1 : 0;
                foreach (var operand in operands)
                {
                    if (Of(operand) == decisive)
                    {
                        return decisive;
                    }
                }

                return 1 - decisive;
            case Operation.Sum:
                double sum = 0;
                foreach (var term in operands)
                {
                    sum += Of(term);
                }

                return sum;
            case Operation.Product:
                double product = 1;
                foreach (var factor in operands)
                {
                    // Adding 0 drops the sign of a zero, which the whole numbers in a model's code do not have.
                    product = factor.Operation == Operation.Reciprocal ? product / (Of(factor.Operands[0]) + 0.0) : product * Of(factor);
                }

                return product;
            case Operation.If:
                return Of(operands[Of(operands[0]) != 0 ? 1 : 2]);
            case Operation.Shared:
                return hasDerived && part.Value >= 0 ? state[(int)part.Value] : Shared(part);
            case Operation.Power when operands[1].Is(2) || operands[1].Is(3):
                double root = Of(operands[0]);
                return operands[1].Is(2) ? root * root : root * root * root;
            case Operation.Min or Operation.Max or Operation.AtMost or Operation.Power:
                double value = Of(operands[0]);
                for (int i = 1; i < operands.Length; i++)
                {
                    value = Apply(part.Operation, value, Of(operands[i]));
                }

                return value;
            case Operation.Index:
                return indices[part.Slot];
            case Operation.Member:
                return state[part.Slot + (int)Of(operands[0])];
            case Operation.Loop:
                return Loop(part);
            case Operation.Copies:
                // This is its value where all the members are in one state, as they are at the start.
                return Of(operands[0]) * (part.Fold == Operation.Sum ? part.Class!.Count : 1);
            case Operation.Connected:
                return Connected(part);
            case Operation.Opaque:
                return part.Function!(state);
            default:
                return Unary(part.Operation, Of(operands[0]));
        }
    }

    private static double Unary(Operation operation, double x) => operation switch
    {
        Operation.Not => 1 - x,
        Operation.Negative => 0 - x,
        Operation.Reciprocal => 1 / x,
        Operation.Abs => Math.Abs(x),
        Operation.Floor => Math.Floor(x),
        Operation.Ceil => Math.Ceiling(x),
        Operation.Exp => Math.Exp(x),
        Operation.Log => Math.Log(x),
        Operation.Sqrt => Math.Sqrt(x),
        Operation.Expm1 => Digits.Expm1(x),
        Operation.Log1p => Digits.Log1p(x),
        Operation.Complement => Digits.Complement(x),
        _ => x,
    };

    private double Shared(Expression part)
    {
        if (part.Slot >= shared.Length)
        {
            Array.Resize(ref shared, (2 * part.Slot) + 8);
        }

        if (shared[part.Slot].Stamp != stamp)
        {
            double value = Of(part.Operands[0]);
            shared[part.Slot] = (stamp, value);
        }

        return shared[part.Slot].Value;
    }

    private double Loop(Expression loop)
    {
        int outer = Set(loop.Slot, 0);
        double start = loop.Fold switch { Operation.And => 1, Operation.Min => double.PositiveInfinity, _ => 0 }, total = start;
        bool stopsEarly = loop.Fold is Operation.And or Operation.Or;
        for (double i = Of(loop.Operands[0]), last = Of(loop.Operands[1]); i <= last && !(stopsEarly && total != start); i++)
        {
            Set(loop.Slot, (int)i);
            total = Apply(loop.Fold, total, Of(loop.Operands[2]));
        }

        Set(loop.Slot, outer);
        return total;
    }

    private double Connected(Expression part)
    {
        int[] failed = ArrayPool<int>.Shared.Rent(part.Operands.Length);
        for (int link = 0; link < part.Operands.Length; link++)
        {
            failed[link] = (int)Of(part.Operands[link]);
        }

        bool holds = part.Connection!.Holds(failed);
        ArrayPool<int>.Shared.Return(failed);
        return holds ? 1 : 0;
    }
}
