using System.Runtime.InteropServices;

namespace Zva.Exact.Static;

/// <summary>How two diagrams are combined. On conditions, the greatest is their "or" and the least their "and".</summary>
internal enum Combination
{
    Sum,
    Greatest,
    Least,
}

/// <summary>
/// Reduced ordered decision diagrams (Bryant, 1986) with one branch for each value of a variable, and numbers as leaves. Equal functions
/// are the same node, and a node is numbered after its children. A condition has the leaves <see cref="False"/> and <see cref="True"/>.
/// </summary>
internal sealed class Diagram
{
    public const int False = 0;
    public const int True = 1;

    /// <summary>The deepest recursion, well within a thread's stack.</summary>
    private const int MostDepth = 2000;

    private const int LeafLevel = int.MaxValue;
    private const int WorkPerNode = 120;

    private readonly ValueRange[] ranges;
    private readonly Limits limits;

    /// <summary>A node's children begin at its start. A leaf's start is the place of its number.</summary>
    private readonly List<(int Level, int Start)> nodes = [];
    private readonly List<int> children = [];
    private readonly List<double> numbers = [];
    private readonly Dictionary<double, int> leaves = [];
    private readonly HashSet<int> branches;
    private readonly Dictionary<long, int> combined = [];
    private long work;
    private long nextClockRead;

    /// <param name="order">The variable at each level, from the root down.</param>
    /// <param name="ranges">The values of each variable.</param>
    /// <param name="limits">The limits.</param>
    public Diagram(int[] order, ValueRange[] ranges, Limits limits)
    {
        (Order, this.ranges, this.limits) = (order, ranges, limits);
        branches = new(new BranchComparer(this));
        LevelOf = new int[order.Length];
        for (int level = 0; level < order.Length; level++)
        {
            LevelOf[order[level]] = level;
        }

        Leaf(0);
        Leaf(1);
    }

    public int[] Order { get; }

    public int[] LevelOf { get; }

    public int Level(int node) => nodes[node].Level;

    public bool IsLeaf(int node) => Level(node) == LeafLevel;

    public double Number(int leaf) => numbers[nodes[leaf].Start];

    public ValueRange RangeAt(int level) => ranges[Order[level]];

    public ReadOnlySpan<int> Children(int node) =>
        CollectionsMarshal.AsSpan(children).Slice(nodes[node].Start, (int)RangeAt(Level(node)).Count);

    public int Leaf(double number)
    {
        if (!leaves.TryGetValue(number, out int node))
        {
            node = leaves[number] = nodes.Count;
            nodes.Add((LeafLevel, numbers.Count));
            numbers.Add(number);
        }

        return node;
    }

    /// <summary>The node that leads to these nodes of later levels, one for each value of a level's variable.</summary>
    public int Branch(int level, ReadOnlySpan<int> next)
    {
        Spend(WorkPerNode + (4.0 * next.Length));
        if (!next.ContainsAnyExcept(next[0]))
        {
            return next[0];
        }

        int node = nodes.Count;
        nodes.Add((level, children.Count));
        children.AddRange(next);
        if (branches.TryGetValue(node, out int same))
        {
            nodes.RemoveAt(node);
            CollectionsMarshal.SetCount(children, children.Count - next.Length);
            return same;
        }

        branches.Add(node);
        return node;
    }

    /// <summary>Combines many nodes, those that begin at the latest level first, which keeps a long list cheap and shallow.</summary>
    public int Combine(Combination combination, IEnumerable<int> parts) => parts.OrderByDescending(Level)
        .Aggregate(combination == Combination.Least ? True : False, (all, part) => Combine(combination, all, part, 0));

    /// <summary>The diagram of a function, from its value in every combination of the variables that it reads.</summary>
    public int Tabulate(IEnumerable<int> variables, Func<int[], double> function, int[] state)
    {
        int[] levels = [.. variables.Select(variable => LevelOf[variable]).Where(level => RangeAt(level).Count > 1).Order()];
        Spend(levels.Aggregate(20.0 + (4 * levels.Length), (total, level) => total * RangeAt(level).Count));
        return From(0);

        int From(int depth) => depth == levels.Length ? Leaf(function(state)) : Split(levels[depth], state, _ => From(depth + 1));
    }

    /// <summary>Replaces each leaf by the value of a function in one of the states that lead to it.</summary>
    public int Map(int root, Func<int[], double> function, int[] state)
    {
        var mapped = new Dictionary<int, int>();
        return From(root, 0);

        int From(int node, int depth)
        {
            if (!mapped.TryGetValue(node, out int result))
            {
                RequireDepth(depth);
                result = mapped[node] = IsLeaf(node)
                    ? Leaf(function(state))
                    : Split(Level(node), state, i => From(Children(node)[i], depth + 1));
            }

            return result;
        }
    }

    /// <summary>Counts work, and refuses past the limits.</summary>
    public void Spend(double amount, long moreNodes = 0)
    {
        if (amount > limits.TrialWork - work
            || nodes.Count + combined.Count + (children.Count / 8) + moreNodes > 3 * Math.Max(limits.States, 100_000))
        {
            throw Errors.TooLarge("The failure condition depends on too many components at once for 'exact'.");
        }

        work += (long)amount;
        if (work >= nextClockRead)
        {
            nextClockRead = work + (1 << 20);
            limits.Budget.ThrowIfSpent();
        }
    }

    private void RequireDepth(int depth) => Spend(depth > MostDepth ? double.PositiveInfinity : 0);

    private int Split(int level, int[] state, Func<int, int> child)
    {
        var range = RangeAt(level);
        Spend(0, range.Count / 8);
        int[] next = new int[range.Count];
        for (int i = 0; i < next.Length; i++)
        {
            state[Order[level]] = range.Low + i;
            next[i] = child(i);
        }

        return Branch(level, next);
    }

    private int Combine(Combination combination, int one, int other, int depth)
    {
        (one, other) = (Math.Min(one, other), Math.Max(one, other));
        if (combination == Combination.Sum ? one == False : one == other || one <= True)
        {
            return one == (combination == Combination.Least ? True : False) ? other : one;
        }

        int level = Math.Min(Level(one), Level(other));
        if (level == LeafLevel)
        {
            return Leaf(Number(one) + Number(other));
        }

        // The factor is odd, so keys stay distinct, and it spreads their hash codes.
        long key = unchecked((((long)combination << 62) | ((long)one << 31) | (uint)other) * 0x2545F4914F6CDD1D);
        if (!combined.TryGetValue(key, out int result))
        {
            RequireDepth(depth);
            int[] next = new int[RangeAt(level).Count];
            Spend(WorkPerNode / 2.0 * next.Length);
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = Combine(
                    combination, Level(one) == level
                        ? Children(one)[i] : one, Level(other) == level ? Children(other)[i] : other, depth + 1);
            }

            result = combined[key] = Branch(level, next);
        }

        return result;
    }

    private sealed class BranchComparer(Diagram diagram) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y) => diagram.Level(x) == diagram.Level(y) && diagram.Children(x).SequenceEqual(diagram.Children(y));

        public int GetHashCode(int obj)
        {
            var hash = default(HashCode);
            hash.Add(diagram.Level(obj));
            hash.AddBytes(MemoryMarshal.AsBytes(diagram.Children(obj)));
            return hash.ToHashCode();
        }
    }
}
