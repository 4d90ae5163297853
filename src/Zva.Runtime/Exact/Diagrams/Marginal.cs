namespace Zva.Exact.Diagrams;

/// <summary>An independent part as some expressions see it: its possible states, in groups that give each of them one value.</summary>
internal sealed class Marginal
{
    /// <param name="states">The number of states.</param>
    /// <param name="values">The value of each expression in a state.</param>
    public Marginal(int states, Func<int, double[]> values)
    {
        var groups = new Dictionary<double[], int>(new SameValues());
        GroupOf = new int[states];
        for (int state = 0; state < states; state++)
        {
            double[] row = values(state);
            if (!groups.TryGetValue(row, out GroupOf[state]))
            {
                GroupOf[state] = groups[row] = Values.Count;
                Values.Add(row);
            }
        }
    }

    public int[] GroupOf { get; }

    /// <summary>The value of each expression in each group.</summary>
    public List<double[]> Values { get; } = [];

    /// <summary>Finds the chance of each group.</summary>
    public Func<Bounds[]> Chances { get; set; } = () => [];

    /// <summary>Puts the part in one of its states, where opaque code can read it.</summary>
    public Action<int>? Enter { get; init; }

    /// <summary>The chance of each group, from that of each state.</summary>
    public Bounds[] Total(Func<int, Bounds> chance)
    {
        var totals = new Bounds[Values.Count];
        for (int state = 0; state < GroupOf.Length; state++)
        {
            totals[GroupOf[state]] += chance(state);
        }

        return totals;
    }

    private sealed class SameValues : IEqualityComparer<double[]>
    {
        public bool Equals(double[]? x, double[]? y) => x.AsSpan().SequenceEqual(y);

        public int GetHashCode(double[] obj) => obj.Aggregate(0, (hash, value) => (31 * hash) + value.GetHashCode());
    }
}
