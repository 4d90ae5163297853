using MathNet.Numerics.Statistics;
using Zva.Benchmarks.Table;

namespace Zva.Benchmarks.Rows;

/// <summary>The default estimator and the dominant-path guess against DFTRES, on three_types.</summary>
internal static class DftresRow
{
    /// <summary>Runs with a relative variance below this differ by little more than rounding, and a ratio to it means nothing.</summary>
    private const double RoundingVariance = 1e-10;

    private const double Precision = 0.01;
    private const long PeerRuns = 300_000, DominantRuns = 4_000_000, DefaultRuns = 100_000;

    public static IEnumerable<Line> Measure(Bench bench) => bench.Dftres is { } jar
        ? Compare(bench, jar, "Mu", "cycle_failure").Concat(Compare(bench, jar, "Outage", "unavailability"))
        : [Line.Skipped("Against DFTRES", "no jar was given")];

    private static IEnumerable<Line> Compare(Bench bench, string jar, string name, string kind)
    {
        var measure = Examples.Measure("three_types", name);
        string jani = Dftres.Export("three_types", name, bench.Folder);
        Ours Sample(int seed)
        {
            var options = new EstimateOptions { Estimator = Sampling.Default, Seed = seed, Time = TimeSpan.FromSeconds(5) };
            return new(
                measure.Sample(options with { Runs = bench.Runs(DefaultRuns) }),
                measure.Sample(options with { Precision = Precision }),
                measure.RunsPerSecond(Sampling.Dominant, bench.Runs(DominantRuns)));
        }

        Sample(seed: 0);
        List<Ours> ours = [];
        List<Dftres> theirs = [];
        for (int seed = 1; seed <= bench.Repeats(3); seed++)
        {
            ours.Add(Sample(seed));
            theirs.Add(Dftres.Run(jar, jani, name, bench.Runs(PeerRuns), seed));
            measure.RequireNear(ours[^1].Long.Value, "Zva");
            measure.RequireNear(theirs[^1].Value, "DFTRES");
        }

        (double Zva, double Peer) Medians(Func<Ours, double> zva, Func<Dftres, double> peer) =>
            (ours.Select(zva).Median(), theirs.Select(peer).Median());
        static Line Product(string what, (double Zva, double Peer) cost) =>
            Line.AtLeast(what, $"{cost.Zva:0.0e0} s", $"DFTRES: {cost.Peer:0.0e0} s", cost.Peer / cost.Zva, 1000);

        if (ours.All(run => run.Long.RelativeVariance > RoundingVariance))
        {
            yield return Product(
                $"Relative variance × time, `zva`, {kind}",
                Medians(run => Variance(run.Long) * run.Long.SamplingSeconds, run => run.Variance * run.SamplingSeconds));
            yield return Product(
                $"The same with preparation, in an estimate to 1%, {kind}",
                Medians(run => Variance(run.Short) * run.Short.Seconds, run => run.Variance * run.Seconds));
        }

        var (zva, peer) = Medians(run => run.Short.Seconds, run => run.SecondsTo(Precision));
        string what = $"Time to a stated 1%, `zva`, {kind}", against = $"DFTRES: {Line.Duration(peer)}, extrapolated";
        yield return ours.All(run => run.Short.RelativeHalfWidth <= Precision)
            ? new(what, Line.Duration(zva), against, Line.Times(peer / zva))
            : new(what, $"not reached in {Line.Duration(zva)}", against);

        var rates = Medians(run => run.DominantRate, run => run.Runs / run.SamplingSeconds);
        yield return Line.AtLeast(
            $"Runs per second, `guess = dominant`, {kind}", Line.Rate(rates.Zva), $"DFTRES: {Line.Rate(rates.Peer)}", rates.Zva / rates.Peer, 20);
    }

    private static double Variance(Estimate estimate) => estimate.RelativeVariance / estimate.Runs;

    /// <summary>One round of Zva: the default estimator for a number of runs and to 1%, and the speed of the dominant guess.</summary>
    private sealed record Ours(Estimate Long, Estimate Short, double DominantRate);
}
