using Zva.Tests.Projection;

namespace Zva.Tests.Clocks;

/// <summary>Models with clocks, against closed forms, renewal equations and Markov regenerative solutions.</summary>
public class ReferenceTests
{
    public static TheoryData<string, string, string> Rows => ExactValues.Rows(ExactValues.Clocks);

    [Theory]
    [Trait("Length", "Long")]
    [MemberData(nameof(Rows))]
    public void The_default_estimator_is_right_without_a_warning(string model, string measure, string settings)
    {
        var row = Row(model, measure, settings);
        var estimate = row.Measure.Estimate(DefaultEstimatorTests.Default with { Precision = 0.03 });
        double slack = (2 * estimate.RelativeHalfWidth) + row.Tolerance;
        Assert.Empty(estimate.Warnings);
        Assert.InRange(estimate.RelativeHalfWidth, 0, 0.03);
        Assert.InRange(row.Value / estimate.Value, 1 - slack, 1 + slack);
    }

    [Theory]
    [MemberData(nameof(Rows))]
    public void Exact_encloses_the_value_or_names_the_sampler(string model, string measure, string settings)
    {
        var row = Row(model, measure, settings);
        try
        {
            var solved = row.Measure.Estimate(new() { Estimator = new(Method.Exact) { States = 20_000 } });
            Assert.InRange(row.Value, solved.Low * (1 - row.Tolerance), solved.High * (1 + row.Tolerance));
        }
        catch (ModelException refusal)
        {
            Assert.Equal("ZVA807", refusal.Code);
            Assert.Contains("zva", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("fixed_rebuild", "Loss", "parity=5")]
    [InlineData("lognormal_repair", "Mission", "")]
    [InlineData("rebuild_fleet", "Loss", "")]
    [InlineData("shared_bandwidth", "Outage", "")]
    [InlineData("proof_test", "LongRun", "need=1,beta=0")]
    [InlineData("scrub", "Life", "")]
    [InlineData("wearout", "Mission", "")]
    [InlineData("phased_mission", "Mission", "")]
    public void Auto_solves_what_has_the_structure(string model, string measure, string settings)
    {
        var row = Row(model, measure, settings);
        var estimate = row.Measure.Estimate();
        Assert.Equal(Basis.Exact, estimate.Basis);
        Assert.Equal(1, estimate.Value / row.Value, row.Tolerance + estimate.RelativeHalfWidth);
    }

    /// <summary>The schedule rings only at time 0, so the value is a mixture of those of two chains.</summary>
    [Theory]
    [InlineData("unreliability(100)", 0.1)]
    [InlineData("downtime(100)", 0.001)]
    public void A_harmful_schedule_that_is_due_at_the_start_counts_in_full(string measure, double chance)
    {
        Measure With(string batch) => TestModels.Compile($$"""
            model Batch
            {{batch}}
            component Disk[3] { fail if bad == 1 then 2e-3 else 1e-4  repair 1 }
            down when Disk.up == 0
            measure Loss = {{measure}}
            """).Measure("Loss");
        double expected = (chance * With("const bad = 1").Solve()) + ((1 - chance) * With("const bad = 0").Solve());
        var estimate = With(FormattableString.Invariant($"var bad: 0..1  event Draw {{ every 1000 from 0  with {chance} set bad = 1 }}"))
            .Estimate(DefaultEstimatorTests.Default with { Precision = 0.05 });
        Assert.Empty(estimate.Warnings);
        Assert.Equal(1, expected / estimate.Value, 2 * estimate.RelativeHalfWidth);
    }

    /// <summary>In the long run the switch has happened, and the unavailability is 41 times what any warm-up shows.</summary>
    [Theory]
    [InlineData("event Switch { when A.up == 0  rate 1e-6  set worn = 1 }")]
    [InlineData("event Switch { when A.up == 0  after fixed(40)  set worn = 1 }")]
    [Trait("Length", "Long")]
    public void A_lasting_change_that_no_warm_up_shows_is_said(string change) => Assert.Contains(
        TestModels.Compile($$"""
            model Worn
            component A[2] { fail after weibull(shape = 2, mean = 100)  repair after gamma(shape = 4, mean = 5) }
            var worn: 0..1  {{change}}
            down when A.up <= worn
            measure Outage = unavailability
            """).Measure("Outage").Estimate(DefaultEstimatorTests.Default with { Precision = 0.1 }).Warnings,
        warning => warning.Code == "ZVA910");

    /// <summary>A window would show the phases that the two have at the start, or that scattering gives them, and be off by half.</summary>
    [Theory]
    [InlineData("after fixed(100.001)", "every 100", "")]
    [InlineData("after uniform(99.9, 100.1)", "after fixed(100)", "")]
    [InlineData("after fixed(100)", "every 100", "var c: 0..1  event Other { every 141.42135  set c = 1 - c }")]
    public void Parts_that_keep_their_own_time_are_said(string first, string second, string other) => Assert.Contains(
        Toggles(first, second, other).Sample(new(Method.Zva), 50).Warnings, warning => warning.Code == "ZVA910");

    /// <summary>The long run has the two out of step: by a drift, or once a rare fault has held one up.</summary>
    [Theory]
    [InlineData("""
        var a: 0..5  event Rotate(i in 0..5) { when a == i  after fixed(4.0003)  set a = if i == 5 then 0 else i + 1 }
        var b: 0..1  event Peak { every 12  set b = 1 - b }
        down when A.up == 0 and a == 0 and b == 1
        """)]
    [InlineData("""
        var day: 0..1  event Shift { every 12  set day = 1 - day }
        component F(i in 1..2) { fail after fixed(30) when day == 1 and A.up == 1  repair after fixed(3) when day == 1 }
        down when A.up == 0 and F(1).up == 0 and F(2).up == 0
        """)]
    [InlineData("""
        var a: 0..1  event First { when A.up == 1  after fixed(12)  set a = 1 - a }
        var b: 0..1  event Second { every 12  set b = 1 - b }
        down when A.up == 0 and a == 1 and b == 1
        """)]
    [InlineData("""
        var away: 0..2  var a(i in 1..2): 0..1
        event Go(i in 1..2) { when a(i) == 0 and away < 2 and (i == 1 or A.up == 1)  after fixed(22)  set away += 1, a(i) = 1 }
        event Back(i in 1..2) { when a(i) == 1 and away > 0  after fixed(2)  set away -= 1, a(i) = 0 }
        down when A.up == 0 and away == 2
        """)]
    public void Rounds_that_fall_out_of_step_are_said(string rest) => Assert.Contains(
        TestModels.Compile($"model M component A {{ fail 1e-7  repair 1 }} {rest} measure Outage = unavailability")
            .Measure("Outage").Sample(new(Method.Zva), 10).Warnings,
        warning => warning.Code == "ZVA910");

    /// <summary>The other part is in step with it for good, or is random.</summary>
    [Theory]
    [InlineData("every 100", "component B { fail after weibull(shape = 3, mean = 50)   repair 1 }", 0.5)]
    [InlineData("after weibull(shape = 2, mean = 100)", "", 0.25)]
    public void A_part_whose_phase_is_known_is_averaged(string second, string other, double share)
    {
        var estimate = Toggles("after fixed(100)", second, other).Sample(new(Method.Zva), 200);
        Assert.Empty(estimate.Warnings);
        estimate.AssertCovers(share * 1e-5, 0.2);
    }

    /// <summary>One run in 2,000 is worth 25 times the mean, and the others hardly vary.</summary>
    [Fact]
    [Trait("Length", "Long")]
    public void The_interval_allows_for_rare_runs_of_moderate_worth()
    {
        var estimate = Toggles("after fixed(103)", "every 100", "").Estimate(DefaultEstimatorTests.Default with { Precision = 0.02 });
        Assert.InRange(2.499975e-6, estimate.Low, estimate.High);
    }

    [Fact]
    public void One_seed_gives_one_result_on_any_number_of_threads()
    {
        var measure = TestModels.Example("fixed_rebuild").Measure("Loss");
        Assert.Equal(measure.Sample(new(Method.Zva), 5000, threads: 1).Value, measure.Sample(new(Method.Zva), 5000, threads: 3).Value);
    }

    private static Measure Toggles(string first, string second, string other) => TestModels.Compile($$"""
        model Toggles
        component A { fail 1e-6  repair 0.1 }
        var a: 0..1  event First { {{first}}  set a = 1 - a }
        var b: 0..1  event Second { {{second}}  set b = 1 - b }
        {{other}}
        down when a == 1 and b == 1 and A.up == 0
        measure Outage = unavailability
        """).Measure("Outage");

    private static ExactValue Row(string model, string measure, string settings) =>
        ExactValues.Clocks.Single(row => (row.Model, row.MeasureName, row.Settings) == (model, measure, settings));
}
