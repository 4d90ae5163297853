using Zva.Choice;
using Zva.Engine;

namespace Zva.Tests.Support;

/// <summary>Tests a sampler on its own: without the second opinion, and at a confidence that chance does not upset.</summary>
internal static class Sampling
{
    public const double Confidence = 0.9999;

    public static Estimate Sample(this Measure measure, Estimator estimator, long runs, long seed = 1, int? threads = null)
    {
        var options = new EstimateOptions { Estimator = estimator, Runs = runs, Seed = seed, Threads = threads, Confidence = Confidence };
        return Estimation.Run(new Job(measure.Question, options, null, default) { CrossChecks = false });
    }

    /// <summary>The measure as code from an earlier generator gives it, which no reduction serves.</summary>
    public static Measure Unreduced(this Measure measure) => new(measure.Model, measure.Question with { Table = null });

    public static double Solve(this Measure measure) => measure.Estimate(new() { Estimator = new(Method.Exact) }).Value;

    /// <summary>The interval holds the value, and is narrow enough for that to mean something.</summary>
    public static void AssertCovers(this Estimate estimate, double exact, double widest)
    {
        Assert.InRange(exact, estimate.Low * (1 - 1e-9), estimate.High * (1 + 1e-9));
        Assert.InRange(estimate.RelativeHalfWidth, 0, widest);
    }
}
