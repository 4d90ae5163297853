using Zva.CompilerServices;
using Zva.Networks;

namespace Zva.Exact.Diagrams;

/// <summary>
/// Takes <c>connected</c> apart. Links in series or in parallel become gates. What is left falls into blocks that share at most a node,
/// and the terminals are connected if each block between them connects its own ends.
/// </summary>
internal static class Blocks
{
    /// <summary>A condition in which every network is one block, with at least two terminals and no link from a node to itself.</summary>
    public static Expression Split(Expression condition)
    {
        Func<Expression, Expression> rewrite = null!;
        rewrite = Trees.Rewriter(part =>
            part.Connection is { } network ? Split(network, Array.ConvertAll(part.Operands, rewrite.Invoke)) : null);
        return rewrite(condition);
    }

    private static Expression Split(Connection network, Expression[] failed)
    {
        Expression Failed(Bundle bundle) => bundle.Link >= 0
            ? failed[bundle.Link]
            : Trees.Make(bundle.IsSeries ? Operation.Or : Operation.And, Array.ConvertAll(bundle.Parts, Failed));

        var blocks = Between(network.Links, [.. network.Terminals.Distinct()]);
        return blocks is null ? Trees.Zero : Trees.Make(Operation.And, [.. blocks.Select(block =>
        {
            var (edges, bundles) = SeriesParallel.Reduce(block.Links, block.Terminals);
            var numbers = new Dictionary<int, int>();
            int Number(int node) => numbers.TryGetValue(node, out int number) ? number : numbers[node] = numbers.Count;
            Link[] links = [.. edges.Select(edge => new Link(edge.Variable, Number(edge.Node), Number(edge.OtherNode)))];
            return edges.Length == 1
                ? Trees.Not(Failed(bundles[0]))
                : new Expression(Operation.Connected, Array.ConvertAll(bundles, Failed))
                {
                    Connection = new(links, Array.ConvertAll(block.Terminals, Number)),
                };
        })]);
    }

    /// <summary>The blocks that lie between terminals, or null if no links join some two of them.</summary>
    private static List<(Link[] Links, int[] Terminals)>? Between(Link[] links, int[] terminals)
    {
        var graph = new Graph(links, terminals);
        var (depths, lowest, isNeeded) = (new int[graph.NodeCount], new int[graph.NodeCount], new bool[graph.NodeCount]);
        Array.ForEach(terminals, terminal => isNeeded[terminal] = true);
        var (blocks, pending) = (new List<(Link[], int[])>(), new List<Link>());

        // Each node of the search's path has the arc that led to it, its next arc, and the number of links that were pending before it.
        var path = new Stack<(int Node, int Entry, int Next, int Before)>([(terminals[0], -1, 0, 0)]);
        depths[terminals[0]] = lowest[terminals[0]] = 1;
        while (path.TryPop(out var top))
        {
            if (top.Next < graph.Arcs[top.Node].Length)
            {
                path.Push(top with { Next = top.Next + 1 });
                int arc = graph.Arcs[top.Node][top.Next], other = graph.Heads[arc];
                if (depths[other] == 0)
                {
                    path.Push((other, arc, 0, pending.Count));
                    depths[other] = lowest[other] = path.Count;
                    pending.Add(links[arc / 2]);
                }
                else if (depths[other] < depths[top.Node] && arc != (top.Entry ^ 1))
                {
                    lowest[top.Node] = Math.Min(lowest[top.Node], depths[other]);
                    pending.Add(links[arc / 2]);
                }
            }
            else if (path.TryPeek(out var parent))
            {
                lowest[parent.Node] = Math.Min(lowest[parent.Node], lowest[top.Node]);
                if (lowest[top.Node] >= depths[parent.Node])
                {
                    Link[] block = [.. pending[top.Before..]];
                    pending.RemoveRange(top.Before, block.Length);
                    int[] ends = [.. block.SelectMany(link => new[] { link.Node, link.OtherNode }).Distinct()
                        .Where(node => isNeeded[node] && node != parent.Node)];
                    isNeeded[parent.Node] |= ends.Length > 0;
                    blocks.AddRange(ends.Length > 0 ? [(block, [parent.Node, .. ends])] : []);
                }
            }
        }

        return Array.TrueForAll(terminals, terminal => depths[terminal] > 0) ? blocks : null;
    }
}
