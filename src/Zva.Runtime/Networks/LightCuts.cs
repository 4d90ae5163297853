using System.Runtime.InteropServices;
using Zva.Budgets;
using Zva.CompilerServices;

namespace Zva.Networks;

/// <summary>The lightest minimal cuts of a network.</summary>
/// <param name="Cuts">Each cut's links, as indices in ascending order. The lightest cut is first.</param>
/// <param name="IsComplete">Whether no other minimal cut has a finite weight.</param>
/// <param name="Remainder">An estimate of the sum of exp(-weight) over the cuts left out, relative to that over <paramref name="Cuts"/>.</param>
/// <param name="LeastLeftOutSize">No cut left out has fewer links. It is the number of all links where none is left out.</param>
internal sealed record CutList(int[][] Cuts, bool IsComplete, double Remainder, int LeastLeftOutSize);

/// <summary>Lists the minimal cuts that separate some terminals, in order of weight.</summary>
/// <remarks>
/// A minimal cut splits the nodes into two connected sides. The splits are partitioned into branches, each of which places some nodes
/// and is ranked by the greatest flow between them (Lawler's scheme for the k best solutions). The lightest branch gives up its lightest
/// split, and the rest of it becomes new branches. The remainder extrapolates how much each branch has lately left to its successors.
/// </remarks>
internal sealed class LightCuts
{
    /// <summary>In arcs looked at. The search passes it only to find its first cut.</summary>
    private const long MostWork = 12_000_000;
    private const int BranchesAveraged = 64;
    private const double MostDecay = 0.95;

    private readonly Graph graph;
    private readonly double[] weights;
    private readonly Budget budget;
    private readonly CutSearch search;
    private readonly PriorityQueue<Placement, double> branches = new();
    private readonly List<int[]> cuts = [];
    private int[] nodes = [];

    private LightCuts(Graph graph, double[] weights, Budget budget) =>
        (this.graph, this.weights, this.budget, search) = (graph, weights, budget, new(graph, weights));

    /// <param name="links">The network.</param>
    /// <param name="weights">Each link's weight: -ln of its failure probability, so infinite if it never fails.</param>
    /// <param name="terminals">The nodes that must stay connected. If they never are, the one cut is empty.</param>
    /// <param name="tolerance">The <see cref="CutList.Remainder"/> at which to stop.</param>
    /// <param name="mostCuts">The number of cuts at which to stop.</param>
    /// <param name="budget">Ends the search with an exception when it is spent.</param>
    public static CutList Find(Link[] links, double[] weights, int[] terminals, double tolerance, int mostCuts, Budget budget) =>
        new LightCuts(new(links, terminals), weights, budget).Find([.. terminals.Distinct()], tolerance, mostCuts);

    private CutList Find(int[] terminals, double tolerance, int mostCuts)
    {
        search.Spread(terminals.FirstOrDefault(), barredSide: 1);
        if (!terminals.All(search.HasReached))
        {
            return new([[]], true, 0, weights.Length);
        }

        nodes = [.. Enumerable.Range(0, graph.NodeCount).Where(search.HasReached)];
        BranchOnTerminals(terminals);
        branches.TryPeek(out _, out double lightest);
        double Waiting() => branches.UnorderedItems.Sum(branch => Math.Exp(lightest - branch.Priority));
        double listed = 0, waiting = Waiting(), decay = 0, yield = 1, remainder = 0;
        long mostWork = search.Work + MostWork;
        for (int taken = 1; branches.TryDequeue(out var branch, out double weight); taken++)
        {
            budget.ThrowIfSpent();
            int before = cuts.Count;
            double mass = Math.Exp(lightest - weight), left = Split(branch, weight);
            listed += (cuts.Count - before) * mass;
            decay += (left - decay) / Math.Min(taken, BranchesAveraged);
            yield += (cuts.Count - before - yield) / BranchesAveraged;

            // The running sum loses its digits when a heavy layer ends, so it is then added up again.
            waiting += (left - 1) * mass;
            waiting = branches.TryPeek(out _, out double next) && next > weight + 1 ? Waiting() : waiting;
            remainder = branches.Count == 0
                ? 0
                : Math.Max(waiting * yield, Math.Exp(lightest - next)) / (1 - Math.Min(decay, MostDecay)) / listed;
            if (cuts.Count > 0 && (remainder < tolerance || cuts.Count >= mostCuts || search.Work > mostWork))
            {
                break;
            }
        }

        return new([.. cuts.OrderBy(cut => cut.Sum(link => weights[link]))], branches.Count == 0, remainder, LeastLeftOutSize());
    }

    /// <summary>One branch for each terminal that may be the first to be parted from those before it.</summary>
    private void BranchOnTerminals(int[] terminals)
    {
        search.Clear();
        Placement? placed = null;
        foreach (int terminal in terminals)
        {
            budget.ThrowIfSpent();
            if (placed is not null)
            {
                Offer(new(terminal, -1, placed), search.Try(terminal, -1));
            }

            placed = new(terminal, 1, placed);
            search.Sides[terminal] = 1;
        }
    }

    /// <summary>
    /// Lists a branch's lightest cut if it is minimal. Returns the sum of exp(-weight) of the new branches, relative to its own.
    /// </summary>
    private double Split(Placement placed, double weight)
    {
        int[] sides = search.Sides;
        search.Clear();
        for (var placement = placed; placement is not null; placement = placement.Earlier)
        {
            sides[placement.Node] = placement.Side;
        }

        if (!Enclose(1) || !Enclose(-1))
        {
            return 0;
        }

        // The smaller side of the lightest cut grows, which makes the fewest branches.
        int[] first = Array.FindAll(nodes, node => sides[node] == 1);
        double flow = search.Push(first, 1), left = 0;
        int side = 2 * search.ReachedCount <= nodes.Length ? 1 : -1;
        var grown = nodes.Where(node => sides[node] == side).ToList();
        search.Push(CollectionsMarshal.AsSpan(grown), side);
        var inside = nodes.Where(search.HasReached).ToHashSet();
        for (int next = 0; next < grown.Count; next++)
        {
            foreach (int arc in graph.Arcs[grown[next]])
            {
                int node = graph.Heads[arc];
                if (sides[node] == 0)
                {
                    int place = inside.Contains(node) ? side : -side;
                    double other = Math.Max(weight, flow + search.Try(node, -place));
                    Offer(new(node, -place, placed), other);
                    left += Math.Exp(weight - other);
                    placed = new(node, sides[node] = place, placed);
                    if (place == side)
                    {
                        grown.Add(node);
                    }
                }
            }
        }

        if (flow > weight + 1e-9)
        {
            // Enclosing nodes made the branch heavier than its rank, so this split waits for its turn.
            Offer(placed, flow);
            return left + Math.Exp(weight - flow);
        }

        if (Enclose(side) && Enclose(-side))
        {
            cuts.Add([.. grown.SelectMany(node => graph.Arcs[node]).Where(arc => sides[graph.Heads[arc]] != side).Select(arc => arc / 2)
                .Order()]);
        }

        return left;
    }

    /// <summary>Gives the other side the nodes that a side cannot reach. Returns whether the side can still be connected.</summary>
    private bool Enclose(int side)
    {
        int[] sides = search.Sides;
        search.Spread(Array.IndexOf(sides, side), -side);
        foreach (int node in nodes)
        {
            if (!search.HasReached(node))
            {
                if (sides[node] == side)
                {
                    return false;
                }

                sides[node] = -side;
            }
        }

        return true;
    }

    private void Offer(Placement branch, double weight)
    {
        if (double.IsFinite(weight))
        {
            branches.Enqueue(branch, weight);
        }
    }

    private int LeastLeftOutSize()
    {
        if (!branches.TryPeek(out _, out double weight))
        {
            return weights.Length;
        }

        double sum = 0;
        return 1 + weights.Where(double.IsFinite).OrderDescending().TakeWhile(link => (sum += link) < weight - 1e-9).Count();
    }

    /// <summary>A branch: a node's side, and the placements before it.</summary>
    private sealed class Placement(int node, int side, Placement? earlier)
    {
        public int Node => node;

        public int Side => side;

        public Placement? Earlier => earlier;
    }
}
