using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Engine;

/// <summary>Writes each measure in terms of the expectations that samplers serve.</summary>
internal static class Plans
{
    /// <summary>
    /// An untimed measure, over cycles from the starting state back to it (Goyal and others, 1992). The mean time to failure is the mean
    /// time of a cycle that failure cuts short, over the probability that it does. Unavailability is the mean time down in a cycle, over
    /// the mean length of one.
    /// </summary>
    /// <param name="chain">The chain.</param>
    /// <param name="quantity">The measure.</param>
    /// <param name="rare">Makes the sampler of a passage that turns on failure.</param>
    /// <param name="common">Makes the sampler of a passage that every cycle contributes to.</param>
    public static Plan Regenerative(Chain chain, Quantity quantity, Func<Passage, Sampler> rare, Func<Passage, Sampler> common)
    {
        var failure = new Passage(chain, Reward.Hit, quantity.Target, quantity.Taboo);
        var timeDown = failure with { Reward = Reward.TimeInTarget, Earning = Earning.Of(chain, quantity) };
        return quantity.Kind switch
        {
            MeasureKind.CycleFailure or MeasureKind.Probability => Plan.Probability(rare(failure)),
            MeasureKind.Mttf => Plan.Ratio(common(failure with { Reward = Reward.Time }), rare(failure)),
            MeasureKind.Accumulated => Plan.Ratio(common(failure with { Reward = Reward.Formula, Rate = quantity.Rate }), rare(failure)),
            _ => Plan.Ratio(rare(timeDown), common(failure with { Reward = Reward.Cycle })) with { Ceiling = quantity.Ceiling },
        };
    }

    /// <summary>A timed measure.</summary>
    public static Plan Timed(Chain chain, Quantity quantity, Func<Mission, Sampler> sampler)
    {
        double unit = quantity.Kind == MeasureKind.IntervalUnavailability ? quantity.Horizon : 1;
        return new([sampler(Mission.Of(chain, quantity, quantity.Horizon))], means => means[0] / unit) { Ceiling = quantity.Ceiling };
    }
}
