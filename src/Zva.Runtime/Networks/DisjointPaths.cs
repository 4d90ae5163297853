using Zva.Budgets;
using Zva.CompilerServices;
using Zva.Statistics;

namespace Zva.Networks;

/// <summary>Chooses paths that share no link, so that they are as unlikely as possible to be broken all at once.</summary>
/// <remarks>
/// The candidates are the paths of least total hazard for each number of paths (a flow of least cost, by successive shortest paths), and
/// the most reliable path again and again in what is left. The first finds as many paths as there are, and the second keeps good links together.
/// </remarks>
internal sealed class DisjointPaths(Graph graph, double[] hazards, Budget budget)
{
    private const int MostPaths = 64;

    private readonly double[] distances = new double[graph.NodeCount];
    private readonly int[] arrivals = new int[graph.NodeCount];

    /// <summary>
    /// For each pair along a tree over the terminals, its paths as indices of links. A pair that is never connected has none.
    /// </summary>
    /// <param name="links">The network.</param>
    /// <param name="hazards">-ln of the probability that each link works.</param>
    /// <param name="terminals">The nodes that must stay connected.</param>
    /// <param name="budget">Ends the search with an exception when it is spent.</param>
    public static IEnumerable<int[][]> Between(Link[] links, double[] hazards, int[] terminals, Budget budget) =>
        new DisjointPaths(new(links, terminals), hazards, budget).AlongTree([.. terminals.Distinct()]);

    /// <summary>Joins each terminal to the nearest of those that are nearer to the first.</summary>
    private IEnumerable<int[][]> AlongTree(int[] terminals)
    {
        Search(terminals[0], _ => false, arc => hazards[arc / 2]);
        var joined = new HashSet<int> { terminals[0] };
        foreach (int terminal in terminals.Skip(1).OrderBy(terminal => distances[terminal]).ToArray())
        {
            if (Search(terminal, joined.Contains, arc => hazards[arc / 2]) is not [var last, ..])
            {
                yield return [];
                yield break;
            }

            int partner = graph.Heads[last];
            yield return LeastCostFlows(terminal, partner).Prepend(Peel(terminal, partner, _ => true))
                .MinBy(paths => paths.Sum(path => Math.Log(Exponential.Probability(path.Sum(link => hazards[link])))))!;
            joined.Add(terminal);
        }
    }

    private IEnumerable<int[][]> LeastCostFlows(int source, int target)
    {
        bool[] carries = new bool[graph.Heads.Length];
        double[] potentials = new double[graph.NodeCount];
        double Cost(int arc) => carries[arc] ? double.PositiveInfinity
            : Math.Max(0, ((carries[arc ^ 1] ? -1 : 1) * hazards[arc / 2]) + potentials[graph.Heads[arc ^ 1]] - potentials[graph.Heads[arc]]);
        for (int count = 0; count < MostPaths && Search(source, node => node == target, Cost) is { } path; count++)
        {
            for (int node = 0; node < potentials.Length; node++)
            {
                potentials[node] += Math.Min(distances[node], distances[target]);
            }

            foreach (int arc in path)
            {
                (carries[arc], carries[arc ^ 1]) = (!carries[arc ^ 1], false);
            }

            yield return Peel(source, target, arc => carries[arc]);
        }
    }

    /// <summary>Takes the most reliable path over some arcs, until there is none.</summary>
    private int[][] Peel(int source, int target, Func<int, bool> isOpen)
    {
        var paths = new List<int[]>();
        var taken = new HashSet<int>();
        double Cost(int arc) => isOpen(arc) && !taken.Contains(arc / 2) ? hazards[arc / 2] : double.PositiveInfinity;
        while (paths.Count < MostPaths && Search(source, node => node == target, Cost) is { } path)
        {
            paths.Add(Array.ConvertAll(path, arc => arc / 2));
            taken.UnionWith(paths[^1]);
        }

        return [.. paths];
    }

    /// <summary>Dijkstra's search. Returns the arcs to the nearest target, last first, or null if there is no way.</summary>
    private int[]? Search(int source, Func<int, bool> isTarget, Func<int, double> cost)
    {
        budget.ThrowIfSpent();
        Array.Fill(distances, double.PositiveInfinity);
        var queue = new PriorityQueue<int, double>([(source, distances[source] = 0)]);
        while (queue.TryDequeue(out int node, out double distance))
        {
            if (isTarget(node))
            {
                var path = new List<int>();
                for (; node != source; node = graph.Heads[arrivals[node] ^ 1])
                {
                    path.Add(arrivals[node]);
                }

                return [.. path];
            }

            foreach (int arc in distance == distances[node] ? graph.Arcs[node] : [])
            {
                int head = graph.Heads[arc];
                double through = distance + cost(arc);
                if (through < distances[head])
                {
                    arrivals[head] = arc;
                    queue.Enqueue(head, distances[head] = through);
                }
            }
        }

        return null;
    }
}
