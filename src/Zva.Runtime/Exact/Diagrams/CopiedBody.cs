using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>Independent copies of a value, joined by repeated doubling, so that the work grows with the log of their number.</summary>
/// <param name="diagram">The diagram.</param>
/// <param name="draws">Its choices.</param>
/// <param name="copies">The expression.</param>
/// <param name="cases">The diagram of a number in the list of bodies.</param>
/// <param name="bodies">The value of one copy, in each case of what all have in common.</param>
internal sealed class CopiedBody(Diagram diagram, Draws draws, Expression copies, int cases, List<Distribution> bodies)
{
    private readonly int count = copies.Class!.Count;
    private readonly double least = bodies.Min(body => body.Values.Min());
    private readonly double most = bodies.Max(body => body.Values.Max());

    /// <summary>The least and the greatest sum.</summary>
    public (double Low, double High) Range => (count * least, count * most);

    /// <param name="matters">For a sum: all values below this range are alike to whoever reads it, and so are all above it.</param>
    public int Build((double Low, double High)? matters) => diagram.Select(cases, number =>
    {
        var (body, steps) = (bodies[(int)number], new List<Step>());
        double[] values = body.Values;
        for (int bit = int.Log2(count) - 1; bit >= 0; bit--)
        {
            steps.Add(Join(ref values, values, count >> (bit + 1) << 1, matters, isDoubling: true));
            if (((count >> bit) & 1) == 1)
            {
                steps.Add(Join(ref values, body.Values, count >> bit, matters, isDoubling: false));
            }
        }

        return draws.Add(new(values, () =>
        {
            var one = body.Chances();
            return steps.Aggregate(one, (chances, step) => step.Apply(chances, step.IsDoubling ? chances : one));
        }));
    });

    /// <summary>Replaces the values of some copies by those of <paramref name="members"/> copies.</summary>
    private Step Join(ref double[] values, double[] others, int members, (double Low, double High)? matters, bool isDoubling)
    {
        diagram.Spend(60.0 * values.Length * others.Length, (long)values.Length * others.Length / 8);
        draws.Work += 30L * values.Length * others.Length;
        var (low, high) = (double.NegativeInfinity, double.PositiveInfinity);
        if (matters is { } range && double.IsFinite(least + most + range.Low + range.High))
        {
            low = Math.Min(members * most, Math.Floor(range.Low - ((count - members) * most)) - 1);
            high = Math.Max(members * least, Math.Ceiling(range.High - ((count - members) * least)) + 1);
        }

        var (places, targets) = (new Dictionary<double, int>(), new List<int>());
        foreach (double value in values)
        {
            foreach (double other in others)
            {
                double joined = Math.Clamp(TreeEvaluator.Apply(copies.Fold, value, other), low, high);
                targets.Add(places.TryGetValue(joined, out int place) ? place : places[joined] = places.Count);
            }
        }

        values = [.. places.OrderBy(pair => pair.Value).Select(pair => pair.Key)];
        return new([.. targets], values.Length, isDoubling);
    }

    /// <summary>Where each pair of values leads.</summary>
    private sealed record Step(int[] Targets, int Count, bool IsDoubling)
    {
        public Bounds[] Apply(Bounds[] left, Bounds[] right)
        {
            var joined = new Bounds[Count];
            for (int pair = 0; pair < Targets.Length; pair++)
            {
                joined[Targets[pair]] += left[pair / right.Length] * right[pair % right.Length];
            }

            return joined;
        }
    }
}
