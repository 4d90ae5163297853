using Zva.Studies;

namespace Zva.Tests.Studies;

public class UncertaintyTests
{
    /// <summary>Its logarithm is normal, with the mean -12 and the variance 1 + 0.25.</summary>
    private const string Product = """
        model Product
        param wide = 0.5
        param p = exp(-4) ~ lognormal(median = exp(-4), sigma = wide)
        param q = exp(-4) ~ lognormal(median = exp(-4), sigma = 0.5)
        component A[2] { unreliability min(1, p) }
        component B { unreliability q }
        down when A.up + B.up == 0
        measure Q = unreliability
        """;

    [Fact]
    public void Its_intervals_hold_the_truth_as_often_as_they_claim()
    {
        double sigma = Math.Sqrt(1.25), median = Math.Exp(-12), factor = Math.Exp(1.6448536269514722 * sigma);
        double[] truths = [median * Math.Exp(0.625), median / factor, median, median * factor, 0.05, 0.8, 0.2];
        var studies = Enumerable.Range(1, 40)
            .Select(seed => Study.Uncertainty(TestModels.Compile(Product).Measure("Q"), 400, median * factor, new() { Seed = seed }))
            .Select(found => new[] { found.Mean, found.P5, found.Median, found.P95, found.Exceedance!, found.Shares[0], found.Shares[1] })
            .ToList();
        Assert.All(truths, (truth, i) => Assert.InRange(studies.Count(figures => figures[i].Low <= truth && truth <= figures[i].High), 33, 40));
        Assert.All(studies, figures => Assert.InRange(figures[2].High / figures[2].Low, 1, 1.5));
    }

    [Theory]
    [InlineData("uniform(0.1, 0.3)", 0.2, 0.29)]
    [InlineData("loguniform(1e-4, 1e-2)", 2.149758e-3, 7.943282e-3)]
    [InlineData("beta(1, 1e7)", 1e-7, 2.995732e-7)]
    [InlineData("gamma(shape = 0.5, mean = 1e-3)", 1e-3, 3.841459e-3)]
    [InlineData("gamma(shape = 40000, mean = 1e-3)", 1e-3, 1.008238e-3)]
    public void A_parameter_has_its_distribution(string law, double mean, double percentile)
    {
        var found = Study.Uncertainty(TestModels.Compile(FormattableString.Invariant(
            $"model M param p = {mean} ~ {law} component A {{ unreliability p }} down when A.up == 0 measure Q = unreliability")).Measure("Q"), 2000);
        Assert.Empty(found.Warnings);
        Assert.Equal(1, found.Mean.Value / mean, 0.003);
        Assert.Equal(1, found.P95.Value / percentile, 0.003);
    }

    [Fact]
    public void The_intervals_take_in_the_error_of_each_draw()
    {
        var measure = TestModels.Compile("""
            model M param p = 0.1 ~ uniform(0.0999, 0.1001) component A { unreliability p } down when A.up == 0 measure Q = unreliability
            """).Measure("Q");
        var found = Study.Uncertainty(measure, 200, options: new() { Estimator = new(Method.Crude), Runs = 2000 });
        Assert.All([found.Mean, found.P5, found.P95], figure => Assert.InRange(0.1, figure.Low, figure.High));
    }

    [Theory]
    [InlineData("ZVA917", "1e-9 ~ lognormal(median = 1e-9, sigma = 4)")]
    [InlineData("ZVA916", "0.5 ~ uniform(0.2, 1.1)")]
    [InlineData("ZVA918", "0.5 ~ uniform(0.001, 0.01)")]
    public void What_is_in_doubt_is_said(string code, string parameter) =>
        Assert.Equal(code, Assert.Single(Study.Uncertainty(TestModels.Compile(
        $"model M param p = {parameter} component A {{ unreliability p }} down when A.up == 0 measure Q = unreliability").Measure("Q")).Warnings).Code);

    [Fact]
    public void The_curve_of_a_tested_valve_is_a_sawtooth()
    {
        var points = Study.Curve(TestModels.Compile("""
            model Valve component V { fail 0.01 } event Test { every 3  set V.failed = 0 } down when V.up == 0 measure Pfd =
                interval_unavailability(10)
            """).Measure("Pfd"));
        Assert.InRange(points.Count, 64, 80);
        Assert.All(points, point => Assert.Equal(1 - Math.Exp(-0.01 * (point.Time % 3)), point.Estimate.Value, 1e-9));
        Assert.Contains(points, point => point.Time is > 2.999 and < 3);
    }
}
