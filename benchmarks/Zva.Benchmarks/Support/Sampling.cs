using Zva.Choice;
using Zva.Engine;

namespace Zva.Benchmarks.Support;

/// <summary>Estimates without the second opinion, on one thread unless told otherwise.</summary>
internal static class Sampling
{
    public static Estimator Default { get; } = new(Method.Zva);

    public static Estimator Crude { get; } = new(Method.Crude);

    public static Estimator Bfb { get; } = new(Method.Bfb);

    public static Estimator Dominant { get; } = new(Method.Zva) { Guess = Guess.Dominant };

    public static Job NewJob(this Measure measure, EstimateOptions options) =>
        new(measure.Question, options with { Threads = options.Threads ?? 1 }, null, default) { CrossChecks = false };

    public static Estimate Sample(this Measure measure, EstimateOptions options) => Estimation.Run(measure.NewJob(options));

    public static double RunsPerSecond(this Measure measure, Estimator estimator, long runs, int threads = 1)
    {
        var estimate = measure.Sample(new() { Estimator = estimator, Runs = runs, Threads = threads });
        return estimate.Runs / estimate.SamplingSeconds;
    }

    /// <summary>The samplers that an estimate would use.</summary>
    public static Plan Prepare(this Measure measure, Estimator estimator)
    {
        var job = measure.NewJob(new() { Estimator = estimator, Runs = 1 });
        var estimate = Estimation.Run(job);
        return job.Sampled?.Plan ?? throw new BenchmarkException($"'{estimator}' sampled nothing: {estimate}");
    }

    /// <summary>Guards against timing a program that answers another question.</summary>
    public static void RequireNear(this Measure measure, double value, string source)
    {
        double exact = measure.Estimate(new() { Estimator = new(Method.Exact) }).Value;
        if (!(Math.Abs((value / exact) - 1) < 0.2))
        {
            throw new BenchmarkException($"{source} gave {value:g4} for {measure.Name}, whose value is {exact:g4}.");
        }
    }
}
