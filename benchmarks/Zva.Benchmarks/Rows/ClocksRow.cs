using Zva.Benchmarks.Table;

namespace Zva.Benchmarks.Rows;

/// <summary>The time to 1% of models with clocks, against the time that plain runs would need.</summary>
internal static class ClocksRow
{
    /// <summary>The runs that 1% takes at 95%, for each unit of relative variance.</summary>
    private const double RunsPerVariance = 38_416;

    public static IEnumerable<Line> Measure(Bench bench) =>
    [
        Compare(bench, "fixed_rebuild", "Loss"),
        Compare(bench, "scrub", "Loss"),
        Compare(bench, "rebuild_fleet", "Loss"),
        Compare(bench, "ageing_array", "Loss"),
        Compare(bench, "bathtub", "Loss"),
        Compare(bench, "proof_test", "Pfd"),
    ];

    private static Line Compare(Bench bench, string model, string name)
    {
        var measure = Examples.Measure(model, name);
        Estimate With(EstimateOptions options) => measure.Sample(options with { Threads = Environment.ProcessorCount });
        var (auto, split) = (With(new()), With(new() { Estimator = Sampling.Default }));
        var plain = With(new() { Estimator = Sampling.Crude, Runs = 1L << 40, Time = TimeSpan.FromSeconds(bench.IsQuick ? 0.5 : 3) });
        double variance = plain.Value > 0 && plain.Warnings.Count == 1 ? plain.RelativeVariance : 1 / auto.Value;
        double needed = RunsPerVariance * variance * plain.SamplingSeconds / plain.Runs;
        double[] seconds = bench.Medians(3, () => With(new()).Seconds, () => With(new() { Estimator = Sampling.Default }).Seconds);
        return new(
            $"Time to 1%, {model}, {name} = {split.Value:0.0e0}",
            $"`zva`: {Line.Duration(seconds[1])}" + (auto.Runs == 0 ? $", solved: {Line.Duration(seconds[0])}" : ""),
            $"`crude`: {Line.Duration(needed)}, extrapolated",
            Line.Times(needed / seconds[1]));
    }
}
