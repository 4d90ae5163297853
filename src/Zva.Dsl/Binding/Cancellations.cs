using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Follows the error of a subtraction of nearly equal numbers, for as long as it is most of a value's digits.</summary>
/// <param name="typical">Evaluates with the values that the parameters have, every variable at 1, and every index at its first value.</param>
internal sealed class Cancellations(Evaluator typical)
{
    private const double Rounding = 1.2e-16;

    /// <summary>Half the digits of a double.</summary>
    private const double Half = 1e-8;

    /// <summary>Whether some terms add up to far less than the largest of them.</summary>
    public bool Cancel(IReadOnlyList<Operand> terms) =>
        Values(terms.Select(term => term.Value)) is { } values && Total(terms, values) < Half * values.Max(Math.Abs);

    /// <summary>A sum, with the loss that it causes itself, if any.</summary>
    /// <param name="sum">The sum.</param>
    /// <param name="written">Its terms.</param>
    /// <param name="terms">The same, with one for a pair whose difference is known to keep its digits.</param>
    /// <param name="syntax">Its place.</param>
    public Expr OfSum(Expr sum, IReadOnlyList<Operand> written, IReadOnlyList<Operand> terms, Node syntax)
    {
        if (written.Count < 2 || written.All(term => term.Value.Type != ExprType.Real && !term.Value.Accuracy.Absorbs)
            || (sum.ReadsState() && !written.Any(term => term.Inverse))
            || Values(terms.Select(term => term.Value)) is not { } values)
        {
            return sum;
        }

        double total = Total(terms, values), largest = values.Max(Math.Abs);
        bool absorbs = Absorb(values) || (terms.Count < written.Count && Absorb(Values(written.Select(term => term.Value)) ?? values));

        // Equal terms may well be meant to cancel, and whole numbers do so exactly.
        bool isLost = total < Half * largest
            && (total == 0 ? Absorb(values) || terms.Any(term => term.Value.Accuracy.Absorbs) : values.Any(value => value != Math.Floor(value)));
        var accuracy = sum.Accuracy with { Absorbs = sum.Accuracy.Absorbs || absorbs };
        return sum with { Accuracy = isLost ? accuracy with { Loss = new(syntax.Text, syntax.Span, Rounding * largest) } : accuracy };
    }

    /// <summary>A result, with the losses of its operands if they still matter.</summary>
    /// <param name="result">The result.</param>
    /// <param name="operands">Its operands.</param>
    /// <param name="build">Makes the same operation of other operands.</param>
    /// <param name="isPower">Whether they are a base and an exponent.</param>
    public Expr Carry(Expr result, IReadOnlyList<Expr> operands, Func<Expr[], Expr> build, bool isPower = false)
    {
        bool absorbs = operands.Any(operand => operand.Accuracy.Absorbs)
            || (isPower && Values(operands) is { } pair && Math.Abs(pair[1] * Math.Log(pair[0])) is > 0 and < Half)
            || (result.Accuracy.NearOne is { IsRounded: true } near && result is Constant or Call { Function: Function.Exp }
                && typical.Evaluate(near.Complement.Value) is not 0 and > -Half and < Half);
        int at = operands.ToList().FindIndex(operand => operand.Accuracy.Loss is not null);
        var loss = at < 0 ? null : operands[at].Accuracy.Loss;
        if (loss is not null && Values(operands) is { } values)
        {
            double At(double shift) =>
                typical.Evaluate(build([.. values.Select((value, i) => Make.Number(i == at ? value + shift : value))])) ?? 0;
            double error = Math.Abs(At(loss.Error) - At(0));
            loss = error <= Half * Math.Abs(At(0)) ? null : loss with { Error = error };
        }

        return result with { Accuracy = result.Accuracy with { Loss = loss, Absorbs = absorbs } };
    }

    /// <summary>A choice has the losses of the branch that the parameters choose, or of either if the state does.</summary>
    public Expr OfChoice(Expr choice, Expr condition, Expr then, Expr otherwise)
    {
        Expr[] live = then.Accuracy.Loss is null && otherwise.Accuracy.Loss is null ? [then, otherwise]
            : (condition.ReadsState() || condition.FreeIndices().Count > 0 ? null : typical.Evaluate(condition)) switch
            {
                null => [then, otherwise],
                0 => [otherwise],
                _ => [then],
            };
        var loss = live.Select(branch => branch.Accuracy.Loss).FirstOrDefault(each => each is not null);
        return choice with { Accuracy = choice.Accuracy with { Loss = loss, Absorbs = live.Any(branch => branch.Accuracy.Absorbs) } };
    }

    private static double Total(IReadOnlyList<Operand> terms, double[] values) =>
        Math.Abs(values.Zip(terms, (value, term) => term.Inverse ? -value : value).Sum());

    private static bool Absorb(double[] values) =>
        Half * values.Max(Math.Abs) is var least && values.Any(value => value != 0 && Math.Abs(value) < least);

    private double[]? Values(IEnumerable<Expr> numbers) => numbers.Select(typical.Evaluate).ToList() is var values
        && values.TrueForAll(value => value is { } known && Make.IsFinite(known)) ? [.. values.Select(value => value!.Value)] : null;
}
