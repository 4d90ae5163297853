using Zva.Budgets;
using Zva.CompilerServices;
using Zva.Statistics;

namespace Zva.Networks;

/// <summary>
/// Estimates the chance that a network is cut although no cut of a list is, by multilevel splitting. It finds the cuts
/// that matter by their number, which a list of the lightest does not.
/// </summary>
/// <remarks>
/// All links start failed, and each is mended at its weight, so that at time 1 it has its true chance of being failed. Copies of the
/// network that have become connected are replaced by those that have not.
/// </remarks>
internal static class UnlistedCuts
{
    /// <summary>Enough copies to see a thousandth of the value, unless they would take more than so many steps of a link.</summary>
    private const int MostCopies = 1000;
    private const int FewestCopies = 100;
    private const double MostWork = 2e7;

    /// <summary>The lightest cut's chance falls by the exponential of this in each slice of time.</summary>
    private const double WeightPerSlice = 0.7;

    /// <summary>The logarithm of the chance.</summary>
    /// <param name="links">The network.</param>
    /// <param name="weights">Minus the logarithm of each link's chance of being failed.</param>
    /// <param name="terminals">The nodes that must stay connected.</param>
    /// <param name="cuts">The list, lightest first.</param>
    /// <param name="budget">Ends the work with an exception when it is spent.</param>
    public static double LogChance(Link[] links, double[] weights, int[] terminals, int[][] cuts, Budget budget)
    {
        int slices = 1 + (int)(cuts[0].Sum(link => weights[link]) / WeightPerSlice);
        int count = (int)Math.Clamp(MostWork / slices / links.Length, FewestCopies, MostCopies);
        double[] mending = Array.ConvertAll(weights, weight => double.IsFinite(weight) ? Exponential.Probability(weight / slices) : 1);
        var random = new RandomStream(0, 0, 0);
        List<int[]> copies = [[.. Enumerable.Range(0, new Graph(links, terminals).NodeCount)]];
        double logChance = 0;
        for (int slice = 0; slice < slices && copies.Count > 0; slice++)
        {
            budget.ThrowIfSpent();
            copies = [.. Enumerable.Range(0, count).Select(copy => Mend([.. copies[copy % copies.Count]], links, mending, ref random))
                .Where(roots => terminals.Any(terminal => Root(roots, terminal) != Root(roots, terminals[0])))];
            logChance += Math.Log((double)copies.Count / count);
        }

        bool Parts(int[] roots, int link) => Root(roots, links[link].Node) != Root(roots, links[link].OtherNode);
        int unlisted = copies.Count(roots => !cuts.Any(cut => cut.All(link => Parts(roots, link))));
        return unlisted == 0 ? double.NegativeInfinity : logChance + Math.Log((double)unlisted / copies.Count);
    }

    private static int[] Mend(int[] roots, Link[] links, double[] chances, ref RandomStream random)
    {
        for (int link = 0; link < links.Length; link++)
        {
            if (random.NextUniform() < chances[link])
            {
                roots[Root(roots, links[link].Node)] = Root(roots, links[link].OtherNode);
            }
        }

        return roots;
    }

    private static int Root(int[] roots, int node)
    {
        while (roots[node] != node)
        {
            (roots[node], node) = (roots[roots[node]], roots[node]);
        }

        return node;
    }
}
