using Zva.CompilerServices;

namespace Zva.Chains;

/// <summary>What a <see cref="Mission"/> earns.</summary>
internal enum Loss
{
    /// <summary>1 if the system is down at some time up to the horizon.</summary>
    EverDown,

    /// <summary>The time down up to the horizon.</summary>
    TimeDown,

    /// <summary>1 if the system is down at the horizon.</summary>
    DownAtEnd,
}

/// <summary>A timed expectation, from the starting state up to a horizon.</summary>
internal sealed record Mission(Chain Chain, Loss Loss, Condition Down, double Horizon)
{
    /// <summary>For <see cref="Loss.EverDown"/>: a first failure before this time earns nothing. Only the default estimator sets it.</summary>
    public double WarmUp { get; init; }

    /// <summary>For <see cref="Loss.EverDown"/>: a jump into it ends the run, unless the system is then down.</summary>
    public Condition? Taboo { get; init; }

    /// <summary>For the other losses: what being down is worth, if not 1.</summary>
    public Earning? Earning { get; init; }

    /// <summary>The most that a run can earn, which may be infinite.</summary>
    public double Most => (Loss == Loss.TimeDown ? Horizon : 1) * (Earning?.Most ?? 1);

    /// <summary>What a measure asks, if it ends at a horizon.</summary>
    public static Mission Of(Chain chain, Quantity quantity, double horizon)
    {
        var loss = quantity.Kind switch
        {
            MeasureKind.Unreliability or MeasureKind.Mttf => Loss.EverDown,
            MeasureKind.ProbabilityAt or MeasureKind.Unavailability => Loss.DownAtEnd,
            _ => Loss.TimeDown,
        };
        return new(chain, loss, quantity.Target, horizon) { Taboo = quantity.Taboo, Earning = Earning.Of(chain, quantity) };
    }
}
