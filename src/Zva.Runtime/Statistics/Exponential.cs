using Zva.Shared;

namespace Zva.Statistics;

/// <summary>The exponential distribution, to full precision near 0.</summary>
internal static class Exponential
{
    /// <summary>1 - exp(-hazard): the probability of an event, given its rate times the time allowed.</summary>
    public static double Probability(double hazard) => 0 - Digits.Expm1(-hazard);

    /// <summary>-ln(1 - probability): the inverse of <see cref="Probability"/>.</summary>
    public static double Hazard(double probability) => 0 - Digits.Log1p(-probability);

    /// <summary>The chance of any of some independent events, each of which has some copies. Their cumulative hazards add up.</summary>
    public static double AnyOf(IEnumerable<(int Copies, double Chance)> events) =>
        Probability(events.Sum(each => each.Copies * Hazard(Math.Min(1, each.Chance))));
}
