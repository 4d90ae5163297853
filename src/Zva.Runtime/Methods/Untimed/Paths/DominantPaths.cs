using Zva.Algebra;
using Zva.Budgets;
using Zva.Chains;

namespace Zva.Methods.Untimed.Paths;

/// <summary>
/// Path-ZVA's d and w (Reijsbergen and others, 2012): d(x) is the least ε-order of a path from x to the target, and w(x) is the summed
/// probability of the paths of that order. The border counts as part of the target, so that no route through it is underrated.
/// </summary>
internal sealed class DominantPaths
{
    private readonly double[] orders;
    private readonly double[] logSums;

    /// <summary>Every dominant edge leads to a lower rank, so there is no cycle even where the budget left some in the graph.</summary>
    private readonly int[] ranks;

    public DominantPaths(Passage approach, Budget budget)
    {
        Graph = PathGraph.OfOrders(approach, budget);
        orders = Graph.DistancesToTarget(fromBorder: 0);
        budget.ThrowIfSpent();
        var classes = new StrongComponents(SparseChain.OfLinks(Graph.Count, LinkShortest));
        ranks = classes.ClassOf;
        logSums = new double[Graph.Count];
        for (int rank = 0; rank < classes.Count; rank++)
        {
            foreach (int node in classes.Members(rank))
            {
                logSums[node] = Graph.Edges(node) is { } edges ? LogSum(node, edges) : 0;
            }
        }
    }

    public PathGraph Graph { get; }

    /// <summary>d, which is infinite where the target cannot be reached.</summary>
    public double Order(int node) => orders[node];

    /// <summary>The logarithm of w.</summary>
    public double LogSum(int node) => logSums[node];

    public bool IsDominant(int node, Edge edge) => IsShortest(node, edge) && (edge.IsHit || ranks[edge.Next] < ranks[node]);

    /// <summary>The nodes with edges on the dominant paths from the start, each after those that it leads to.</summary>
    public IEnumerable<int> FromTheStart()
    {
        List<int> found = [PathGraph.Start];
        HashSet<int> seen = [PathGraph.Start];
        for (int i = 0; i < found.Count; i++)
        {
            foreach (var edge in Graph.Edges(found[i])!)
            {
                if (!edge.IsHit && IsDominant(found[i], edge) && Graph.Edges(edge.Next) is not null && seen.Add(edge.Next))
                {
                    found.Add(edge.Next);
                }
            }
        }

        return found.OrderBy(node => ranks[node]);
    }

    private bool IsShortest(int node, Edge edge) =>
        edge.Next != Edge.Stop && edge.Length + (edge.IsHit ? 0 : orders[edge.Next]) - orders[node] < Edge.Tolerance;

    private void LinkShortest(int node, Action<int> link)
    {
        foreach (var edge in Graph.Edges(node) ?? [])
        {
            if (IsShortest(node, edge))
            {
                link(edge.Next);
            }
        }
    }

    private double LogSum(int node, Edge[] edges)
    {
        double sum = double.NegativeInfinity;
        foreach (var edge in edges)
        {
            if (IsDominant(node, edge))
            {
                sum = Logarithms.Add(sum, Math.Log(edge.Probability) + (edge.IsHit ? 0 : logSums[edge.Next]));
            }
        }

        return sum;
    }
}
