using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Projection.Structure;

/// <summary>Splits a predicate into failure modes: the terms of its disjunctive form, with a network's light cuts for its terms.</summary>
/// <remarks>The modes only guide sampling. Runs end by the true predicate, so a mode that is left out costs variance, not bias.</remarks>
internal sealed class Modes(Expectation expectation, TimeScales scales, Budget budget)
{
    /// <summary>Every failure is shared among all modes, so more than these would slow the runs.</summary>
    private const int MostCombinations = 2000;

    private readonly Chain chain = expectation.Chain;
    private readonly Dictionary<Shape, NetworkCuts> cuts = [];
    private readonly Dictionary<Shape, double> allowances = [];

    /// <summary>Whether the modes given so far cover their predicates, with no cut left out.</summary>
    public bool AreComplete => cuts.Values.All(list => list.IsComplete);

    public Shape[] Of(Shape shape, bool splitsCounts) => shape.Kind switch
    {
        ShapeKind.Any => [.. shape.Alternatives.DistinctBy(Identity).SelectMany(part => Of(part, splitsCounts))],
        ShapeKind.All => Product(shape, [.. shape.Parts.Select(part => Of(part, splitsCounts))])
            ?? Product(shape, [.. shape.Parts.Select(part => part.Kind == ShapeKind.Cut ? Of(part, false) : [part])])
            ?? [shape],
        ShapeKind.Cut => Cuts(shape),
        ShapeKind.Test when splitsCounts => Choices(shape) ?? [shape],
        _ => [shape],
    };

    /// <summary>What the cuts that a list leaves out may add, for each unit of a mode's own value.</summary>
    public double Unlisted(Shape mode) => allowances.TryGetValue(mode, out double own) ? own : mode.Parts.Sum(Unlisted);

    /// <summary>Equal for parts that say the same, such as a common cause in each member's condition. A long text is cut short.</summary>
    private static object Identity(Shape shape) =>
        shape.IsOfTests && !shape.Text.EndsWith('…') ? (shape.Text, string.Join(',', shape.Reads.ToArray())) : shape;

    private static Shape[]? Product(Shape shape, Shape[][] factors)
    {
        if (factors.Aggregate(1.0, (product, factor) => product * factor.Length) > MostCombinations)
        {
            return null;
        }

        if (factors.All(factor => factor.Length == 1))
        {
            return [Shape.All(shape.Text, [.. factors.Select(factor => factor[0])])];
        }

        IEnumerable<Shape[]> rows = [[]];
        foreach (var factor in factors)
        {
            rows = [.. rows.SelectMany(row => factor.Select(part => (Shape[])[.. row, part]))];
        }

        return [.. rows.Select(row => Shape.All(shape.Text, row))];
    }

    private static IEnumerable<int[]> Subsets(int count, int size) => size == 0
        ? [[]]
        : Enumerable.Range(size - 1, count - size + 1)
            .SelectMany(last => Subsets(last, size - 1).Select(subset => (int[])[.. subset, last]));

    /// <summary>
    /// The modes of "at least k of these conditions", or null if the test is not one, or is a plain sum, or has too many.
    /// </summary>
    private Shape[]? Choices(Shape test)
    {
        var terms = test.Terms;
        if (terms.Length < 3 || terms.Length > MostCombinations || terms.All(term => TermProbe.Of(term, chain).Slope is not null))
        {
            return null;
        }

        // Turn the terms on one by one. Each must move by the same step, and the test must come to hold.
        int[] state = [.. chain.Initial];
        double[] resting = Array.ConvertAll(terms, term => term.Value(state));
        double step = 0;
        int needed = 0;
        for (int i = 0; i < terms.Length; i++)
        {
            var probe = TermProbe.Of(terms[i], chain);
            if (!probe.IsSwitch || terms[i].Value(state) != resting[i])
            {
                return null;
            }

            Array.ForEach(probe.Variables, variable => state[variable] = chain.Variables[variable].High);
            double change = terms[i].Value(state) - resting[i];
            step = i == 0 ? change : step;
            if (change == 0 || change != step)
            {
                return null;
            }

            needed = needed == 0 && test.Holds(state, []) ? i + 1 : needed;
        }

        if (needed == 0 || MathNet.Numerics.SpecialFunctions.Binomial(terms.Length, needed) > MostCombinations)
        {
            return null;
        }

        Shape[] parts = [.. terms.Select((term, i) => Shape.Test(test.Text, slots => term.Value(slots) != resting[i], term))];
        Shape[] Combine(Shape[] chosen) =>
            [.. Subsets(terms.Length, needed).Select(subset => Shape.All(test.Text, Array.ConvertAll(subset, i => chosen[i])))];

        // A counted condition that is itself a disjunction is split further, if that does not make too many.
        Shape[] bases = [.. terms.Select((term, i) =>
            term.Basis is { Kind: ShapeKind.Any } basis && !basis.Holds(chain.Initial, []) ? basis : parts[i])];
        double count = MathNet.Numerics.SpecialFunctions.Binomial(terms.Length, needed)
            * Math.Pow(bases.Max(basis => Of(basis, false).Length), needed);
        return count > MostCombinations ? Combine(parts) : [.. Combine(bases).SelectMany(mode => Of(mode, splitsCounts: false))];
    }

    private Shape[] Cuts(Shape shape)
    {
        if (!cuts.TryGetValue(shape, out var list))
        {
            cuts[shape] = list = new(expectation, scales, shape, budget);
            foreach (var (mode, unlisted) in list.Allowances)
            {
                allowances[mode] = unlisted;
            }
        }

        return list.Modes;
    }
}
