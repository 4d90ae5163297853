namespace Zva.Tests.Clocks;

/// <summary>Independent parts with clocks, against the reference value of one stripe of parallel_rebuild.</summary>
public class FleetTests
{
    private const string Stripe = "[20] { fail 0.5% / year  repair after fixed(6 days) }";

    private static double OneStripe => ExactValues.Clocks.Single(row => row is { Model: "parallel_rebuild", MeasureName: "Loss" }).Value;

    [Theory]
    [InlineData("", "", 0)]
    [InlineData("component Site { fail 5e-5 / year }", "or Site.up == 0", 5e-5)]
    [InlineData("component Site[2] { fail 1  repair after fixed(1) }", "or Site.failed > 2", 0)]
    public void A_million_stripes_are_sampled_as_one(string beside, string alternative, double hazard)
    {
        var estimate = Loss(
            $"component Shard(g in 1..1000000){Stripe} {beside}", $"any(g in 1..1000000: Shard(g).failed > 3) {alternative}");
        Assert.Contains(estimate.Notes, note => note.Contains("one of each kind", StringComparison.Ordinal));
        AssertNear(1 - Math.Exp(-hazard - (1e6 * OneStripe)), estimate);
    }

    [Fact]
    public void A_part_that_fails_in_every_run_leaves_an_interval()
    {
        var estimate = Loss(
            $"component Shard(g in 1..100){Stripe} component Site {{ fail 12 / year }}",
            "any(g in 1..100: Shard(g).failed > 3) or Site.up == 0");
        Assert.InRange(1 - Math.Exp(-12), estimate.Low, estimate.High);
    }

    [Theory]
    [InlineData(
        "component Shard(g in 1..100)[4] { fail 0.3 / year  repair after fixed(6 days) }",
        "count(g in 1..100: Shard(g).failed > 1) > 1")]
    [InlineData(
        "crew Team[2] shared  component Shard(g in 1..100)[4] { fail 0.3 / year  repair after fixed(6 days) by Team }",
        "any(g in 1..100: Shard(g).failed > 1)")]
    public void Members_that_depend_on_each_other_are_sampled_together(string declarations, string down)
    {
        var estimate = Loss(declarations, down);
        Assert.InRange(estimate.Value, 1e-6, 1);
        Assert.DoesNotContain(estimate.Notes, note => note.Contains("independent", StringComparison.Ordinal));
    }

    private static Estimate Loss(string declarations, string down) => TestModels
        .Compile($"model Fleet {declarations} down when {down} measure Loss = unreliability(1 year)")
        .Measure("Loss").Estimate(new() { Precision = 0.05 });

    private static void AssertNear(double expected, Estimate estimate)
    {
        Assert.Empty(estimate.Warnings);
        Assert.Equal(1, expected / estimate.Value, 2 * estimate.RelativeHalfWidth);
    }
}
