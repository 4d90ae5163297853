using MathNet.Numerics.Distributions;

namespace Zva.Engine;

/// <summary>A plan's value and confidence interval, from its runs so far.</summary>
/// <remarks>
/// The half-width is Student's t times the standard error, with four allowances. A floor of -ln(1 - confidence) / runs, relative, stands
/// for outcomes too rare to have been drawn, of which a sample variance near 0 says nothing. One more run as large as the largest stands
/// for the skew of importance weights. What an audit found the runs to miss is added, and the plan's own allowance stands for its bias.
/// </remarks>
internal sealed class ConfidenceInterval
{
    public ConfidenceInterval(Plan plan, Series[] parts, double confidence)
    {
        double[] means = Array.ConvertAll(parts, part => part.Tally.Mean);
        double unseen = -Math.Log(1 - confidence);
        Runs = parts.Max(part => part.Tally.Count);
        Elasticities = new double[parts.Length];
        if (parts.Any(part => part.Tally.Count == 0))
        {
            return;
        }

        double value = plan.Combine(means);
        if (means.Any(mean => mean <= 0))
        {
            double bound = plan.Combine(
                [.. parts.Select(part => part.Tally.Mean > 0 ? part.Tally.Mean : part.Sampler.GreatestValue * unseen / part.Tally.Count)]);
            (Value, Low, High) = !double.IsFinite(value) ? (double.NaN, bound, double.NaN)
                : value > 0 ? (Math.Min(value, plan.Ceiling), 0, plan.Ceiling)
                : (0, 0, Math.Min(bound, plan.Ceiling));
            return;
        }

        double variance = 0, floor = 0, skew = 0, missed = 0, degrees = 0;
        for (int i = 0; i < parts.Length; i++)
        {
            const double Nudge = 1e-6;
            var tally = parts[i].Tally;
            means[i] *= 1 + Nudge;
            double elasticity = Elasticities[i] = Math.Abs((plan.Combine(means) / value) - 1) / Nudge;
            means[i] = tally.Mean;
            double share = elasticity * elasticity * tally.RelativeVariance / tally.Count;
            variance += share;
            degrees += share * share / (tally.Count - 1);
            floor = Math.Max(floor, elasticity * unseen / tally.Count);
            skew = Math.Max(skew, elasticity * ((tally.Largest / tally.Mean) - 1) / tally.Count);
            missed += elasticity * parts[i].Sampler.Missed(tally.Count);
        }

        // Welch and Satterthwaite's degrees of freedom.
        double t = Quantile((1 + confidence) / 2, degrees > 0 ? variance * variance / degrees : double.PositiveInfinity);
        SamplingHalfWidth = double.Hypot(t * Math.Sqrt(variance), floor) + skew + missed;
        RelativeHalfWidth = SamplingHalfWidth + plan.Bias;
        RelativeVariance = variance * Runs;
        Value = Math.Min(value, plan.Ceiling);
        High = Math.Min(value * (1 + RelativeHalfWidth), plan.Ceiling);
        Low = Math.Clamp(value * (1 - RelativeHalfWidth), 0, Value);
    }

    public double Value { get; } = double.NaN;

    public double Low { get; } = double.NaN;

    public double High { get; } = double.NaN;

    /// <summary>The runs of the part that has most.</summary>
    public long Runs { get; }

    public double RelativeVariance { get; } = double.NaN;

    public double RelativeHalfWidth { get; } = double.NaN;

    /// <summary>The part of <see cref="RelativeHalfWidth"/> that more runs would narrow.</summary>
    public double SamplingHalfWidth { get; } = double.NaN;

    /// <summary>The relative change of the value for a relative change in each part's mean.</summary>
    public double[] Elasticities { get; }

    private static double Quantile(double probability, double degrees)
    {
        if (degrees < 100)
        {
            return StudentT.InvCDF(0, 1, Math.Max(1, degrees), probability);
        }

        // The Cornish-Fisher expansion: exact enough here, and much cheaper than finding a root.
        double z = Normal.InvCDF(0, 1, probability);
        return z + (z * ((z * z) + 1) / (4 * degrees));
    }
}
