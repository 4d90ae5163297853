using Zva.CompilerServices;

namespace Zva.Networks;

/// <summary>A link, or several bundles that join two nodes in series or in parallel.</summary>
/// <param name="Link">The variable of a single link, and otherwise -1.</param>
/// <param name="IsSeries">Whether one failed part fails it, rather than only all of them.</param>
/// <param name="Parts">Its parts, none of which is of its own sort.</param>
internal sealed record Bundle(int Link, bool IsSeries, Bundle[] Parts)
{
    /// <summary>The number of least sets of links that fail it.</summary>
    public double CutCount { get; } = Link >= 0 ? 1
        : IsSeries ? Parts.Sum(part => part.CutCount)
        : Parts.Aggregate(1.0, (product, part) => product * part.CutCount);

    public static Bundle Of(bool isSeries, IEnumerable<Bundle> parts)
    {
        Bundle[] flat = [.. parts.SelectMany(part => part.Link < 0 && part.IsSeries == isSeries ? part.Parts : [part])];
        return flat is [var only] ? only : new(-1, isSeries, flat);
    }

    /// <summary>Those sets.</summary>
    public IEnumerable<int[]> Cuts() => Link >= 0 ? [[Link]]
        : IsSeries ? Parts.SelectMany(part => part.Cuts())
        : Parts.Aggregate<Bundle, int[][]>(
            [[]], (sets, part) => [.. sets.SelectMany(_ => part.Cuts(), (int[] (set, cut) => [.. set, .. cut]))]);

    /// <summary>Minus the logarithm of its rough chance of being failed, given that of each link.</summary>
    public double Weight(IReadOnlyDictionary<int, double> links)
    {
        if (Link >= 0)
        {
            return links[Link];
        }

        double[] weights = Array.ConvertAll(Parts, part => part.Weight(links));
        double least = weights.Min();
        return !IsSeries || double.IsInfinity(least)
            ? weights.Sum()
            : Math.Max(0, least - Math.Log(weights.Sum(weight => Math.Exp(least - weight))));
    }
}

/// <summary>Merges links in series and in parallel. Three routes of 60 spans have 216,000 cuts, and one once they are merged.</summary>
internal static class SeriesParallel
{
    /// <summary>Bundles nest at most this deep, which keeps recursion over them short.</summary>
    private const int MostPasses = 16;

    /// <summary>The edges that are left, and the bundle that each stands for.</summary>
    public static (Link[] Edges, Bundle[] Bundles) Reduce(Link[] links, int[] terminals)
    {
        List<Edge> edges = [.. links.Select(link => new Edge(link.Node, link.OtherNode, new(link.Variable, false, [])))];
        for (int pass = 0, before = -1; pass < MostPasses && edges.Count != before; pass++)
        {
            before = edges.Count;
            edges = InSeries(InParallel(edges), [.. terminals]);
        }

        edges.RemoveAll(edge => edge.From == edge.To);
        return ([.. edges.Select((edge, number) => new Link(number, edge.From, edge.To))], [.. edges.Select(edge => edge.Bundle)]);
    }

    private static List<Edge> InParallel(List<Edge> edges) =>
    [
        .. edges.Where(edge => edge.From != edge.To).GroupBy(edge => (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To)))
            .Select(same => same.First() with { Bundle = Bundle.Of(isSeries: false, same.Select(edge => edge.Bundle)) }),
    ];

    /// <summary>Follows each edge both ways, through the nodes that only pass it on.</summary>
    private static List<Edge> InSeries(List<Edge> edges, HashSet<int> terminals)
    {
        var meeting = Enumerable.Range(0, edges.Count)
            .SelectMany(edge => new[] { (Node: edges[edge].From, edge), (Node: edges[edge].To, edge) })
            .ToLookup(end => end.Node, end => end.edge);
        bool[] isTaken = new bool[edges.Count];
        int Follow(int node, List<Bundle> parts)
        {
            while (!terminals.Contains(node) && meeting[node].Count() == 2
                && meeting[node].FirstOrDefault(edge => !isTaken[edge], -1) is >= 0 and var next)
            {
                isTaken[next] = true;
                parts.Add(edges[next].Bundle);
                node = edges[next].From == node ? edges[next].To : edges[next].From;
            }

            return node;
        }

        var merged = new List<Edge>();
        foreach (int edge in Enumerable.Range(0, edges.Count).Where(edge => !isTaken[edge]))
        {
            isTaken[edge] = true;
            List<Bundle> parts = [edges[edge].Bundle];
            merged.Add(new(Follow(edges[edge].From, parts), Follow(edges[edge].To, parts), Bundle.Of(isSeries: true, parts)));
        }

        return merged;
    }

    private sealed record Edge(int From, int To, Bundle Bundle);
}
