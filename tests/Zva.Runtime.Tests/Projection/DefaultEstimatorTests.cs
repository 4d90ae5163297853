namespace Zva.Tests.Projection;

public class DefaultEstimatorTests
{
    /// <summary>The budget is generous because tests must not depend on the machine. Speed belongs to the benchmarks.</summary>
    internal static readonly EstimateOptions Default = new() { Estimator = new(Method.Zva), Time = TimeSpan.FromMinutes(2) };

    public static TheoryData<string, string, string> Examples => ExactValues.Rows(ExactValues.All);

    /// <summary>Requires a result without warnings, within 1%, that holds the truth in twice its interval.</summary>
    internal static void AssertRight(double truth, Estimate estimate)
    {
        Assert.Empty(estimate.Warnings);
        Assert.InRange(estimate.RelativeHalfWidth, 0, 0.01);
        double slack = (2 * estimate.RelativeHalfWidth) + 1e-8;
        Assert.InRange(truth / estimate.Value, 1 - slack, 1 + slack);
    }

    [Theory]
    [MemberData(nameof(Examples))]
    public void It_samples_every_example_to_one_percent(string model, string measure, string settings)
    {
        var estimate = TestModels.Example(model).Measure(measure, settings).Estimate(Default);
        AssertRight(ExactValues.Of(model, measure, settings), estimate);
        Assert.True(estimate.Runs > 0);
    }

    [Theory]
    [InlineData("plant", "Lost")]
    [InlineData("twenty_types", "Mission")]
    [InlineData("voting", "Q")]
    [InlineData("ring", "Outage")]
    public void Its_intervals_hold_the_truth_as_often_as_they_claim(string model, string measure)
    {
        double truth = ExactValues.Of(model, measure);
        int hits = Enumerable.Range(1, 40)
            .Select(seed => TestModels.Example(model).Measure(measure).Estimate(Default with { Precision = 0.05, Seed = seed }))
            .Count(estimate => estimate.Low <= truth && truth <= estimate.High);
        Assert.InRange(hits, 34, 40);
    }

    [Theory]
    [InlineData("busy_series", "Life")]
    [InlineData("datacenter", "Outage")]
    [InlineData("dodecahedron", "Q")]
    [InlineData("cooling", "Mission")]
    public void One_seed_gives_the_same_bits_on_any_number_of_threads(string model, string measure)
    {
        var results = new[] { 1, 2, 5 }.Select(threads =>
            TestModels.Example(model).Measure(measure).Estimate(Default with { Precision = 0.05, Threads = threads }));
        Assert.Single(results.Select(result => (result.Value, result.Low, result.Runs)).Distinct());
    }

    [Fact]
    public void A_system_that_never_regenerates_is_sampled_after_a_warm_up() =>
        Assert.Contains(
            "warm-up", Assert.Single(TestModels.Example("datacenter").Measure("Mttdl").Estimate(Default).Notes), StringComparison.Ordinal);

    [Fact]
    public void Auto_solves_a_small_model_and_samples_a_large_one()
    {
        Assert.Equal(Method.Exact, TestModels.Example("plant").Measure("Life").Estimate().Estimator.Method);
        Assert.Equal(Method.Zva, TestModels.Example("twenty_types").Measure("Life").Estimate().Estimator.Method);
    }
}
