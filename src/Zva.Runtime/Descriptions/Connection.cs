namespace Zva.CompilerServices;

/// <summary>A link of a network, failed while its variable is 1.</summary>
internal sealed record Link(int Variable, int Node, int OtherNode);

/// <summary>What <c>connected</c> asks. A link's variable is its place in the list.</summary>
internal sealed class Connection(Link[] links, int[] terminals)
{
    private NodeSearch? search;

    public Link[] Links => links;

    public int[] Terminals => terminals;

    public int NodeCount { get; } = links.Select(link => Math.Max(link.Node, link.OtherNode)).Concat(terminals).Max() + 1;

    public bool Holds(int[] failed) =>
        (search ??= new(NodeCount, [.. links.Select(link => (link.Variable, link.Node, link.OtherNode))])).Connects(failed, terminals);
}
