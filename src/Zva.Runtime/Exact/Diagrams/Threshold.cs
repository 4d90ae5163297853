using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>
/// A comparison of a sum with a number. Its diagram is built term by term over the partial sums that do not yet decide it, so a vote of k
/// out of n takes about k n nodes.
/// </summary>
internal sealed class Threshold
{
    private readonly Gates gates;
    private readonly Diagram diagram;
    private readonly Expression test;
    private readonly List<(Expression Value, int Sign, bool IsReadOnce)> terms = [];
    private readonly Dictionary<Expression, bool> isWhole = [];
    private double limit;
    private bool isOnRight;

    private Threshold(Expression test, Gates gates, Diagram diagram) => (this.test, this.gates, this.diagram) = (test, gates, diagram);

    /// <summary>Whole numbers may be added in any order. Fractions must be added as the model adds them, for a tie's sake.</summary>
    public static Threshold? TryRead(Expression test, Gates gates, Diagram diagram)
    {
        var read = new Threshold(test, gates, diagram) { isOnRight = !test.Operands[0].ReadsState };
        var (sum, other) = (test.Operands[read.isOnRight ? 1 : 0], test.Operands[read.isOnRight ? 0 : 1]);
        read.limit = other.ReadsState ? 0 : other.Value;
        if (read.IsWhole(sum) && (!other.ReadsState || read.IsWhole(other)))
        {
            read.Add(sum, 1, isReadOnce: true);
            read.Add(other.ReadsState ? other : Trees.Zero, -1, isReadOnce: true);
        }
        else if (!other.ReadsState && sum.Opened().Operation == Operation.Sum && gates.IsGate(sum))
        {
            read.terms.AddRange(sum.Opened().Operands.Select(term => (term, 1, false)));
        }

        return read.terms.Count > 0 ? read : null;
    }

    /// <param name="copies">A term's copies, if it is a sum of independent ones.</param>
    /// <param name="build">The diagram of any term.</param>
    public int Build(Func<Expression, CopiedBody?> copies, Func<Expression, int> build)
    {
        var bodies = terms.ConvertAll(term => term.IsReadOnce ? copies(term.Value) : null);
        int[] nodes = [.. terms.Select((term, i) => bodies[i] is null ? build(term.Value) : Diagram.False)];
        double[] Values(int i) => [.. diagram.Below(nodes[i]).Where(diagram.IsLeaf).Select(leaf => terms[i].Sign * diagram.Number(leaf))];
        double[][] values =
            [.. terms.Select((term, i) => bodies[i]?.Range is var (low, high) ? [term.Sign * low, term.Sign * high] : Values(i))];
        var (least, most) = (new double[nodes.Length + 1], new double[nodes.Length + 1]);
        double margin = 1e-9 * Math.Abs(limit);
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            (least[i], most[i]) = (least[i + 1] + values[i].Aggregate(Math.Min), most[i + 1] + values[i].Aggregate(Math.Max));
            margin += 1e-9 * values[i].Max(Math.Abs);
        }

        foreach (int i in Enumerable.Range(0, nodes.Length).Where(i => bodies[i] is not null))
        {
            var (low, high) = (limit - (most[0] - values[i].Max()), limit - (least[0] - values[i].Min()));
            nodes[i] = bodies[i]!.Build(terms[i].Sign > 0 ? (low, high) : (-high, -low));
            values[i] = Values(i);
        }

        int? Decided(int next, double sum) => next == nodes.Length ? Holds(sum)
            : sum + least[next] > limit + margin ? Holds(double.PositiveInfinity)
            : sum + most[next] < limit - margin ? Holds(double.NegativeInfinity)
            : null;

        List<HashSet<double>> open = [[0]];
        for (int i = 0, stored = 0; i < nodes.Length; stored += open[i++].Count)
        {
            diagram.Spend(30.0 * open[i].Count * values[i].Length, stored);
            open.Add([.. open[i].SelectMany(_ => values[i], (sum, value) => sum + value).Where(sum => Decided(i + 1, sum) is null)]);
        }

        Dictionary<double, int> rest = [];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            int From(double sum) => Decided(i + 1, sum) ?? rest[sum];
            rest = open[i].ToDictionary(sum => sum, sum => diagram.Select(nodes[i], value => From(sum + (terms[i].Sign * value))));
        }

        return rest[0];
    }

    private int Holds(double sum) => (int)TreeEvaluator.Apply(test.Operation, isOnRight ? limit : sum, isOnRight ? sum : limit);

    private void Add(Expression term, int sign, bool isReadOnce)
    {
        diagram.Spend(30);
        if (gates.IsGate(term) && term.Operation is Operation.Sum or Operation.Negative or Operation.Shared)
        {
            sign = term.Operation == Operation.Negative ? -sign : sign;
            Array.ForEach(term.Operands, operand => Add(operand, sign, isReadOnce && gates.IsReadOnce(term)));
        }
        else
        {
            terms.Add((term, sign, isReadOnce));
        }
    }

    /// <summary>Products are left out unless they only scale, since they may pass the whole numbers that a double holds.</summary>
    private bool IsWhole(Expression number) => number.Operation switch
    {
        Operation.Number => double.IsInteger(number.Value) && Math.Abs(number.Value) <= int.MaxValue,
        Operation.Variable or Operation.Working or Operation.Copies => true,
        Operation.Shared => isWhole.TryGetValue(number, out bool known) ? known : isWhole[number] = IsWhole(number.Operands[0]),
        Operation.If => IsWhole(number.Operands[1]) && IsWhole(number.Operands[2]),
        Operation.Product => number.Operands.Length == 2 && Array.Exists(number.Operands, factor => !factor.ReadsState)
            && Array.TrueForAll(number.Operands, IsWhole),
        Operation.Sum or Operation.Negative or Operation.Min or Operation.Max or Operation.Abs =>
            Array.TrueForAll(number.Operands, IsWhole),
        _ => false,
    };
}
