using MathNet.Numerics.Distributions;
using Zva.Exact;
using Zva.Exact.Reductions;
using Zva.Instances;
using Zva.Tests.Exact;

namespace Zva.Tests.Reductions;

public class ReductionTests
{
    private static readonly string[] Kinds =
        ["independent parts", "pooled", "counted", "is a product", "one and two at a time", "likeliest"];

    [Fact]
    public void Every_reduction_agrees_with_enumeration()
    {
        var notes = new List<string>();
        foreach (int seed in Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("ZVA_FLEETS") ?? "30", null)))
        {
            string text = RandomFleets.Text(seed);
            foreach (var measure in TestModels.Compile(text).Measures.Where((_, i) => i == 0 || (i + seed) % 2 == 0))
            {
                var limits = Limits.Cheap(measure.NewJob());
                var truth = Limits.UnlessRefused(() => ChainSolver.SolveWhole(measure.Chain, measure.Quantity, limits));
                foreach (var reduced in truth is null ? [] : Reductions(measure, limits).Select(Limits.UnlessRefused).OfType<Solution>())
                {
                    bool agrees = reduced.Bounds.Low <= truth!.Bounds.High && truth.Bounds.Low <= reduced.Bounds.High;
                    Assert.True(agrees, $"{measure.Name} of seed {seed} is {truth.Bounds}, not {reduced.Bounds}:\n{text}");
                    notes.AddRange(reduced.Width < 0.01 ? reduced.Notes : []);
                }
            }
        }

        Assert.All(Kinds, kind => Assert.Contains(notes, note => note.Contains(kind, StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("fail 1", "any(g in 1..6: A(g).up == 0)", "6")]
    [InlineData("fail (if g > 4 then 2 else 1)", "any(g in 1..6: A(g).up == 0)", "4 2")]
    [InlineData("fail 1 + 1e-15 * g", "any(g in 1..6: A(g).up == 0)", "1 1 1 1 1 1")]
    [InlineData("fail 1 + A(3).failed", "any(g in 1..6: A(g).up == 0)", "5 1")]
    [InlineData("fail 1", "any(g in 2..4: A(g).up == 0)", "3 3")]
    [InlineData("fail 1", "any(g in 1..5: A(g).up + A(g + 1).up == 0)", "1 1 1 1 1 1")]
    [InlineData("fail 1", "any(g in 1..6, h in 1..6: A(g).failed > A(h).failed)", "1 1 1 1 1 1")]
    [InlineData("fail 1", "any(g in 1..6, k in 1..2: A(g).failed == k)", "6")]
    [InlineData("fail 1", "sum(g in 1..6: 0.1 * A(g).failed) > 0.6", "1 1 1 1 1 1")]
    public void Members_share_a_class_only_if_the_text_cannot_tell_them_apart(string clause, string down, string sizes)
    {
        var measure = TestModels.Compile($"model M component A(g in 1..6)[2] {{ {clause} }} down when {down} measure Life = mttf")
            .Measures[0];
        var model = Flattening.Of(measure.Question, findsClasses: true)!;
        Assert.Equal(sizes, string.Join(' ', model.Variables.Select(variable => variable.Class?.Count ?? 1)));
    }

    /// <summary>The values are from a separate program that enumerates the chain.</summary>
    [Theory]
    [InlineData("", "[2] { fail 0.1  repair 1 }", "any(i in 1..9: G(i).failed / (1 + Z.up) > 0.5)", 0.005904359909823)]
    [InlineData("by K", " { fail 0.001  repair 1 }", "Z.up == 0 or any(i in 1..9: 3 / (1 + G(i).up) > 2)", 0.005154895502332)]
    public void A_divisor_may_read_the_state(string crew, string other, string down, double truth) => AssertReducesTo(truth, $$"""
        model Divided
        crew K[2] shared
        component G(i in 1..9)[2] { fail 0.02  repair 1 {{crew}} }
        component Z{{other}}
        down when {{down}}
        measure U = unavailability
        """);

    [Fact]
    public void A_sum_that_counts_one_variable_for_every_member_is_not_the_total() => AssertReducesTo(0.02347319422334, """
        model Weighted
        crew K shared
        component G(i in 1..8)[2] { fail 0.01  repair 1 by K }
        component Z[2] { fail 0.01  repair 1 by K }
        down when sum(i in 1..8: G(i).failed + Z.failed) >= 5
        measure U = unavailability
        """);

    [Fact]
    public void A_product_that_is_zero_has_no_sign() => AssertReducesTo(1.5, """
        model Zero
        component A { fail 1  repair 1 }
        component B { fail 1  repair 1 }
        var idle: 0..1
        down when 1 / ((A.up - 1) * B.up) < 0
        measure Life = mttf
        """);

    [Fact]
    public void A_sum_that_is_tested_twice_is_pooled() => AssertReducesTo(
        Enumerable.Range(6, 94).Sum(failed => Binomial.PMF(1e-4 / (1 + 1e-4), 5000, failed)), """
        model Band
        component B(i in 1..5000) { fail 1e-4  repair 1 }
        let n = sum(i in 1..5000: B(i).failed)
        down when n > 5 and n < 100
        measure U = unavailability
        """);

    private static void AssertReducesTo(double truth, string text)
    {
        var job = TestModels.Compile(text).Measures[0].NewJob();
        ExactSolver.Report(job, ReducedSolver.TrySolve(job.Question, Limits.Cheap(job))!).AssertCovers(truth, widest: 1e-6);
    }

    /// <summary>The reductions as the solver picks them, and each of those that it seldom needs on so small a model.</summary>
    private static IEnumerable<Func<Solution?>> Reductions(Measure measure, Limits limits)
    {
        FlatModel Model() => Flattening.Of(measure.Question, findsClasses: true)!;
        yield return () => ReducedSolver.TrySolve(measure.Question, limits);
        yield return () => measure.Quantity is { Kind: MeasureKind.Unavailability, IsWeighted: false }
            ? Union.TrySolve(Model(), measure.Quantity, limits)
            : null;
        yield return () => measure.Chain.Holds(measure.Quantity.Target, measure.Chain.Initial)
            ? null
            : LikelyStates.TrySolve(measure.Chain, measure.Quantity, limits);
    }
}
