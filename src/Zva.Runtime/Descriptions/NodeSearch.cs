using System.Buffers;

namespace Zva.CompilerServices;

/// <summary>Tests connectivity without allocating. Each link has a slot, which is 0 while it works.</summary>
internal sealed class NodeSearch
{
    private const int MostNodesOnStack = 512;

    private readonly (int Slot, int Node)[][] neighbours;

    public NodeSearch(int nodes, (int Slot, int Node, int OtherNode)[] links)
    {
        int[] degrees = new int[nodes];
        foreach (var (_, node, otherNode) in links)
        {
            degrees[node]++;
            degrees[otherNode]++;
        }

        neighbours = new (int, int)[nodes][];
        for (int node = 0; node < nodes; node++)
        {
            neighbours[node] = new (int, int)[degrees[node]];
        }

        foreach (var (slot, node, otherNode) in links)
        {
            neighbours[node][--degrees[node]] = (slot, otherNode);
            neighbours[otherNode][--degrees[otherNode]] = (slot, node);
        }
    }

    /// <summary>Whether working links join all the terminals.</summary>
    public bool Connects(int[] slots, ReadOnlySpan<int> terminals)
    {
        int nodes = neighbours.Length;
        if (nodes <= MostNodesOnStack)
        {
            return Search(slots, terminals, stackalloc int[2 * nodes]);
        }

        int[] scratch = ArrayPool<int>.Shared.Rent(2 * nodes);
        bool connects = Search(slots, terminals, scratch);
        ArrayPool<int>.Shared.Return(scratch);
        return connects;
    }

    /// <summary>A depth-first search from the first terminal, which ends on meeting the last one that is missing.</summary>
    private bool Search(int[] slots, ReadOnlySpan<int> terminals, Span<int> scratch)
    {
        const int Unseen = 0, Wanted = 1, Seen = 2;
        var marks = scratch[..neighbours.Length];
        var pending = scratch[neighbours.Length..];
        marks.Clear();
        marks[pending[0] = terminals[0]] = Seen;
        int missing = 0;
        foreach (int terminal in terminals)
        {
            if (marks[terminal] == Unseen)
            {
                (marks[terminal], missing) = (Wanted, missing + 1);
            }
        }

        for (int count = 1; count > 0 && missing > 0;)
        {
            foreach (var (slot, node) in neighbours[pending[--count]])
            {
                if (marks[node] != Seen && slots[slot] == 0)
                {
                    missing -= marks[node];
                    marks[node] = Seen;
                    pending[count++] = node;
                }
            }
        }

        return missing == 0;
    }
}
