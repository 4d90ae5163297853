namespace Zva.Tests.Projection;

public class EdgeCaseTests
{
    private static Estimate Estimate(string measure, string settings) =>
        TestModels.Example("edge_cases").Measure(measure, settings).Estimate(DefaultEstimatorTests.Default);

    [Theory]
    [InlineData("Mu", "most=4", 0)]
    [InlineData("Mission", "failing=0", 0)]
    [InlineData("Outage", "failing=0", 0)]
    [InlineData("Life", "most=4", double.PositiveInfinity)]
    [InlineData("Life", "freezing=1e-20", double.PositiveInfinity)]
    public void A_degenerate_answer_comes_with_its_reason(string measure, string settings, double value)
    {
        var estimate = Estimate(measure, settings);
        Assert.Equal(value, estimate.Value);
        Assert.Single(estimate.Notes);
        Assert.Empty(estimate.Warnings);
    }

    [Theory]
    [InlineData("Mu")]
    [InlineData("Mission")]
    [InlineData("Outage")]
    public void An_answer_below_the_range_is_a_bound_and_never_zero(string measure)
    {
        var estimate = Estimate(measure, "failing=1e-110");
        Assert.Equal((double.NaN, 1e-300, "ZVA909"), (estimate.Value, estimate.High, Assert.Single(estimate.Warnings).Code));
    }

    [Fact]
    public void Without_repairs_the_mission_has_its_closed_form() => DefaultEstimatorTests.AssertRight(
        1 - Math.Pow(1 - Math.Pow(1 - Math.Exp(-0.01), 4), 30), Estimate("Mission", "repairing=0"));

    [Theory]
    [InlineData("HoldsAtStart")]
    [InlineData("TabooAtStart")]
    [InlineData("Returns")]
    public void A_jump_that_a_condition_does_not_read_can_still_end_a_run(string name)
    {
        var measure = TestModels.Compile("""
            model Ends
            component A[3] { fail 0.001  repair 1 }
            component B { fail 0.1  repair 1 }
            component Fuse { fail 0.001 }
            measure HoldsAtStart = probability(A.failed == 0 before A.failed == 1)
            measure TabooAtStart = probability(A.failed == 3 before A.failed == 0)
            measure Returns = probability(initial before Fuse.failed == 1)
            """).Measure(name);
        DefaultEstimatorTests.AssertRight(measure.Solve(), measure.Estimate(DefaultEstimatorTests.Default));
    }

    private static Measure Ageing(string repair) => TestModels.Compile($$"""
        model Ageing
        component N(i in 1..30) { fail 0.001 * (1 + 99 * Fan.failed)  repair 1 {{repair}} }
        component Fan { fail 1e-10 }
        down when count(i in 1..30: N(i).failed > 0) >= 1
        measure U = unavailability
        """).Measure("U");

    [Fact]
    public void A_rare_change_for_good_decides_the_long_run() =>
        DefaultEstimatorTests.AssertRight(1 - Math.Pow(1.1, -30), Ageing("").Estimate(DefaultEstimatorTests.Default));

    [Fact]
    public void A_long_run_that_neither_method_serves_is_refused_without_advice_to_use_the_other()
    {
        var options = DefaultEstimatorTests.Default with { Estimator = new(Method.Zva) { States = 1000 } };
        var refusal = Assert.Throws<ModelException>(() => Ageing("when Fan.up > 0 or N(1).up > 0").Unreduced().Estimate(options));
        Assert.Equal("ZVA806", refusal.Code);
        Assert.DoesNotContain("'exact'", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_rare_change_that_rules_out_failure_is_flagged() => Assert.Contains(
        TestModels.Compile("""
            model Retiring
            component N(i in 1..50) { fail 1e-5  repair 1 }
            var safe: 0..1 = 0
            event Retire { when safe == 0  rate 1e-10  set safe = 1 }
            down when safe == 0 and count(i in 1..50: N(i).failed > 0) >= 3
            measure Life = mttf
            """).Measure("Life").Unreduced().Estimate(DefaultEstimatorTests.Default).Warnings,
        warning => warning.Code == "ZVA914");

    [Fact]
    public void A_link_that_cannot_fail_hides_no_cut()
    {
        string ladder = string.Join(", ", Enumerable.Range(0, 20).Select(i => $"a{i} -- a{i + 1}, b{i} -- b{i + 1}, a{i + 1} -- b{i + 1}"));
        var measure = TestModels.Compile($$"""
            model Ladder
            link s -- a0, a0 -- b0 { fail 0  repair 1 }
            link {{ladder}} { fail 1e-7  repair 1 }
            down when not connected(s, a20)
            measure U = unavailability
            """).Measure("U");

        // Each pair of rails is a cut, and so are the two links into the last node.
        DefaultEstimatorTests.AssertRight(21e-14, measure.Estimate(DefaultEstimatorTests.Default));
    }

    [Fact]
    public void A_static_unit_may_be_certain_to_fail_or_to_work() => DefaultEstimatorTests.AssertRight(
        1e-18,
        TestModels.Compile("""
            model Certain
            component Dead { unreliability 1 }
            component Sound { unreliability 0 }
            component Part[3] { unreliability 1e-6 }
            down when Sound.up == 0 or (Dead.up == 0 and Part.up == 0)
            measure Q = unreliability
            """).Measure("Q").Estimate(DefaultEstimatorTests.Default));
}
