using System.Runtime.InteropServices;
using Zva.CompilerServices;

namespace Zva.Exact.Diagrams;

/// <summary>
/// The diagram of "these terminals are all connected", built link by link (Hardy, Lucet and Limnios, 2007). All that matters of the
/// links so far is how they group the frontier, the nodes that have links still to come, and which of the groups hold a terminal.
/// </summary>
internal sealed class Frontier(Diagram diagram, int[] terminals)
{
    /// <summary>
    /// A grouping gives each node of the frontier six of its 128 bits: its group's number, then whether that holds a terminal.
    /// </summary>
    public const int MostWidth = 21;

    private const int Bits = 6;
    private const int WorkPerGrouping = 250;

    /// <summary>Until the nodes are made, a child is the number of a grouping of the next layer, or the complement of a leaf.</summary>
    private const int Cut = ~Diagram.False, Connected = ~Diagram.True;

    private readonly HashSet<int> isTerminal = [.. terminals];

    /// <param name="links">The links, each between two different nodes, in the order of their levels.</param>
    /// <param name="failed">The diagram of each one's failure.</param>
    public int Build(Link[] links, int[] failed)
    {
        var lastLink = new Dictionary<int, int>();
        for (int i = 0; i < links.Length; i++)
        {
            lastLink[links[i].Node] = lastLink[links[i].OtherNode] = i;
        }

        var layers = new List<int[]>();
        var nodes = new List<int>();
        UInt128[] groupings = [0];
        long stored = 0;
        for (int i = 0, unseen = isTerminal.Count; i < links.Length; i++)
        {
            int known = nodes.Count;
            nodes.AddRange(new[] { links[i].Node, links[i].OtherNode }.Except(nodes).ToArray());
            unseen -= nodes.Skip(known).Count(isTerminal.Contains);
            double work = nodes.Count > MostWidth ? double.PositiveInfinity : (double)WorkPerGrouping * groupings.Length;
            diagram.Spend(work, stored += groupings.Length);
            var step = new Step(
                known,
                [.. nodes.Select(isTerminal.Contains)],
                [.. nodes.Select(node => lastLink[node] > i)],
                nodes.IndexOf(links[i].Node),
                nodes.IndexOf(links[i].OtherNode),
                unseen == 0);
            layers.Add(Advance(step, ref groupings));
            nodes.RemoveAll(node => lastLink[node] == i);
        }

        int[] below = [];
        for (int i = links.Length - 1; i >= 0; i--)
        {
            int[] children = Array.ConvertAll(layers[i], child => child < 0 ? ~child : below[child]);
            below = new int[children.Length / 2];
            for (int grouping = 0; grouping < below.Length; grouping++)
            {
                below[grouping] = diagram.If(failed[i], children[(2 * grouping) + 1], children[2 * grouping]);
            }
        }

        return below[0];
    }

    /// <summary>The children of each grouping, which are replaced by those of the next layer.</summary>
    private static int[] Advance(Step step, ref UInt128[] groupings)
    {
        var next = new Dictionary<UInt128, int>();
        int[] children = new int[2 * groupings.Length];
        Span<byte> groups = stackalloc byte[step.Stays.Length];
        int child = 0;
        foreach (var grouping in groupings)
        {
            for (int failed = 0; failed <= 1; failed++)
            {
                for (int place = 0; place < groups.Length; place++)
                {
                    groups[place] = (byte)(place < step.Known
                        ? (int)(grouping >> (Bits * place)) & 63
                        : (2 * place) + (step.IsTerminal[place] ? 1 : 0));
                }

                if (failed == 0)
                {
                    byte one = groups[step.One], other = groups[step.Other], joined = (byte)(one | (other & 1));
                    groups.Replace(one, joined);
                    groups.Replace(other, joined);
                }

                if (Settle(step, groups, out var key) is not { } result)
                {
                    ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(next, key, out bool exists);
                    result = number = exists ? number : next.Count - 1;
                }

                children[child++] = result;
            }
        }

        groupings = new UInt128[next.Count];
        foreach (var (key, number) in next)
        {
            groupings[number] = key;
        }

        return children;
    }

    /// <summary>The outcome if it is known, or else the grouping of the nodes that stay, numbered in their order.</summary>
    private static int? Settle(Step step, ReadOnlySpan<byte> groups, out UInt128 key)
    {
        Span<byte> numbers = stackalloc byte[64];
        ulong withTerminal = 0, staying = 0;
        key = 0;
        for (int place = 0, kept = 0, count = 0; place < groups.Length; place++)
        {
            int group = groups[place];
            withTerminal |= (ulong)(group & 1) << group;
            if (step.Stays[place])
            {
                if ((staying & (1UL << group)) == 0)
                {
                    numbers[group] = (byte)((2 * count++) + (group & 1));
                    staying |= 1UL << group;
                }

                key |= (UInt128)numbers[group] << (Bits * kept++);
            }
        }

        return step.HasAllTerminals && ulong.IsPow2(withTerminal) ? Connected : (withTerminal & ~staying) != 0 ? Cut : null;
    }

    /// <summary>One link, by places in the frontier, of which the first <paramref name="Known"/> were there before it.</summary>
    private sealed record Step(int Known, bool[] IsTerminal, bool[] Stays, int One, int Other, bool HasAllTerminals);
}
