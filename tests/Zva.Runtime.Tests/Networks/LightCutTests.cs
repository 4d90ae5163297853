using Zva.Chains;
using Zva.CompilerServices;
using Zva.Networks;

namespace Zva.Tests.Networks;

public class LightCutTests
{
    [Fact]
    public void Random_networks_have_the_cuts_that_trying_every_set_finds()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            int nodes = random.Next(2, 7);
            Link[] links = [.. Enumerable.Range(0, random.Next(1, 10)).Select(link => new Link(link, random.Next(nodes), random.Next(nodes)))];
            double[] weights = Array.ConvertAll(links, _ =>
                random.GetItems([0, double.PositiveInfinity, 2, 2, random.NextDouble(), 5 * random.NextDouble()], 1)[0]);
            int[] terminals = [.. Enumerable.Range(0, random.Next(2, 5)).Select(_ => random.Next(nodes))];
            double Weight(int[] cut) => cut.Sum(link => weights[link]);
            bool Parts(IEnumerable<int> cut) => IsParted(links.Where(link => !cut.Contains(link.Variable)), nodes, terminals);
            int[][] expected =
            [
                .. Enumerable.Range(0, 1 << links.Length)
                    .Select(set => Enumerable.Range(0, links.Length).Where(link => ((set >> link) & 1) == 1).ToArray())
                    .Where(cut => double.IsFinite(Weight(cut)) && Parts(cut) && !cut.Any(link => Parts(cut.Except([link])))).OrderBy(Weight),
            ];

            var all = Find(links, weights, terminals, 0, 1000);
            var first = Find(links, weights, terminals, 0, 3);

            Assert.True(all.IsComplete);
            Assert.Equal(expected.Select(cut => string.Join(' ', cut)).Order(), all.Cuts.Select(cut => string.Join(' ', cut)).Order());
            Assert.Equal(expected.Take(3).Select(Weight), first.Cuts.Select(Weight), (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.All(expected.Skip(4), cut => Assert.True(cut.Length >= first.LeastLeftOutSize || first.Cuts.Any(cut.SequenceEqual)));
        }
    }

    [Theory]
    [InlineData(0.1, 2)]
    [InlineData(0.01, 2)]
    [InlineData(0.01, 20)]
    public void The_remainder_is_near_what_is_left_out(double probability, int terminalCount)
    {
        Link[] links = TestModels.Example("dodecahedron").Measure("Q").Chain.Description.Links;
        double[] weights = Array.ConvertAll(links, _ => -Math.Log(probability));
        int[] terminals = [19, .. Enumerable.Range(0, terminalCount - 1)];
        double Sum(CutList list) => list.Cuts.Sum(cut => Math.Pow(probability, cut.Length));

        var some = Find(links, weights, terminals, 1e-3, 5000);

        Assert.False(some.IsComplete);
        Assert.InRange(some.Remainder, 0, 1e-3);
        Assert.InRange(((Sum(Find(links, weights, terminals, 0, 8000)) / Sum(some)) - 1) / some.Remainder, 0.5, 2);
    }

    private static CutList Find(Link[] links, double[] weights, int[] terminals, double tolerance, int mostCuts) =>
        LightCuts.Find(links, weights, terminals, tolerance, mostCuts, new(60, default));

    private static bool IsParted(IEnumerable<Link> working, int nodes, int[] terminals)
    {
        int[] islands = [.. Enumerable.Range(0, nodes)];
        foreach (var link in working)
        {
            islands.AsSpan().Replace(islands[link.Node], islands[link.OtherNode]);
        }

        return terminals.Any(terminal => islands[terminal] != islands[terminals[0]]);
    }
}
