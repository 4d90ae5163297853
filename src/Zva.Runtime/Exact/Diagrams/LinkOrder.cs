using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>
/// Orders a network's links so that few nodes at a time have links on both sides, which is what <see cref="Frontier"/> pays for.
/// </summary>
internal static class LinkOrder
{
    private const int MostStarts = 24;

    /// <summary>The best of some greedy orders, which add next the node that leaves the smallest frontier.</summary>
    public static IEnumerable<Link> Of(Link[] links, Limits limits)
    {
        int count = links.Select(link => Math.Max(link.Node, link.OtherNode) + 1).DefaultIfEmpty().Max();
        var ends = links.SelectMany(link => new[] { (link.Node, link.OtherNode), (link.OtherNode, link.Node) }).Distinct()
            .Where(pair => pair.Item1 != pair.Item2).ToLookup(pair => pair.Item1, pair => pair.Item2);
        int[][] neighbours = [.. Enumerable.Range(0, count).Select(node => ends[node].ToArray())];
        long starts = Math.Clamp(limits.TrialWork / (2000L * (links.Length + 1)), 1, MostStarts);
        int[] best = [.. Enumerable.Range(0, count)];
        double least = double.PositiveInfinity;
        foreach (int start in Enumerable.Range(0, count).OrderBy(node => neighbours[node].Length).Take((int)starts))
        {
            if (TryGrow(neighbours, start, least) is var (places, cost))
            {
                (best, least) = (places, cost);
            }
        }

        return links.OrderBy(link => Math.Max(best[link.Node], best[link.OtherNode]))
            .ThenBy(link => Math.Min(best[link.Node], best[link.OtherNode]));
    }

    /// <summary>
    /// The place of each node and a guess at the size of the diagram, unless that passes a limit or the frontier is too wide.
    /// </summary>
    private static (int[] Places, double Cost)? TryGrow(int[][] neighbours, int start, double limit)
    {
        int[] places = [.. Enumerable.Repeat(-1, neighbours.Length)], unplaced = Array.ConvertAll(neighbours, list => list.Length);
        bool[] isCandidate = new bool[neighbours.Length];
        List<int> candidates = [start];
        isCandidate[start] = true;
        int Growth(int node) => Math.Min(1, unplaced[node]) - neighbours[node].Count(other => places[other] >= 0 && unplaced[other] == 1);
        double cost = 0;
        for (int place = 0, width = 0, stray = 0; place < places.Length; place++)
        {
            // Of the many nodes around a hub, the first few will do. Without any, a new part of the network begins.
            int node = candidates.Count > 0 ? candidates.Take(64).MinBy(Growth) : stray = Array.IndexOf(places, -1, stray);
            candidates.Remove(node);
            width += Growth(node);
            cost += Math.Pow(3, width);
            if (width > Frontier.MostWidth || cost >= limit)
            {
                return null;
            }

            (places[node], isCandidate[node]) = (place, true);
            foreach (int other in neighbours[node])
            {
                unplaced[other]--;
                if (!isCandidate[other])
                {
                    isCandidate[other] = true;
                    candidates.Add(other);
                }
            }
        }

        return (places, cost);
    }
}
