namespace Zva.Exact.Diagrams;

/// <summary>
/// Reduced ordered binary decision diagrams (Bryant, 1986), with numbers as leaves. Equal functions are the same node, and a node is
/// numbered after its children. A condition has the leaves <see cref="False"/> and <see cref="True"/>. Level 0 is at the root.
/// </summary>
internal sealed class Diagram
{
    public const int False = 0;
    public const int True = 1;

    private const int LeafLevel = int.MaxValue;
    private const int WorkPerStep = 60;
    private const int MostRecent = 1 << 19;

    private readonly Limits limits;
    private readonly List<double> numbers = [];
    private readonly Dictionary<double, int> leaves = [];
    private Node[] nodes = new Node[64];

    /// <summary>For each hash, the last node that has it.</summary>
    private int[] buckets = new int[64];

    /// <summary>Recent results of <see cref="If"/>. A new one takes the place of an old one.</summary>
    private (int Condition, int Then, int Else, int Result)[] recent = new (int, int, int, int)[64];

    /// <summary>Where each node stands in the last list that was made. It is never cleared, so the list must confirm it.</summary>
    private int[] places = [];
    private int count;
    private long work, mostWork;
    private long nextClockRead;

    public Diagram(Limits limits)
    {
        (this.limits, mostWork) = (limits, limits.TrialWork);
        Leaf(0);
        Leaf(1);
    }

    public int Level(int node) => nodes[node].Level;

    public bool IsLeaf(int node) => Level(node) == LeafLevel;

    public double Number(int leaf) => numbers[nodes[leaf].Low];

    public (int Low, int High) Children(int node) => (nodes[node].Low, nodes[node].High);

    public int Leaf(double number)
    {
        if (!leaves.TryGetValue(number, out int node))
        {
            node = leaves[number] = Add(new(LeafLevel, numbers.Count, 0));
            numbers.Add(number);
        }

        return node;
    }

    /// <summary>The node that leads to one of two nodes of later levels.</summary>
    public int Branch(int level, int low, int high)
    {
        if (low == high)
        {
            return low;
        }

        // A bucket lists the newest node first, and none is older than its children.
        for (int node = Bucket(level, low, high), oldest = Math.Max(low, high); node > oldest; node = nodes[node].Next)
        {
            if (nodes[node].Level == level && nodes[node].Low == low && nodes[node].High == high)
            {
                return node;
            }
        }

        return Add(new(level, low, high));
    }

    public int If(int condition, int then, int otherwise)
    {
        (then, otherwise) = (then == condition ? True : then, otherwise == condition ? False : otherwise);
        if (condition <= True || then == otherwise || (then == True && otherwise == False))
        {
            return condition == False ? otherwise : condition == True || then == otherwise ? then : condition;
        }

        // An "or" and an "and" are remembered with their operands in one order.
        (condition, then, otherwise) = then == True && otherwise > condition && IsCondition(otherwise) ? (otherwise, True, condition)
            : otherwise == False && then > condition && IsCondition(then) ? (then, condition, False)
            : (condition, then, otherwise);
        int hash = Hash(condition, then, otherwise);
        var known = recent[hash & (recent.Length - 1)];
        if (known.Condition == condition && known.Then == then && known.Else == otherwise)
        {
            return known.Result;
        }

        Spend(WorkPerStep);
        int level = Math.Min(Level(condition), Math.Min(Level(then), Level(otherwise)));
        var (first, second, third) = (At(condition, level), At(then, level), At(otherwise, level));
        int result = Branch(level, If(first.Low, second.Low, third.Low), If(first.High, second.High, third.High));
        recent[hash & (recent.Length - 1)] = (condition, then, otherwise, result);
        return result;
    }

    /// <summary>Puts a diagram in place of each leaf, by its number.</summary>
    public int Select(int root, Func<double, int> next)
    {
        Dictionary<int, int>? done = IsLeaf(root) || (IsLeaf(nodes[root].Low) && IsLeaf(nodes[root].High)) ? null : [];
        return From(root);

        int From(int node)
        {
            if (done is null || !done.TryGetValue(node, out int result))
            {
                Spend(WorkPerStep);
                var (level, low, high) = (Level(node), nodes[node].Low, nodes[node].High);
                (low, high) = IsLeaf(node) ? (next(Number(node)), 0) : (From(low), From(high));
                result = IsLeaf(node) ? low
                    : level < Math.Min(Level(low), Level(high)) ? Branch(level, low, high)
                    : If(Branch(level, False, True), high, low);
                done?[node] = result;
            }

            return result;
        }
    }

    /// <summary>A node and all below it, each before its children.</summary>
    public int[] Below(int root)
    {
        places = places.Length < count ? new int[nodes.Length] : places;
        List<int> found = [root];
        places[root] = 0;
        for (int i = 0; i < found.Count; i++)
        {
            foreach (int child in IsLeaf(found[i]) ? [] : (ReadOnlySpan<int>)[nodes[found[i]].Low, nodes[found[i]].High])
            {
                if (places[child] >= found.Count || found[places[child]] != child)
                {
                    places[child] = found.Count;
                    found.Add(child);
                }
            }
        }

        int[] sorted = [.. found];
        Array.Sort(sorted);
        Array.Reverse(sorted);
        return sorted;
    }

    /// <summary>A diagram on its own, with its root first and each step before its children.</summary>
    public Step[] Steps(int root)
    {
        int[] below = Below(root);
        var steps = new Step[below.Length];
        for (int place = below.Length - 1; place >= 0; place--)
        {
            var node = nodes[below[place]];
            places[below[place]] = place;
            steps[place] = node.Level == LeafLevel ? new(-1, below[place], 0) : new(node.Level, places[node.Low], places[node.High]);
        }

        return steps;
    }

    /// <summary>Allows this much work from now on.</summary>
    public void Allow(long more) => mostWork = work + more;

    /// <summary>Counts work, and refuses past the limits.</summary>
    public void Spend(double amount, long moreNodes = 0)
    {
        if (amount > mostWork - work || count + moreNodes > 4 * Math.Max(limits.States, 100_000))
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

    private bool IsCondition(int node) => nodes[node].IsCondition;

    private (int Low, int High) At(int node, int level) => Level(node) == level ? Children(node) : (node, node);

    private ref int Bucket(int level, int low, int high) => ref buckets[Hash(level, low, high) & (buckets.Length - 1)];

    private static int Hash(int first, int second, int third) =>
        (int)((((((ulong)first * 0x9E3779B97F4A7C15) + (ulong)second) * 0xD6E8FEB86659FD93) + (ulong)third) * 0x9E3779B97F4A7C15 >> 33);

    private int Add(Node node)
    {
        if (count == nodes.Length)
        {
            Array.Resize(ref nodes, 2 * count);
            (buckets, recent) = (new int[2 * count], 2 * count > MostRecent ? recent : new (int, int, int, int)[2 * count]);
            for (int old = 0; old < count; old++)
            {
                Link(old);
            }
        }

        node.IsCondition = node.Level == LeafLevel ? count <= True : IsCondition(node.Low) && IsCondition(node.High);
        nodes[count] = node;
        Link(count);
        return count++;
    }

    private void Link(int number)
    {
        ref var node = ref nodes[number];
        if (node.Level != LeafLevel)
        {
            ref int last = ref Bucket(node.Level, node.Low, node.High);
            (node.Next, last) = (last, number);
        }
    }

    /// <summary>A leaf has the place of its number for its low child.</summary>
    private record struct Node(int Level, int Low, int High)
    {
        public int Next { get; set; }

        public bool IsCondition { get; set; }
    }
}

/// <summary>
/// A node of a diagram on its own. Its children are places in the same list. A leaf has no level, and its own node as its low child.
/// </summary>
internal readonly record struct Step(int Level, int Low, int High)
{
    public bool IsLeaf => Level < 0;
}
