using Zva.Budgets;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Tests.Engine;

/// <summary>The driver and its checks, on samplers with known distributions.</summary>
public class DriverTests
{
    private delegate double Draw(ref RandomStream random, ref Meter meter);

    [Fact]
    public void A_sound_sample_reaches_its_precision_without_a_warning()
    {
        var estimate = Sample(Exponential(1), new() { Precision = 0.005 });
        Assert.Empty(estimate.Warnings);
        Assert.InRange(estimate.RelativeHalfWidth, 0.003, 0.005);
        Assert.Equal(1, estimate.Value, 0.01);
        Assert.Equal(1, estimate.RelativeVariance, 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    [InlineData(100_003)]
    public void A_count_of_runs_is_exact(long runs) => Assert.Equal(runs, Sample(Exponential(1), new() { Runs = runs }).Runs);

    [Fact]
    public void Stopping_at_a_precision_keeps_the_coverage_of_a_skewed_sample()
    {
        var sampler = new Synthetic((ref random, ref _) => random.NextUniform() < 0.01 ? 50.5 : 0.5);
        int hits = Enumerable.Range(0, 400).Select(seed => Sample(sampler, new() { Precision = 0.1, Seed = seed, Threads = 1 }))
            .Count(estimate => estimate.Low <= 1 && 1 <= estimate.High);
        Assert.InRange(hits, 372, 400);
    }

    [Fact]
    public void A_ratio_adds_the_relative_variances_of_its_parts()
    {
        var job = new Job("Ratio", new() { Runs = 200_000 }, null, default);
        var estimate = Driver.Sample(job, Plan.Ratio(Exponential(6), Exponential(2e-200)));
        Assert.Equal(1, estimate.Value / 3e200, 0.01);
        Assert.Equal(2, estimate.RelativeVariance, 0.05);
    }

    [Fact]
    public void Values_whose_squares_underflow_keep_their_variance() =>
        Assert.Equal(Sample(Exponential(1), new() { Runs = 5000 }).RelativeVariance,
            Sample(Exponential(1e-299), new() { Runs = 5000 }).RelativeVariance, 1e-6);

    [Fact]
    public void A_sample_without_variance_still_has_a_width() =>
        Assert.Equal(3e-4, Sample(new Synthetic((ref _, ref _) => 0.25), new() { Runs = 10_000 }).RelativeHalfWidth, 1e-5);

    [Fact]
    public void No_hit_gives_a_bound_and_a_warning()
    {
        var estimate = Sample(new Synthetic((ref _, ref _) => 0), new() { Runs = 10_000 });
        Assert.Equal(3e-4, estimate.High, 1e-5);
        Assert.Equal("ZVA903", Assert.Single(estimate.Warnings).Code);
    }

    [Fact]
    public void A_few_hits_are_flagged() =>
        Assert.Contains("ZVA904", Codes(new Synthetic((ref random, ref _) => random.NextUniform() < 1e-3 ? 1 : 0), 10_000));

    [Fact]
    public void A_heavy_tail_is_flagged() =>
        Assert.Contains("ZVA905", Codes(new Synthetic((ref random, ref _) => Math.Exp(0.95 * random.NextExponential())), 100_000));

    [Fact]
    public void One_dominant_run_is_flagged()
    {
        int run = 0;
        Assert.Contains("ZVA906", Codes(new Synthetic((ref random, ref _) => ++run == 5000 ? 500 : random.NextExponential()), 10_000));
    }

    [Fact]
    public void A_drift_is_flagged()
    {
        int run = 0;
        Assert.Equal(["ZVA907"], Codes(new Synthetic((ref random, ref _) => random.NextExponential() * (1 + (++run / 20_000.0))), 10_000));
    }

    [Fact]
    public void A_spent_budget_ends_an_endless_run()
    {
        var endless = new Synthetic((ref _, ref meter) =>
        {
            while (!meter.Tick())
            {
            }

            return double.NaN;
        });
        var estimate = Sample(endless, new() { Time = TimeSpan.FromSeconds(0.05) });
        Assert.Equal((double.NaN, "ZVA901"), (estimate.Value, Assert.Single(estimate.Warnings).Code));
    }

    [Fact]
    public void Cancelling_returns_the_result_so_far()
    {
        using var source = new CancellationTokenSource();
        var progress = new Immediate(report =>
        {
            if (report.Current.Runs >= 10_000)
            {
                source.Cancel();
            }
        });
        var estimate = Driver.Sample(new("Test", new() { Precision = 1e-6 }, progress, source.Token), new([Exponential(1)], means => means[0]));
        Assert.Equal("ZVA902", Assert.Single(estimate.Warnings).Code);
        Assert.Equal(1, estimate.Value, 0.05);
    }

    [Fact]
    public void Tallies_merge_to_the_tally_of_the_whole()
    {
        double[] values = [.. Enumerable.Range(0, 1001).Select(i => 1e9 + Math.Sin(i))];
        Tally whole = Tally.Of(values), merged = values.Chunk(37).Aggregate(default(Tally), (sum, chunk) => sum.Merge(Tally.Of(chunk)));
        Assert.Equal((whole.Count, whole.Largest), (merged.Count, merged.Largest));
        Assert.Equal(whole.Mean, merged.Mean, 1e-5);
        Assert.Equal(Math.Sqrt(0.5), merged.Deviation, 1e-3);
    }

    [Theory]
    [InlineData(0.3)]
    [InlineData(0.9)]
    public void The_shape_of_a_Pareto_tail_is_recovered(double shape)
    {
        var random = new RandomStream(1, 0, 0);
        var tail = new Tail();
        tail.Add([.. Enumerable.Range(0, 100_000).Select(_ => Math.Exp(shape * random.NextExponential()))]);
        tail.Settle();
        Assert.Equal(shape, tail.ParetoShape(100_000), 0.25);
    }

    [Fact]
    public void A_method_that_misses_a_route_with_calm_weights_is_caught_by_the_cross_check()
    {
        var estimate = TestModels.Example("deferred_repair").Measure("Mu").Estimate(new() { Estimator = new(Method.Bfb), Runs = 20_000 });
        Assert.Contains("ZVA908", estimate.Warnings.Select(warning => warning.Code));
    }

    private static Synthetic Exponential(double mean) => new((ref random, ref _) => mean * random.NextExponential());

    private static Estimate Sample(Sampler sampler, EstimateOptions options) =>
        Driver.Sample(new("Test", options, null, default), new([sampler], means => means[0]));

    private static string[] Codes(Sampler sampler, long runs) =>
        [.. Sample(sampler, new() { Runs = runs, Threads = 1 }).Warnings.Select(warning => warning.Code)];

    private sealed class Synthetic(Draw draw) : Sampler
    {
        public override double GreatestValue => 1;

        public override Worker NewWorker() => new Runner(draw);

        private sealed class Runner(Draw draw) : SerialWorker
        {
            protected override double RunOnce(ref RandomStream random, ref Meter meter) =>
                meter.Tick() ? double.NaN : draw(ref random, ref meter);
        }
    }

    private sealed class Immediate(Action<EstimateProgress> report) : IProgress<EstimateProgress>
    {
        public void Report(EstimateProgress value) => report(value);
    }
}
