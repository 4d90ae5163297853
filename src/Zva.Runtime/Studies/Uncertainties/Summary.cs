using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace Zva.Studies;

/// <summary>
/// Makes an <see cref="Uncertainty"/>. Its intervals are those of independent draws, which a Latin hypercube never does worse than by more
/// than n / (n - 1) in variance (Owen, 1997). Their lower ends come from the draws' lower ends, and the upper from the upper.
/// </summary>
internal sealed class Summary(Draws draws, Measure measure, IReadOnlyDictionary<int, Estimate?> results, double confidence)
{
    /// <summary>A mean that rests on fewer effective draws than these has a tail that they have not seen.</summary>
    private const int LeastEffective = 50;

    private const int MostBins = 64, Groups = 16;

    /// <summary>A default is at odds with its distribution if it is this factor beyond the central 99.8%.</summary>
    private const double Slip = 3;

    private readonly (int Draw, Estimate Result)[] known =
        [.. results.Where(each => each.Value is { Value: >= 0 }).OrderBy(each => each.Key).Select(each => (each.Key, each.Value!))];

    private double Tail => (1 - confidence) / 2;

    public Uncertainty Of(double? limit)
    {
        // A draw without a value, or without an interval, may be anywhere.
        double[] Ends(Func<Estimate, double> end, double unknown) =>
            [.. results.Values.Select(result => result is not null && end(result) is >= 0 and var value ? value : unknown).Order()];
        var (lows, highs) = (Ends(result => result.Low, 0), Ends(result => result.High, double.PositiveInfinity));
        double[] values = [.. known.Select(each => each.Result.Value).Order()];
        Figure Percentile(string name, double share) => new(
            name,
            SortedArrayStatistics.QuantileCustom(values, share, double.IsFinite(values[^1])
                ? QuantileDefinition.Hazen : QuantileDefinition.EmpiricalInvCDF),
            Rank(share, Tail) is > 0 and var low ? lows[low - 1] : 0,
            Rank(share, 1 - Tail) is var high && high < highs.Length ? highs[high] : double.PositiveInfinity);
        int doubtful = results.Values.Count(result => result is not { Value: >= 0, Warnings: [] });
        var found = new Uncertainty(measure.Name) { Values = values, Doubtful = doubtful, Warnings = [.. Doubts(values, doubtful)] };
        return values.Length < 2 ? found : found with
        {
            Mean = Mean(values),
            P5 = Percentile("p5", 0.05),
            Median = Percentile("median", 0.5),
            P95 = Percentile("p95", 0.95),
            Exceedance = limit is null ? null : new(
                "exceedance",
                (double)values.Count(value => value > limit) / values.Length,
                LeastChance(lows.Count(low => low > limit)),
                1 - LeastChance(highs.Count(high => high <= limit))),
            Shares = Shares(values),
        };
    }

    /// <summary>The mean of a variable within bins of another, which has been ranked, less what noise alone would give (Kelley, 1935).</summary>
    private static double Explained((double Share, double Value)[] points, int bins)
    {
        var sums = new (double Sum, int Count)[bins];
        double mean = points.Average(point => point.Value), total = points.Sum(point => (point.Value - mean) * (point.Value - mean));
        foreach (var (share, value) in points)
        {
            ref var bin = ref sums[(int)(share * bins)];
            bin = (bin.Sum + (value - mean), bin.Count + 1);
        }

        double between = sums.Where(bin => bin.Count > 0).Sum(bin => bin.Sum * bin.Sum / bin.Count);
        return 1 - ((1 - (between / total)) * (points.Length - 1) / (points.Length - bins));
    }

    /// <summary>A quantile of the number of draws that lie below a percentile.</summary>
    private int Rank(double share, double level)
    {
        var (low, high) = (0, results.Count);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = Binomial.CDF(share, results.Count, middle) < level ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The lower end of Clopper and Pearson's interval.</summary>
    private double LeastChance(int hits) => hits == 0 ? 0 : Beta.InvCDF(hits, results.Count - hits + 1, Tail);

    /// <summary>The values are skewed, so the upper end also allows for one more draw as large as the largest.</summary>
    private Figure Mean(double[] values)
    {
        if (values[^1] is 0 or double.PositiveInfinity)
        {
            return new("mean", values[^1], values[^1], values[^1] == 0 ? known.Average(each => each.Result.High) : values[^1]);
        }

        double largest = values[^1], mean = values.Average(), deviation = largest * values.Select(value => value / largest).StandardDeviation();
        double width = StudentT.InvCDF(0, 1, values.Length - 1, 1 - Tail) * deviation / Math.Sqrt(values.Length);
        return new(
            "mean",
            mean,
            Math.Max(0, known.Average(each => each.Result.Low) - width),
            known.Average(each => each.Result.High) + width + ((largest - mean) / values.Length));
    }

    /// <summary>First-order Sobol indices, with a jackknife's interval. Where a value is 0 or infinite, ranks stand in for logarithms.</summary>
    private Figure[] Shares(double[] values)
    {
        double[] outcomes = [.. known.Select(each => each.Result.Value)];
        outcomes = values[0] > 0 && double.IsFinite(values[^1]) ? Array.ConvertAll(outcomes, value => Math.Log(value)) : outcomes.Ranks();
        int bins = Math.Clamp(values.Length / Groups, 2, MostBins);
        return values[0] == values[^1] || values.Length < Groups ? [] : [.. draws.Parameters.Select((name, parameter) =>
        {
            var points = known.Zip(outcomes, (each, outcome) => (draws.Shares[parameter][each.Draw], outcome)).ToArray();
            var without = Enumerable.Range(0, Groups).Select(group => Explained([.. points.Where((_, i) => i % Groups != group)], bins));
            double share = Explained(points, bins);
            double width = StudentT.InvCDF(0, 1, Groups - 1, 1 - Tail) * without.StandardDeviation() * (Groups - 1) / Math.Sqrt(Groups);

            // What varies within a bin is missed.
            return new Figure(name, Math.Clamp(share, 0, 1), Math.Clamp(share - width, 0, 1),
                Math.Clamp((share + width) * (1 + (1.0 / bins)), 0, 1));
        }).OrderByDescending(figure => figure.Value)];
    }

    private IEnumerable<Warning> Doubts(double[] values, int doubtful)
    {
        if (results.Count < draws.Count)
        {
            yield return new("ZVA902", Invariant($"Only {results.Count:n0} of {draws.Count:n0} draws were finished. Let the study finish."));
        }

        if (doubtful > 0)
        {
            var first = results.OrderBy(each => each.Key).SelectMany(each => each.Value?.Warnings ?? []).FirstOrDefault();
            yield return new("ZVA916",
                Invariant($"{doubtful:n0} of {results.Count:n0} draws are in doubt, and {results.Count - values.Length:n0} of ")
                + $"those have no value, which the mean leaves out.{(first is null ? "" : $" The first has {first}")}");
        }

        double effective = values.Length < 2
            ? double.NaN : Math.Pow(values.Sum() / values[^1], 2) / values.Sum(value => Math.Pow(value / values[^1], 2));
        if (effective < Math.Min(LeastEffective, values.Length / 2.0))
        {
            yield return new("ZVA917",
                Invariant($"The mean rests on about {effective:f0} large draws, so it is likely too low. The percentiles hold. ")
                + "Use more samples.");
        }

        foreach (var spread in draws.Spreads)
        {
            double value = measure.Model.Parameters.First(parameter => parameter.Name == spread.Parameter).Value;
            var (low, high) = (spread.Quantile(0.001), spread.Quantile(0.999));
            if (value > 0 && low > 0 && (value < low / Slip || value > high * Slip))
            {
                yield return new("ZVA918",
                    Invariant($"The default of {spread.Parameter} is {value:g3}, but nearly all of its distribution lies from ")
                    + Invariant($"{low:g3} to {high:g3}. Check that both have the same units."));
            }
        }
    }
}
