using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>What a measure asks of a model.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Quantity
{
    private Quantity(MeasureKind kind, Condition target) => (Kind, Target) = (kind, target);

    internal MeasureKind Kind { get; }

    /// <summary>The failure predicate, the target of a probability, or the end of an accumulation.</summary>
    internal Condition Target { get; }

    internal Condition? Taboo { get; private init; }

    internal Formula? Rate { get; private init; }

    internal double Horizon { get; private init; }

    internal bool IsTimed => Kind is MeasureKind.Unreliability or MeasureKind.Downtime or MeasureKind.IntervalUnavailability;

    /// <summary>The same question in the terms of another chain.</summary>
    internal Quantity Of(Condition target, Condition taboo, Formula? rate) =>
        new(Kind, target) { Taboo = Taboo is null ? null : taboo, Rate = rate, Horizon = Horizon };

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
}
