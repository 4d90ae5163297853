using Zva.Algebra;

namespace Zva.Exact;

/// <summary>
/// A Poisson or binomial distribution, from the ratios of its terms outward from its mode, so that nothing overflows or cancels
/// (Fox and Glynn, 1988). The terms left out at either end are below 1e-340.
/// </summary>
/// <param name="First">The value of the first term.</param>
/// <param name="Terms">The terms, in proportion to their probabilities.</param>
internal sealed record UnimodalWeights(long First, double[] Terms)
{
    private const double AtMode = 1e100;
    private const double Least = 1e-250;

    public double Total { get; } = Rounding.Sum(Terms);

    /// <summary>Bounds the relative error of a term, or of a sum of terms, over the total.</summary>
    public double RelativeError => 12 * (Terms.Length + 1) * Rounding.Unit;

    public static UnimodalWeights Poisson(double mean) => Around((long)mean, long.MaxValue, value => mean / (value + 1));

    /// <summary>For a chance strictly between 0 and 1.</summary>
    public static UnimodalWeights Binomial(int trials, double chance, double complement) =>
        Around(Math.Min(trials, (long)((trials + 1.0) * chance)), trials, value => (trials - value) / (value + 1.0) * chance / complement);

    /// <summary>For each term, the probability of a greater value.</summary>
    public double[] Tails()
    {
        double[] tails = new double[Terms.Length];
        double sum = 0;
        for (int i = Terms.Length - 1; i >= 0; i--)
        {
            tails[i] = sum / Total;
            sum += Terms[i];
        }

        return tails;
    }

    /// <param name="mode">The likeliest value.</param>
    /// <param name="last">The greatest value.</param>
    /// <param name="ratio">The term after a value's, over its own.</param>
    private static UnimodalWeights Around(long mode, long last, Func<long, double> ratio)
    {
        List<double> terms = [AtMode];
        long first = mode;
        for (; first > 0 && terms[^1] > Least; first--)
        {
            terms.Add(terms[^1] / ratio(first - 1));
        }

        terms.Reverse();
        for (long value = mode; value < last && terms[^1] > Least; value++)
        {
            terms.Add(terms[^1] * ratio(value));
        }

        return new(first, [.. terms]);
    }
}
