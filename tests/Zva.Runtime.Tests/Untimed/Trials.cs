using Zva.Engine;
using Zva.Methods.Untimed;
using Zva.Methods.Untimed.Sampling;

namespace Zva.Tests.Untimed;

/// <summary>Runs the untimed methods on their own, without the shortcuts and cross-checks around them.</summary>
internal static class Trials
{
    /// <summary>An estimator from the names of its choices, such as <c>SingleType V2</c> or <c>Bfb Plus</c>.</summary>
    public static Estimator Named(string choices) => choices.Split(' ').Aggregate(new Estimator(Method.Zva), (estimator, word) =>
        Enum.TryParse(word, out Method method) ? estimator with { Method = method }
        : Enum.TryParse(word, out Guess guess) ? estimator with { Guess = guess }
        : Enum.TryParse(word, out Correction correction) ? estimator with { Correction = correction }
        : estimator with { Control = Enum.Parse<Control>(word) });

    public static Job Job(Measure measure, Estimator estimator, long runs = 20_000, int threads = 1) =>
        new(measure.Question, new() { Estimator = estimator, Runs = runs, Threads = threads }, null, default);

    public static Estimate Sample(
        this Measure measure, string estimator, long runs = 20_000, int cells = LawTable.MostCells, int threads = 1) =>
        measure.Sample(Named(estimator), runs, cells, threads);

    public static Estimate Sample(
        this Measure measure, Estimator estimator, long runs = 20_000, int cells = LawTable.MostCells, int threads = 1)
    {
        var job = Job(measure, estimator, runs, threads);
        return Driver.Sample(job, UntimedMethods.Plan(job, cells));
    }

    public static double Exact(this Measure measure) => measure.Estimate(new() { Estimator = new(Method.Exact) }).Value;

    /// <summary>The estimate is within four standard errors of the truth, and precise enough for that to mean something.</summary>
    public static void AssertNear(double truth, Estimate estimate, double widest = 0.1)
    {
        Assert.InRange(estimate.RelativeHalfWidth, 0, widest);
        Assert.Equal(1, estimate.Value / truth, (2 * estimate.RelativeHalfWidth) + 1e-9);
    }
}
