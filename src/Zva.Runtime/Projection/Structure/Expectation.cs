using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Projection.Structure;

/// <summary>What a projection must know of the expectation that it guides: a <see cref="Chains.Passage"/>, or else a mission.</summary>
/// <param name="Chain">The chain.</param>
/// <param name="Target">The condition that the expectation turns on.</param>
/// <param name="Passage">The untimed expectation, or null for a mission.</param>
/// <param name="EndsAtTarget">Whether a run ends where the target holds.</param>
/// <param name="Horizon">The time that matters, which may be infinite.</param>
internal sealed record Expectation(Chain Chain, Condition Target, Passage? Passage, bool EndsAtTarget, double Horizon)
{
    /// <summary>Rare values are stored multiplied by this, so that those far below 1e-300 still give the right ratios.</summary>
    public const double RareScale = 1e180;

    /// <summary>Whether the target is what earns, rather than merely ends, a run.</summary>
    public bool SeeksTarget => Passage is null or { Reward: Reward.Hit or Reward.TimeInTarget };

    /// <summary>Where something is earned, which is what splits into modes. It is null where time alone earns.</summary>
    public Shape? Focus => SeeksTarget ? Target.Shape : Passage!.Rate?.Positive;

    /// <summary>What ends a run without a hit. A passage without one ends at the start.</summary>
    public Condition? Taboo { get; init; } = Passage?.Taboo;

    /// <summary>What being in the target is worth, if not 1.</summary>
    public Earning? Earning { get; init; } = Passage?.Earning;

    /// <summary>The user's expression that a run accumulates, if any.</summary>
    public Formula? Rate => Earning is FormulaEarning formula ? formula.Rate : Passage is { Reward: Reward.Formula } ? Passage.Rate : null;

    /// <summary>The most that one term of that adds at a stroke, or 0 if there is no text to tell.</summary>
    public double LargestTerm => Rate?.Tree is { } tree ? new RateBounds(Chain).LargestTerm(tree()) : 0;

    /// <summary>Whether being in the starting state matters to a run, as when it ends one, so that every variable has a bearing.</summary>
    public bool WatchesStart { get; init; } = Watches(Target, Passage?.Taboo) || Passage is { Taboo: null };

    /// <summary>Whether the passage is a cycle in a ratio, which holds only if every cycle ends.</summary>
    public bool IsCycle { get; init; }

    /// <summary>Whether nothing limits what one run earns: it is neither a probability nor a time within a horizon.</summary>
    public bool IsUnbounded => double.IsInfinity(Horizon) && !(SeeksTarget && EndsAtTarget);

    public double Scale => SeeksTarget ? RareScale : 1;

    public static Expectation Of(Passage passage) =>
        new(passage.Chain, passage.Target, passage, passage.EndsAtTarget, double.PositiveInfinity);

    public static Expectation Of(Mission mission) => new(mission.Chain, mission.Down, null, mission.Loss == Loss.EverDown, mission.Horizon)
    {
        Taboo = mission.Taboo,
        Earning = mission.Earning,
        WatchesStart = Watches(mission.Down, mission.Taboo),
    };

    /// <summary>What a jump into a state means for a run.</summary>
    public Arrival Arrive(int[] state) => Passage?.Arrive(state) ?? (EndsAtTarget && Chain.Holds(Target, state) ? Arrival.Hit
        : Taboo is not null && Chain.Holds(Taboo, state) ? Arrival.Stop
        : Arrival.Continue);

    /// <summary>Whether a run ends on reaching a state.</summary>
    public bool Ends(int[] state) => Arrive(state) != Arrival.Continue;

    public static bool MentionsStart(Shape shape) => shape.Kind == ShapeKind.Initial || shape.Parts.Any(MentionsStart);

    private static bool Watches(Condition target, Condition? taboo) =>
        MentionsStart(target.Shape) || (taboo is not null && MentionsStart(taboo.Shape));
}
