using System.Runtime.InteropServices;
using Zva.Algebra;
using Zva.Budgets;

namespace Zva.Methods.Untimed.Paths;

/// <summary>
/// Removes cycles of order 0 from a graph (Reijsbergen and others, 2012), and keeps every state's probability of reaching the target.
/// Within a class of such cycles, a state's edges to earlier states are replaced by those states' own edges, and its loops are divided
/// out without a subtraction. Orders add along a path, and the least one counts.
/// </summary>
/// <remarks>
/// <see cref="Elimination"/> removes every cycle, in the order that is cheapest. The published method removes only those of order 0, and
/// must carry each edge's order along.
/// </remarks>
internal sealed class CycleRemoval(List<Edge[]?> rows, Budget budget)
{
    private const long MostWork = 1 << 25;
    private const long MostNewEdges = 1 << 21;

    /// <summary>The work of one round, for each edge of the graph, in multiply-adds.</summary>
    private const int RoundWork = 4;

    private readonly Dictionary<int, Edge> row = [];
    private readonly PriorityQueue<int, int> earlier = new();
    private long work;
    private long newEdges;

    /// <summary>Whether the budget left cycles in place.</summary>
    public bool IsOutgrown { get; private set; }

    /// <summary>Removes the cycles that there are now, and returns whether anything changed.</summary>
    public bool RemoveCycles()
    {
        var classes = new StrongComponents(SparseChain.OfLinks(rows.Count, LinkLikely));
        bool changed = false;
        for (int number = 0; number < classes.Count && !IsOutgrown; number++)
        {
            if (classes.Members(number).Length > 1)
            {
                changed |= Remove([.. classes.Members(number)], classes.ClassOf);
            }
        }

        return changed;
    }

    private void LinkLikely(int node, Action<int> link)
    {
        foreach (var edge in rows[node] ?? [])
        {
            work += RoundWork;
            if (edge.Length < Edge.Tolerance)
            {
                link(edge.Next);
            }
        }
    }

    private bool Remove(int[] members, int[] classOf)
    {
        bool changed = false;
        Array.Sort(members);
        foreach (int node in members)
        {
            budget.ThrowIfSpent();
            if (work > MostWork || newEdges > MostNewEdges)
            {
                IsOutgrown = true;
                break;
            }

            row.Clear();
            Add(node, new(node, false, 1, 0), classOf);
            if (earlier.Count == 0)
            {
                continue;
            }

            while (earlier.TryDequeue(out int through, out _))
            {
                row.Remove(through, out var edge);
                Add(node, edge, classOf);
            }

            row.Remove(node);
            var edges = Normalised();
            newEdges += edges.Length - rows[node]!.Length;
            (rows[node], changed) = (edges, true);
        }

        return changed;
    }

    /// <summary>Adds to a node's new row the paths that start with an edge and take one more.</summary>
    private void Add(int node, Edge first, int[] classOf)
    {
        work += rows[first.Next]!.Length;
        foreach (var edge in rows[first.Next]!)
        {
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(row, edge.Next, out bool exists);
            double length = first.Length + edge.Length;
            sum = new(edge.Next, false, sum.Probability + (first.Probability * edge.Probability), exists
                ? Math.Min(sum.Length, length)
                : length);
            if (!exists && edge.Next >= 0 && edge.Next < node && classOf[edge.Next] == classOf[node])
            {
                earlier.Enqueue(edge.Next, edge.Next);
            }
        }
    }

    /// <summary>The new row, given that the run leaves. What is still unlikely then counts as a failure.</summary>
    private Edge[] Normalised()
    {
        Edge[] edges = [.. row.Values.Where(edge => edge.Probability > 0).OrderBy(edge => edge.Next)];
        double total = edges.Sum(edge => edge.Probability), least = edges.Length == 0 ? 0 : edges.Min(edge => edge.Length);
        return Array.ConvertAll(
            edges, edge => new Edge(edge.Next, edge.Length > least + Edge.Tolerance, edge.Probability / total, edge.Length - least));
    }
}
