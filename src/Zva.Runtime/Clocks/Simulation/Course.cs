using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Clocks.Simulation;

/// <summary>What a run earns.</summary>
internal enum Pay
{
    /// <summary>1 on reaching the target.</summary>
    Hit,

    /// <summary>The amount, for each unit of time.</summary>
    Rate,

    /// <summary>The amount at the horizon.</summary>
    End,

    /// <summary>1 for each jump out of the target.</summary>
    Exit,
}

/// <summary>Which return ends a run.</summary>
internal enum Return
{
    None,

    /// <summary>A jump into the starting state.</summary>
    Start,

    /// <summary>The starting state, with every clock as it was at the start.</summary>
    Renewal,
}

/// <summary>An expectation of the true process: where a run ends, and what it earns.</summary>
/// <param name="Model">The model.</param>
/// <param name="Target">The condition that the measure turns on.</param>
/// <param name="Pay">What is earned.</param>
internal sealed record Course(Clockwork Model, Condition Target, Pay Pay)
{
    public bool EndsAtTarget { get; init; } = Pay == Pay.Hit;

    public Condition? Taboo { get; init; }

    public Return Return { get; init; }

    public double Horizon { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// Nothing counts before this time, and what comes after is weighted by a Hann window, so that anything periodic averages out. What
    /// the second half of the warm-up would have earned is kept apart, to show a drift.
    /// </summary>
    public double WarmUp { get; init; }

    /// <summary>The amount, if that is the user's expression. Otherwise it is 1.</summary>
    public Formula? Formula { get; init; }

    /// <summary>Whether the amount is earned only while the target holds, without the target ending the run.</summary>
    public bool IsInTarget { get; init; }

    public bool SeeksTarget => Pay == Pay.Hit || IsInTarget;

    /// <summary>Whether a run earns 0 or 1.</summary>
    public bool IsProbability => Pay is Pay.Hit or Pay.End;

    /// <summary>The weight of an instant, in the window from a time to its double.</summary>
    public static double Weight(double start, double time) => time > start && time < 2 * start ? 1 - double.CosPi(2 * time / start) : 0;

    /// <summary>The integral of that weight.</summary>
    public static double Weight(double start, double from, double to)
    {
        (from, to) = (Math.Max(from, start), Math.Min(to, 2 * start));
        return to > from
            ? Math.Max(0, to - from - (double.CosPi((from + to) / start) * double.SinPi((to - from) / start) * start / Math.PI)) : 0;
    }

    /// <summary>What a jump into a state means.</summary>
    public Arrival Arrive(int[] state) => EndsAtTarget && Model.Chain.Holds(Target, state) ? Arrival.Hit
        : (Taboo is not null && Model.Chain.Holds(Taboo, state)) || (Return == Return.Start && Model.Chain.IsInitial(state)) ? Arrival.Stop
        : Arrival.Continue;

    public double Amount(int[] state) => Pay == Pay.Hit || (IsInTarget && !Model.Chain.Holds(Target, state)) ? 0
        : Formula is null ? 1 : Model.Chain.Value(Formula, state);
}
