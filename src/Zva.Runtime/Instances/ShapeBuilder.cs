using System.Globalization;
using Zva.CompilerServices;

namespace Zva.Instances;

/// <summary>Finds the <see cref="Shape"/> of one condition.</summary>
/// <remarks>
/// A shape is a tree, so <c>let</c>s that use each other twice, or nested choices, could double it at every level. Past an allowance that
/// any text which repeats little stays within, a part is one test.
/// </remarks>
/// <param name="size">The number of operations in the text.</param>
internal sealed class ShapeBuilder(int size)
{
    private const int SpareParts = 1000;
    private const int Deepest = 24;

    private readonly Reads reads = new(hasDerived: false);
    private int parts = SpareParts + (2 * size);
    private int unnamed;

    public Shape Of(Expression condition, bool negated = false, int depth = 0)
    {
        if (!condition.ReadsState)
        {
            return Shapes.Constant(condition.Value != 0 != negated);
        }

        var operands = condition.Operands;
        switch (Allows(depth) ? condition.Operation : Operation.Opaque)
        {
            case Operation.Not:
                return Of(operands[0], !negated, depth);
            case Operation.Shared:
                return Of(operands[0], negated, depth);
            case Operation.Or or Operation.And:
                Shape[] each = [.. Each(condition, part => Of(part, negated, depth + 1))];
                string text = Text(condition, negated);
                return condition.Operation == Operation.Or != negated ? Shapes.Any(text, each) : Shapes.All(text, each);
            case Operation.If:
                Shape Branch(bool otherwise, Expression then) => Shapes.All(
                    $"{Text(operands[0], otherwise)} and {Text(then, negated)}",
                    Of(operands[0], otherwise, depth + 2),
                    Of(then, negated, depth + 2));
                return Shapes.Any(Text(condition, negated), Branch(false, operands[1]), Branch(true, operands[2]));
            case Operation.Connected:
                var cut = Shape.Cut(Text(condition, true), Test(condition, true), condition.Connection!.Terminals);
                return negated ? cut : Whole(condition, negated, cut);
            case Operation.Initial when !negated:
                return Shape.Initial;
            case Operation.Initial:
                var same = Trees.Parts(operands, part => part.Operation is Operation.And or Operation.Shared)
                    .Where(part => part.Operation is not (Operation.And or Operation.Shared));
                Term[] moved = [.. same.Select(part => Term(Indicator(Trees.Not(part))))];
                return Shapes.Test(Text(condition, true), Test(condition, true), moved);
            case Operation.Less or Operation.AtMost or Operation.Equal:
                // Whichever way round a comparison is kept, a lone side that varies has the positive sign.
                bool flips = !operands[0].ReadsState;
                Term[] terms = [.. Terms(operands[0], [], flips, depth), .. Terms(operands[1], [], !flips, depth)];
                return Shapes.Test(Text(condition, negated), Test(condition, negated), terms);
            default:
                return Whole(condition, negated);
        }
    }

    private static Expression Indicator(Expression condition) => Trees.Make(Operation.If, condition, Trees.One, Trees.Zero);

    private static Func<int[], bool> Test(Expression condition, bool negated) =>
        state => TreeEvaluator.Value(condition, state) != 0 != negated;

    /// <summary>Whether a counted condition may read too many variables to be tabulated, so that its term needs its shape.</summary>
    private static bool HasParts(Expression condition) => condition.Fold != Operation.Number
        || condition.Operation is Operation.And or Operation.Or or Operation.If or Operation.Connected or Operation.Shared
        || Array.Exists(condition.Operands, HasParts);

    private bool Allows(int depth) => depth < Deepest && parts-- > 0;

    /// <summary>The steps of a loop are one part of the text, so each has the same allowance.</summary>
    private List<T> Each<T>(Expression whole, Func<Expression, T> build)
    {
        var (built, before, least) = (new List<T>(), parts, parts);
        foreach (var operand in whole.Operands)
        {
            parts = whole.Fold == Operation.Number ? parts : before;
            built.Add(build(operand));
            least = Math.Min(least, parts);
        }

        parts = least;
        return built;
    }

    /// <summary>The summands of a number that read the state, each with the sign and the constant factors that surround it.</summary>
    private List<Term> Terms(Expression number, Expression[] factors, bool isNegative, int depth)
    {
        if (!number.ReadsState)
        {
            return [];
        }

        var (operands, open) = (number.Operands, Allows(depth) ? number.Operation : Operation.Opaque);
        switch (open)
        {
            case Operation.Shared or Operation.Negative:
                return Terms(operands[0], factors, isNegative != (open == Operation.Negative), depth);
            case Operation.Sum:
                int inner = number.Fold == Operation.Number ? depth : depth + 1;
                return [.. Each(number, term => Terms(term, factors, isNegative, inner)).SelectMany(terms => terms)];
            case Operation.Product when number.Scaled() is { } varying:
                return Terms(varying, [.. factors, .. operands.Where(factor => !factor.ReadsState)], isNegative, depth + 1);
            default:
                var scaled = factors.Length == 0 ? number : new(Operation.Product, [number, .. factors]);
                bool isCounted = open == Operation.If && !operands[1].ReadsState && !operands[2].ReadsState && HasParts(operands[0]);
                return [Term(isNegative ? new(Operation.Negative, scaled) : scaled, isCounted ? Of(operands[0], false, depth + 1) : null)];
        }
    }

    private Term Term(Expression number, Shape? basis = null) => new(reads.Of(number), state => TreeEvaluator.Value(number, state), basis);

    /// <summary>A condition that is not taken apart: one test, whose one term is 1 where it holds.</summary>
    private Shape Whole(Expression condition, bool negated, Shape? basis = null) => Shapes.Test(
        Text(condition, negated), Test(condition, negated), [Term(Indicator(negated ? Trees.Not(condition) : condition), basis)]);

    private string Text(Expression condition, bool negated) => condition switch
    {
        { Caption: var (holds, fails, holes) } =>
            string.Format(CultureInfo.InvariantCulture, negated ? fails : holds, [.. holes.Select(hole => (object)hole.Value)]),
        { Operation: Operation.Not or Operation.Shared } => Text(condition.Operands[0], negated != (condition.Operation == Operation.Not)),
        { ReadsState: false } => condition.Value != 0 != negated ? "true" : "false",
        _ => FormattableString.Invariant($"condition {++unnamed}"),
    };
}
