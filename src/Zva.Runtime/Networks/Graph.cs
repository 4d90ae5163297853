using Zva.CompilerServices;

namespace Zva.Networks;

/// <summary>A network's links as arcs. Link i is the arc 2i from its first node, and the arc 2i + 1 back.</summary>
internal sealed class Graph
{
    public Graph(Link[] links, int[] terminals)
    {
        int[] heads = Heads = [.. links.SelectMany(link => (int[])[link.OtherNode, link.Node])];
        var arcsByTail = Enumerable.Range(0, heads.Length).ToLookup(arc => heads[arc ^ 1]);
        Arcs = [.. Enumerable.Range(0, heads.Concat(terminals).DefaultIfEmpty().Max() + 1).Select(node => arcsByTail[node].ToArray())];
    }

    /// <summary>The node that each arc leads to.</summary>
    public int[] Heads { get; }

    /// <summary>The arcs that leave each node.</summary>
    public int[][] Arcs { get; }

    public int NodeCount => Arcs.Length;
}
