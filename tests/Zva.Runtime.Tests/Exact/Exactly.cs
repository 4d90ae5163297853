using Zva.Engine;

namespace Zva.Tests.Exact;

/// <summary>What the tests of the exact solver share.</summary>
internal static class Exactly
{
    public static Estimate Solve(this Measure measure) => measure.Estimate(new() { Estimator = new(Method.Exact) });

    public static Job NewJob(this Measure measure) => new(measure.Question, null, null, default);

    /// <summary>The bounds are tight, and hold a true value that is itself known to within <paramref name="slack"/>.</summary>
    public static void AssertEncloses(double truth, Estimate result, double slack = 1e-14)
    {
        Assert.Empty(result.Warnings);
        Assert.Equal((Method.Exact, 0), (result.Estimator.Method, result.Runs));
        Assert.InRange(result.Value, result.Low, result.High);
        Assert.InRange(truth, result.Low * (1 - slack), result.High * (1 + slack));
        Assert.InRange(result.RelativeHalfWidth, 0, 1e-8);
    }
}
