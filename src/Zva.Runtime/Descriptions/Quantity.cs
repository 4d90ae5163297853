using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>What a measure asks of a model.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Quantity
{
    private Quantity(MeasureKind asked, Condition target) => (Asked, Target) = (asked, target);

    internal MeasureKind Asked { get; }

    /// <summary>The measure whose methods serve it. Some are another one with a taboo, or with a weight on the time in the target.</summary>
    internal MeasureKind Kind => Asked switch
    {
        MeasureKind.ProbabilityWithin => MeasureKind.Unreliability,
        MeasureKind.AccumulatedWithin => MeasureKind.Downtime,
        MeasureKind.Average or MeasureKind.Frequency => MeasureKind.Unavailability,
        _ => Asked,
    };

    /// <summary>The failure predicate, the target of a probability, the end of an accumulation, or where a mean is earned.</summary>
    internal Condition Target { get; }

    internal Condition? Taboo { get; private init; }

    internal Formula? Rate { get; private init; }

    internal double Horizon { get; private init; }

    internal bool IsTimed =>
        Kind is MeasureKind.Unreliability or MeasureKind.Downtime or MeasureKind.IntervalUnavailability or MeasureKind.ProbabilityAt;

    /// <summary>Whether the time in the target earns at a rate other than 1.</summary>
    internal bool IsWeighted => Asked is MeasureKind.AccumulatedWithin or MeasureKind.Average or MeasureKind.Frequency;

    /// <summary>The most that a probability, or the time in the target, can be.</summary>
    internal double Ceiling => IsWeighted ? double.PositiveInfinity : Kind == MeasureKind.Downtime ? Horizon : 1;

    /// <summary>The time in the target, without its weight.</summary>
    internal Quantity Unweighted => new(Kind, Target) { Horizon = Horizon };

    /// <summary>The same question at another horizon, except that a time down becomes the chance of being down then.</summary>
    internal Quantity At(double time) => new(Asked is MeasureKind.Downtime or MeasureKind.IntervalUnavailability ? MeasureKind.ProbabilityAt : Asked, Target)
    {
        Taboo = Taboo,
        Rate = Rate,
        Horizon = time,
    };

    /// <summary>The same question in the terms of another chain.</summary>
    internal Quantity Of(Condition target, Condition taboo, Formula? rate) => IsWeighted && rate is not null
        ? Mean(Asked, rate, target, Horizon)
        : new(Asked, target) { Taboo = Taboo is null ? null : taboo, Rate = rate, Horizon = Horizon };

    /// <summary>The probability of being down before the first return to the starting state.</summary>
    public static Quantity CycleFailure(Condition down) => new(MeasureKind.CycleFailure, down);

    /// <summary>The probability of the target before the taboo, tested from the first jump on.</summary>
    public static Quantity Probability(Condition target, Condition taboo) => new(MeasureKind.Probability, target) { Taboo = taboo };

    /// <summary>The mean time until the system is first down.</summary>
    public static Quantity Mttf(Condition down) => new(MeasureKind.Mttf, down);

    /// <summary>The expected integral of a rate until a condition first holds.</summary>
    public static Quantity Accumulated(Formula rate, Condition until) => new(MeasureKind.Accumulated, until) { Rate = rate };

    /// <summary>The long-run fraction of time down.</summary>
    public static Quantity Unavailability(Condition down) => new(MeasureKind.Unavailability, down);

    /// <summary>The probability of being down at some time up to the horizon.</summary>
    public static Quantity Unreliability(Condition down, double horizon) => new(MeasureKind.Unreliability, down) { Horizon = horizon };

    /// <summary>The expected time down up to the horizon.</summary>
    public static Quantity Downtime(Condition down, double horizon) => new(MeasureKind.Downtime, down) { Horizon = horizon };

    /// <summary>The expected fraction of time down up to the horizon.</summary>
    public static Quantity IntervalUnavailability(Condition down, double horizon) =>
        new(MeasureKind.IntervalUnavailability, down) { Horizon = horizon };

    /// <summary>The probability that a static model is down.</summary>
    public static Quantity StaticUnreliability(Condition down) => new(MeasureKind.StaticUnreliability, down);

    /// <summary>The probability that a condition holds at the horizon.</summary>
    public static Quantity ProbabilityAt(Condition target, double horizon) => new(MeasureKind.ProbabilityAt, target) { Horizon = horizon };

    /// <summary>The probability of the target by the horizon, and before any taboo, which is tested from the first jump on.</summary>
    public static Quantity ProbabilityWithin(Condition target, double horizon, Condition? taboo = null) =>
        new(MeasureKind.ProbabilityWithin, target) { Taboo = taboo, Horizon = horizon };

    /// <summary>The expected integral of a rate up to the horizon, given the condition that the rate is not 0.</summary>
    public static Quantity AccumulatedWithin(Formula rate, Condition earns, double horizon) =>
        Mean(MeasureKind.AccumulatedWithin, rate, earns, horizon);

    /// <summary>The long-run mean of a rate, given the condition that it is not 0.</summary>
    public static Quantity Average(Formula rate, Condition earns) => Mean(MeasureKind.Average, rate, earns, 0);

    /// <summary>The long-run number of times that the system goes down, per unit of time.</summary>
    public static Quantity Frequency(Condition down) => new(MeasureKind.Frequency, down);

    /// <summary>The ways in which the rate is positive are the modes, unless they hide a variable that it reads.</summary>
    private static Quantity Mean(MeasureKind asked, Formula rate, Condition earns, double horizon)
    {
        Shape Modes() => rate.Positive is { } ways && !(ways.IsOfTests && ways.Reads.Merged().Count < earns.Shape.Reads.Merged().Count)
            ? ways
            : earns.Shape;
        return new(asked, new(earns.Number, Modes) { Tree = earns.Tree }) { Rate = rate, Horizon = horizon };
    }
}
