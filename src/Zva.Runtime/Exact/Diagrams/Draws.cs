namespace Zva.Exact.Diagrams;

/// <summary>Some values, and what finds their chances. It may be asked again, as those of the parts change with time.</summary>
internal sealed record Distribution(double[] Values, Func<Bounds[]> Chances);

/// <summary>
/// The independent random choices that a diagram branches on. A choice among several outcomes is a tree of choices between two halves,
/// each with a level of its own. Chances are only added, multiplied and divided, so small ones keep their digits (Rauzy, 1993).
/// </summary>
internal sealed class Draws(Diagram diagram)
{
    private readonly List<(int First, int Count, Func<Bounds[]> Chances)> draws = [];
    private (Bounds Low, Bounds High)[] halves = [];
    private int levels;

    /// <summary>The work of finding all the chances once.</summary>
    public long Work { get; set; }

    /// <summary>Adds a choice below all others, and gives its first level.</summary>
    public int Add(int outcomes, Func<Bounds[]> chances)
    {
        draws.Add((levels, outcomes, chances));
        Work += 100 * outcomes;
        return (levels += outcomes - 1) - (outcomes - 1);
    }

    /// <summary>Adds a choice among some values, and gives the diagram of the value.</summary>
    public int Add(Distribution values) => Function(Add(values.Values.Length, values.Chances), values.Values.Length, i => values.Values[i]);

    /// <summary>The diagram of a function of the outcome of a choice.</summary>
    public int Function(int level, int outcomes, Func<int, double> value, int from = 0)
    {
        diagram.Spend(30);
        int half = outcomes / 2;
        return outcomes == 1
            ? diagram.Leaf(value(from))
            : diagram.Branch(level, Function(level + 1, half, value, from), Function(level + half, outcomes - half, value, from + half));
    }

    /// <summary>The outcome of a choice that some high branches lead to.</summary>
    public static int Outcome(int level, int outcomes, HashSet<int> high) => outcomes == 1 ? 0
        : high.Contains(level) ? (outcomes / 2) + Outcome(level + (outcomes / 2), outcomes - (outcomes / 2), high)
        : Outcome(level + 1, outcomes / 2, high);

    /// <summary>The values of a diagram. Their chances are those as of the last <see cref="Update"/>.</summary>
    public Distribution Of(int root)
    {
        int[] nodes = diagram.Below(root), leaves = Array.FindAll(nodes, diagram.IsLeaf), ascending = [.. nodes.Reverse()];
        int Place(int node) => nodes.Length - 1 - Array.BinarySearch(ascending, node);
        Step From(int node, (int Low, int High) next) => new(Place(node), diagram.Level(node), Place(next.Low), Place(next.High));
        Step[] steps = [.. nodes.Where(node => !diagram.IsLeaf(node)).Select(node => From(node, diagram.Children(node)))];
        Work += 60L * nodes.Length;
        return new(Array.ConvertAll(leaves, diagram.Number), () =>
        {
            var reached = new Bounds[nodes.Length];
            reached[0] = Bounds.Exactly(1);
            foreach (var (place, level, low, high) in steps)
            {
                reached[low] += reached[place] * halves[level].Low;
                reached[high] += reached[place] * halves[level].High;
            }

            return Array.ConvertAll(leaves, leaf => reached[Place(leaf)].AtMost(1));
        });
    }

    /// <summary>Asks each choice for its chances. They may depend on the choices before it.</summary>
    public void Update()
    {
        halves = halves.Length == levels ? halves : new (Bounds, Bounds)[levels];
        foreach (var (first, _, chances) in draws.Where(draw => draw.Count > 1))
        {
            Halve(first, chances());
        }
    }

    /// <summary>The share of a in a + b. If that is nearly 1, it is known far better than a itself.</summary>
    private static Bounds Share(Bounds a, Bounds b)
    {
        static double Of(double x, double y, double ifNone) => x + y > 0 ? x / (x + y) : ifNone;
        return new Bounds(Of(a.Value, b.Value, 0.5), Of(a.Low, b.High, 0), Of(a.High, b.Low, 1)).Widen(0, 0).AtMost(1);
    }

    private Bounds Halve(int level, ReadOnlySpan<Bounds> chances)
    {
        if (chances.Length == 1)
        {
            return chances[0];
        }

        int half = chances.Length / 2;
        var (low, high) = (Halve(level + 1, chances[..half]), Halve(level + half, chances[half..]));
        halves[level] = (Share(low, high), Share(high, low));
        return low + high;
    }

    private readonly record struct Step(int Place, int Level, int Low, int High);
}
