namespace Zva.Exact.Diagrams;

/// <summary>Some values, and what finds their chances. It may be asked again, as those of the parts change with time.</summary>
internal sealed record Distribution(double[] Values, Func<Bounds[]> Chances)
{
    /// <summary>The diagram that gives the values, if one does.</summary>
    public Step[] Steps { get; init; } = [];

    /// <summary>The place of each value among the steps.</summary>
    public int[] Leaves { get; init; } = [];
}

/// <summary>A choice among some outcomes, which has one level fewer than outcomes. That of a module has the module's diagram.</summary>
internal sealed record Draw(int First, int Count, Func<Bounds[]> Chances, Distribution? Module)
{
    /// <summary>Where an outcome leads from a step at one of its levels.</summary>
    public int Follow(Step[] steps, int place, int outcome)
    {
        for (int level = First, count = Count; count > 1;)
        {
            int half = count / 2;
            bool isHigh = outcome >= half;
            place = steps[place].Level != level ? place : isHigh ? steps[place].High : steps[place].Low;
            (level, count, outcome) = isHigh ? (level + half, count - half, outcome - half) : (level + 1, half, outcome);
        }

        return place;
    }
}

/// <summary>
/// The independent random choices that a diagram branches on. A choice among several outcomes is a tree of choices between two halves,
/// each with a level of its own. Chances are only added, multiplied and divided, so small ones keep their digits (Rauzy, 1993).
/// </summary>
internal sealed class Draws(Diagram diagram)
{
    private readonly List<Draw> draws = [];
    private (Bounds Low, Bounds High)[] halves = [];

    /// <summary>The number of the choice at each level.</summary>
    private readonly List<int> owners = [];

    /// <summary>The choices in the order of their levels. A module comes after those that it reads.</summary>
    public IReadOnlyList<Draw> All => draws;

    /// <summary>The work of finding all the chances once.</summary>
    public long Work { get; set; }

    /// <summary>Adds a choice below all others, and gives its first level.</summary>
    public int Add(int outcomes, Func<Bounds[]> chances, Distribution? module = null)
    {
        int first = owners.Count;
        owners.AddRange(Enumerable.Repeat(draws.Count, outcomes - 1));
        draws.Add(new(first, outcomes, chances, module));
        Work += 100 * outcomes;
        return first;
    }

    /// <summary>The number of the choice that a level belongs to.</summary>
    public int At(int level) => owners[level];

    /// <summary>Adds a choice among some values, and gives the diagram of the value.</summary>
    public int Add(Distribution values) =>
        Function(Add(values.Values.Length, values.Chances, values), values.Values.Length, i => values.Values[i]);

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
        var steps = diagram.Steps(root);
        int[] leaves = [.. Enumerable.Range(0, steps.Length).Where(place => steps[place].IsLeaf)];
        Work += 60L * steps.Length;
        return new(Array.ConvertAll(leaves, leaf => diagram.Number(steps[leaf].Low)), Chances) { Steps = steps, Leaves = leaves };

        Bounds[] Chances()
        {
            var reached = Reached(steps);
            return Array.ConvertAll(leaves, leaf => reached[leaf].AtMost(1));
        }
    }

    /// <summary>The chance of passing each step.</summary>
    public Bounds[] Reached(Step[] steps)
    {
        var reached = new Bounds[steps.Length];
        reached[0] = Bounds.Exactly(1);
        for (int place = 0; place < steps.Length; place++)
        {
            if (steps[place] is { IsLeaf: false } step)
            {
                reached[step.Low] += reached[place] * halves[step.Level].Low;
                reached[step.High] += reached[place] * halves[step.Level].High;
            }
        }

        return reached;
    }

    /// <summary>The mean payoff from each step of a diagram on, given that of each of its values.</summary>
    public Bounds[] Worths(Distribution values, Bounds[] payoffs)
    {
        var worths = new Bounds[values.Steps.Length];
        foreach (var (leaf, payoff) in values.Leaves.Zip(payoffs))
        {
            worths[leaf] = payoff;
        }

        for (int place = worths.Length - 1; place >= 0; place--)
        {
            if (values.Steps[place] is { IsLeaf: false } step)
            {
                worths[place] = (halves[step.Level].Low * worths[step.Low]) + (halves[step.Level].High * worths[step.High]);
            }
        }

        return worths;
    }

    /// <summary>The chances of the two branches at a level.</summary>
    public (Bounds Low, Bounds High) Halves(int level) => halves[level];

    /// <summary>Asks each choice for its chances. They may depend on the choices before it.</summary>
    public void Update()
    {
        halves = halves.Length == owners.Count ? halves : new (Bounds, Bounds)[owners.Count];
        foreach (var (first, _, chances, _) in draws.Where(draw => draw.Count > 1))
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
}
