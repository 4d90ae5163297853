using MathNet.Numerics;
using Zva.Exact;
using Zva.Exact.Diagrams;
using static Zva.Tests.Exact.Exactly;

namespace Zva.Tests.Exact;

public class StaticSolverTests
{
    private const string Voters = """
        model Voters
        param p = 1e-3
        param k: int = 3
        component Unit(i in 1..100)[2] { unreliability p }
        down when sum(i in 1..100: Unit(i).failed) >= k
        measure Q = unreliability
        """;

    [Fact]
    public void Random_networks_with_mixed_and_non_monotone_conditions_match_enumeration()
    {
        string[] conditions =
        [
            "not connected(n0, n1)",
            "not connected(n0, n2, n3, n5) or (Pump.up < 2 and not connected(n1, n4))",
            "connected(n0, n1) and not connected(n0, n2) and Pump.failed != 1",
            "atleast(2, not connected(n0, n1), connected(n2, n3) and Valve.up == 1, Pump.up * Valve.up == 2)",
            "initial or (if connected(n4, n5) then 2 else 0.5) + Pump.failed == 3",
        ];
        var random = new Random(1);
        for (int trial = 0; trial < 10; trial++)
        {
            var pairs = Enumerable.Range(0, 6).SelectMany(a => Enumerable.Range(0, a).Select(b => $"n{a} -- n{b}")).OrderBy(_ => random.Next());
            var links = pairs.Take(11).Select(pair => $"link {pair} {{ unreliability {random.Next(11)} / 10 }}");
            var measure = TestModels.Compile($$"""
                model Mixed
                {{string.Join('\n', links)}}
                component Pump[3] { unreliability 0.2 }
                component Valve { unreliability 0.4 }
                down when {{conditions[trial % conditions.Length]}}
                measure Q = unreliability
                """).Measure("Q");
            AssertAgreesWithEnumeration(measure);
        }
    }

    [Fact]
    public void Random_graphs_of_shared_gates_agree_with_enumeration()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 20; trial++)
        {
            List<string> gates =
            [
                .. Enumerable.Range(1, 6).Select(i => $"(E({i}).failed == 1)"),
                "(sum(g in 1..3: G(g).failed) > 2)",
                random.Next(2) == 0 ? "any(g in 1..3: G(g).up == 0 and E(1).up == 1)" : "(E(2).failed / (1 + E(3).up + E(4).up) >= 0.5)",
            ];
            string Some() => gates[Math.Max(random.Next(gates.Count), random.Next(gates.Count))];
            string lets = "";
            for (int gate = 0; gate < 6; gate++)
            {
                string[] bodies =
                    [$"{Some()} and {Some()}", $"{Some()} or {Some()}", $"{Some()} or not {Some()}",
                        $"atleast(2, {Some()}, {Some()}, {Some()})"];
                lets += $"let x{gate} = {bodies[random.Next(bodies.Length)]}\n";
                gates.Add($"x{gate}");
            }

            AssertAgreesWithEnumeration(TestModels.Compile($$"""
                model Gates
                component E(i in 1..6) { unreliability i / 10 }
                component G(g in 1..3)[2] { unreliability 0.3 }
                {{lets}}down when x5 or (x4 and x3)
                measure Q = unreliability
                """).Measure("Q"));
        }
    }

    [Theory]
    [InlineData(1e-3, 3)]
    [InlineData(1e-3, 115)]
    [InlineData(0.999, 200)]
    public void A_threshold_over_200_units_is_a_binomial_tail(double p, int k) => AssertEncloses(
        Enumerable.Range(k, 201 - k)
            .Sum(j => Math.Exp(SpecialFunctions.BinomialLn(200, j) + (j * Math.Log(p)) + ((200 - j) * Math.Log(1 - p)))),
        TestModels.Compile(Voters).Measure("Q", FormattableString.Invariant($"p={p},k={k}")).Solve(),
        slack: 1e-11);

    [Fact]
    public void A_vote_among_large_subtrees_is_not_enumerated()
    {
        var model = TestModels.Compile("""
            model Trains
            component Part(i in 0..119) { unreliability 1e-3 }
            down when count(t in 0..2: any(i in 0..39: Part(40 * t + i).up == 0)) >= 2
            measure Q = unreliability
            """);
        double train = 1 - Math.Pow(0.999, 40);
        AssertEncloses(train * train * (3 - (2 * train)), model.Measure("Q").Estimate(), slack: 1e-12);
    }

    [Fact]
    public void A_self_dual_grid_of_85_links_is_cut_half_the_time()
    {
        const int Size = 7;
        static string Node(int row, int column) => column == 0 ? "s" : column == Size ? "t" : $"n{row}_{column}";
        var cells = Enumerable.Range(0, Size).SelectMany(row => Enumerable.Range(0, Size).Select(column => (row, column))).ToArray();
        var links = cells.Select(at => $"{Node(at.row, at.column)} -- {Node(at.row, at.column + 1)}")
            .Concat(cells.Where(at => at is { row: > 0, column: > 0 })
                .Select(at => $"{Node(at.row - 1, at.column)} -- {Node(at.row, at.column)}"));
        var model = TestModels.Compile(
            $"model Grid link {string.Join(", ", links)} {{ unreliability 0.5 }} down when not connected(s, t) measure Q = unreliability");
        AssertEncloses(0.5, model.Measure("Q").Solve());
    }

    [Fact]
    public void A_dense_network_is_refused()
    {
        var links = Enumerable.Range(0, 24).SelectMany(a => Enumerable.Range(0, a).Select(b => $"n{a} -- n{b}"));
        var measure = TestModels.Compile(
            $"model Dense link {string.Join(", ", links)} {{ unreliability 0.1 }} down when not connected(n0, n1) measure Q = unreliability").Measure("Q");
        Assert.Null(ExactSolver.TrySolveCheaply(measure.NewJob()));
    }

    [Theory]
    [InlineData("p=0")]
    [InlineData("k=201")]
    public void An_impossible_failure_is_0_with_its_reason(string settings)
    {
        var result = TestModels.Compile(Voters).Measure("Q", settings).Solve();
        Assert.Equal((0, 0), (result.Value, result.High));
        Assert.Contains("No possible combination", Assert.Single(result.Notes), StringComparison.Ordinal);
        Assert.Equal(0, TestModels.Compile(Voters).Measure("Q", settings).Estimate(new() { Estimator = new(Method.Crude) }).High);
    }

    [Fact]
    public void A_probability_below_1e_minus_300_is_not_0() =>
        Assert.Equal("ZVA909", Assert.Single(TestModels.Compile(Voters).Measure("Q", "k=200").Solve().Warnings).Code);

    /// <summary>Also from the shape alone, which is all that code from an earlier generator has.</summary>
    private static void AssertAgreesWithEnumeration(Measure measure)
    {
        var (down, limits) = (measure.Quantity.Target, Limits.Full(measure.NewJob()));
        double truth = StaticSolver.Weigh(measure.Chain, down, _ => 1, limits).Value;
        Assert.Equal(truth, measure.Solve().Value, 1e-12 * truth);
        var shape = ShapeTrees.Of(new(down.Number, () => down.Shape), measure.Chain);
        Assert.Equal(truth, StaticSolver.Solve(measure.Chain.Variables, shape, limits).Bounds.Value, 1e-12 * truth);
    }
}
