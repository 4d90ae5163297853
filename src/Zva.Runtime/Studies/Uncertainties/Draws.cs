using System.Collections.Concurrent;
using Zva.Chains;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Studies;

/// <summary>
/// A Latin hypercube sample of a model's uncertain parameters (McKay, Beckman and Conover, 1979). Each draw depends only on the seed,
/// the count and its own number, so the draws may be estimated anywhere and in any order.
/// </summary>
public sealed class Draws
{
    internal const int DefaultCount = 1024;

    private const int LeastCount = 16, MostCount = 1_000_000, MostValues = 50_000_000;

    /// <summary>The precision of a sampled draw, unless one is given. The spread of the draws is nearly always far wider.</summary>
    private const double Precision = 0.05;

    private readonly IReadOnlyList<Measure> measures;
    private readonly long seed;

    /// <summary>Draws the parameters that have a distribution.</summary>
    /// <param name="measures">The measures, all of one model.</param>
    /// <param name="count">From 16 to 1,000,000.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="held">The parameters that keep their values, although they have a distribution.</param>
    /// <exception cref="ModelException">There is no parameter to draw, or the count is out of range.</exception>
    public Draws(IReadOnlyList<Measure> measures, int count = DefaultCount, long seed = 1, IEnumerable<string>? held = null)
    {
        ArgumentNullException.ThrowIfNull(measures);
        ArgumentOutOfRangeException.ThrowIfZero(measures.Count);
        (this.measures, Count, this.seed) = (measures, count, seed);
        Spreads = measures[0].Question.Table?.Uncertain.ExceptBy(held ?? [], spread => spread.Parameter).ToArray() is [_, ..] spreads ? spreads
            : throw Errors.CannotServe("No parameter is left to draw.",
                "Give one a distribution, as in 'param afr = 2% ~ lognormal(median = 2%, error_factor = 3)'.");
        int most = Math.Min(MostCount, MostValues / Spreads.Length);
        if (count < LeastCount || count > most)
        {
            throw Errors.BadOption("samples", FormattableString.Invariant($"from {LeastCount} to {most:n0}"), count);
        }

        Parameters = Array.ConvertAll(Spreads, spread => spread.Parameter);
        Shares = [.. Spreads.Select((_, parameter) => Stratified(new(seed, parameter, -1)))];
    }

    /// <summary>The number of draws.</summary>
    public int Count { get; }

    /// <summary>The names of the parameters that are drawn.</summary>
    public IReadOnlyList<string> Parameters { get; }

    internal Spread[] Spreads { get; }

    /// <summary>For each parameter and draw, the probability of a smaller value.</summary>
    internal double[][] Shares { get; }

    /// <summary>The value of each parameter in a draw, which counts from 0.</summary>
    public IReadOnlyList<double> Values(int draw) => [.. Spreads.Select((spread, parameter) => spread.Quantile(Shares[parameter][draw]))];

    /// <summary>Estimates every measure for some draws, several at a time, and gives them as they finish.</summary>
    /// <param name="draws">Their numbers.</param>
    /// <param name="options">Gives the options for a draw's model. Each draw has its own seed, and the default precision is 5%.</param>
    /// <param name="cancellation">Leaves out the draws that are not finished.</param>
    public IEnumerable<(int Draw, IReadOnlyList<SweepRow> Rows)> Estimate(
        IEnumerable<int> draws, Func<IModel, EstimateOptions?> options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        int threads = new Job(measures[0].Question, options(measures[0].Model), null, default).Threads;
        return Partitioner.Create(draws.TakeWhile(_ => !cancellation.IsCancellationRequested), EnumerablePartitionerOptions.NoBuffering)
            .AsParallel().WithDegreeOfParallelism(Math.Min(threads, 512)).WithMergeOptions(ParallelMergeOptions.NotBuffered)
            .Select(draw => (draw, Rows(draw, options, cancellation)))
            .Where(_ => !cancellation.IsCancellationRequested);
    }

    /// <summary>What the draws show of one measure.</summary>
    /// <param name="measure">Its name.</param>
    /// <param name="results">The result of each draw that is finished, or null if it gave an error.</param>
    /// <param name="limit">A value whose chance of being exceeded is wanted.</param>
    /// <param name="confidence">The confidence level of the intervals.</param>
    public Uncertainty Summarise(string measure, IReadOnlyDictionary<int, Estimate?> results, double? limit = null, double confidence = 0.95) =>
        new Summary(this, measures.First(each => each.Name == measure), results, confidence).Of(limit);

    private double[] Stratified(RandomStream random)
    {
        double[] shares = new double[Count];
        for (int i = 0; i < Count; i++)
        {
            int place = (int)(random.NextUniform() * (i + 1));
            shares[i] = shares[place];
            shares[place] = Math.Clamp((i + random.NextUniform()) / Count, 1e-16, 1 - 1e-16);
        }

        return shares;
    }

    private IReadOnlyList<SweepRow> Rows(int draw, Func<IModel, EstimateOptions?> options, CancellationToken cancellation)
    {
        var values = Values(draw);
        var model = new Lazy<IModel>(() => measures[0].Model.WithParameters(Parameters.Zip(values).ToDictionary()));
        return [.. measures.Select(measure => SweepRow.Of(FormattableString.Invariant($"draw {draw}"), values, measure.Name, model, here =>
        {
            var given = (options(here.Model) ?? new()).Over(here.Question.Options);
            long own = (long)RandomStream.Mix(RandomStream.Mix((ulong)seed) + (ulong)draw);
            return here.Estimate(given with { Precision = given.Precision ?? Precision, Seed = own, Threads = 1 }, null, cancellation);
        }))];
    }
}
