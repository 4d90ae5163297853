using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>A model's links, for testing connectivity without allocating.</summary>
/// <param name="nodes">The number of nodes.</param>
/// <param name="links">Each link's variable, which is 0 while it works, and its ends.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Network(int nodes, (int Slot, int Node, int OtherNode)[] links)
{
    private readonly NodeSearch search = new(nodes, links);

    /// <summary>Declares the links to the model.</summary>
    public void AddLinks(ModelBuilder model)
    {
        foreach (var (slot, node, otherNode) in links)
        {
            model.Link(slot, node, otherNode);
        }
    }

    /// <summary>Whether working links join all the terminals.</summary>
    public bool Connects(int[] slots, ReadOnlySpan<int> terminals) => search.Connects(slots, terminals);
}
