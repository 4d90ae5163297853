using System.Runtime.InteropServices;
using Zva.Budgets;
using Zva.Chains;

namespace Zva.Methods.Untimed.Paths;

/// <summary>
/// The part of a jump chain that Dijkstra's search from the start finds relevant: the states no further away than the target is, and a
/// small margin of the next nearest. Their successors are nodes too, but without edges: they are the border. It is immutable once built.
/// </summary>
/// <remarks>It is no <c>StateGraph</c>: its order is by distance, and its edges keep the ε-orders that cycle removal rewrites.</remarks>
internal sealed class PathGraph
{
    public const int Start = 0;

    /// <summary>The budget of the search. In a wide model an edge counts as several.</summary>
    private const int MostEdges = 1 << 21;

    private const int OrderMargin = 1 << 15;
    private const int LikelihoodMargin = 1 << 17;

    /// <summary>Stands for ε in a model without a rarity parameter.</summary>
    private const double DefaultRarity = 0.1;

    private readonly Chain chain;
    private readonly StateSet states;
    private readonly StateSet targets;
    private readonly List<Edge[]?> rows = [null];
    private readonly bool measuresOrders;
    private readonly bool hasRarity;
    private readonly int edgeCost;
    private readonly double[] rates;
    private readonly int[] state;
    private readonly int[] next;
    private readonly List<Edge> scratch = [];
    private long spent;

    private PathGraph(Passage approach, bool measuresOrders)
    {
        (Approach, chain, this.measuresOrders) = (approach, approach.Chain, measuresOrders);
        hasRarity = chain.Description.Rarity is > 0 and < 1;
        Rarity = hasRarity ? chain.Description.Rarity!.Value : DefaultRarity;
        (states, targets) = (new(chain), new(chain));
        states.Add(chain.Initial, out _);
        (rates, state, next) = (new double[chain.Commands.Length], new int[chain.SlotCount], new int[chain.SlotCount]);
        edgeCost = 1 + (chain.SlotCount / 24);
    }

    public Passage Approach { get; }

    /// <summary>The ε whose powers the orders count.</summary>
    public double Rarity { get; }

    public int Count => rows.Count;

    public int TargetCount => targets.Count;

    /// <summary>Whether the budget ended the work on relevant states.</summary>
    public bool IsOutgrown { get; private set; }

    /// <summary>Whether high-probability cycles were removed, so that some edges stand for many jumps.</summary>
    public bool HadCycles { get; private set; }

    public bool HasBorder => rows.Contains(null);

    /// <summary>A graph whose lengths are -ln p.</summary>
    public static PathGraph OfLikelihoods(Passage approach, Budget budget)
    {
        var graph = new PathGraph(approach, measuresOrders: false);
        graph.Search(LikelihoodMargin, budget);
        return graph;
    }

    /// <summary>A graph whose lengths are ε-orders, without high-probability cycles.</summary>
    public static PathGraph OfOrders(Passage approach, Budget budget)
    {
        var graph = new PathGraph(approach, measuresOrders: true);
        var removal = new CycleRemoval(graph.rows, budget);
        graph.Search(OrderMargin, budget);

        // The ways out of a cycle become likelier, which brings more states within reach and may close larger cycles.
        while (removal.RemoveCycles())
        {
            graph.HadCycles = true;
            graph.Search(OrderMargin, budget);
        }

        graph.IsOutgrown |= removal.IsOutgrown;
        return graph;
    }

    /// <summary>A node's edges, or null on the border.</summary>
    public Edge[]? Edges(int node) => rows[node];

    /// <summary>A state's node, or -1.</summary>
    public int Find(int[] slots) => states.IndexOf(slots);

    /// <summary>Writes the state of a node or a target, given as in <see cref="Edge.Next"/>.</summary>
    public void CopyTo(int node, int[] slots) => (node >= 0 ? states : targets).CopyTo(node >= 0 ? node : Edge.ToTarget(node), slots);

    /// <summary>The length of the shortest path from each node to the target, given the length that is assumed from the border.</summary>
    public double[] DistancesToTarget(double fromBorder)
    {
        double[] distances = new double[Count];
        var inbound = new List<(int Node, double Length)>?[Count];
        var nearest = new PriorityQueue<int, double>();
        for (int node = 0; node < Count; node++)
        {
            distances[node] = rows[node] is null ? fromBorder : double.PositiveInfinity;
            foreach (var edge in rows[node] ?? [])
            {
                if (edge.Next >= 0 && rows[edge.Next] is not null)
                {
                    (inbound[edge.Next] ??= []).Add((node, edge.Length));
                }
                else if (edge.Next != Edge.Stop)
                {
                    distances[node] = Math.Min(distances[node], edge.Length + (edge.IsHit ? 0 : fromBorder));
                }
            }

            if (rows[node] is not null && double.IsFinite(distances[node]))
            {
                nearest.Enqueue(node, distances[node]);
            }
        }

        while (nearest.TryDequeue(out int node, out double distance))
        {
            if (distance == distances[node] && inbound[node] is { } sources)
            {
                sources.ForEach(source => Relax(nearest, distances, source.Node, distance + source.Length));
            }
        }

        return distances;
    }

    private static void Relax(PriorityQueue<int, double> nearest, Span<double> distances, int node, double distance)
    {
        if (distance < distances[node])
        {
            distances[node] = distance;
            nearest.Enqueue(node, distance);
        }
    }

    private void Search(int margin, Budget budget)
    {
        List<double> distances = [0];
        var nearest = new PriorityQueue<int, double>([(Start, 0)]);
        double shortest = double.PositiveInfinity;
        while (nearest.TryDequeue(out int node, out double distance))
        {
            if (distance > distances[node])
            {
                continue;
            }

            bool isRelevant = distance <= shortest + Edge.Tolerance;
            if (rows[node] is null && spent >= (isRelevant ? MostEdges : margin))
            {
                IsOutgrown |= isRelevant;
                return;
            }

            budget.ThrowIfSpent();
            var edges = rows[node] ??= Expand(node);
            while (distances.Count < Count)
            {
                distances.Add(double.PositiveInfinity);
            }

            foreach (var edge in edges)
            {
                shortest = edge.IsHit ? Math.Min(shortest, distance + edge.Length) : shortest;
                if (edge.Next >= 0)
                {
                    Relax(nearest, CollectionsMarshal.AsSpan(distances), edge.Next, distance + edge.Length);
                }
            }
        }
    }

    private Edge[] Expand(int node)
    {
        states.CopyTo(node, state);
        double total = chain.Rates(state, rates), likeliest = 0, leastOrder = double.PositiveInfinity;
        scratch.Clear();
        for (int command = 0; command < rates.Length; command++)
        {
            if (rates[command] > 0 && rates[command] / total is > 0 and var probability)
            {
                double order = measuresOrders && hasRarity ? chain.Order(command, state) : 0;
                order = double.IsFinite(order) ? order : 0;
                (likeliest, leastOrder) = (Math.Max(likeliest, probability), Math.Min(leastOrder, order));
                scratch.Add(new(Successor(command), chain.Commands[command].IsFailure, probability, order));
            }
        }

        spent += (1L + scratch.Count) * edgeCost;
        Edge[] edges = [.. scratch];
        foreach (ref var edge in edges.AsSpan())
        {
            double length = !measuresOrders ? -Math.Log(edge.Probability)
                : hasRarity ? edge.Length - leastOrder
                : Math.Floor(Math.Log(edge.Probability / likeliest, Rarity) + Edge.Tolerance);
            edge = edge with { Length = length };
        }

        return edges;
    }

    private int Successor(int command)
    {
        chain.Fire(command, state, next);
        switch (Approach.Arrive(next))
        {
            case Arrival.Stop:
                return Edge.Stop;
            case Arrival.Hit:
                return Edge.ToTarget(targets.Add(next, out _));
            default:
                int node = states.Add(next, out bool isNew);
                if (isNew)
                {
                    rows.Add(null);
                }

                return node;
        }
    }
}
