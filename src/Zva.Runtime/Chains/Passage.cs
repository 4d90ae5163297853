using System.Runtime.CompilerServices;
using Zva.CompilerServices;

namespace Zva.Chains;

/// <summary>What a <see cref="Passage"/> earns.</summary>
internal enum Reward
{
    /// <summary>1 on reaching the target.</summary>
    Hit,

    /// <summary>The time spent.</summary>
    Time,

    /// <summary>The time spent, where the target does not end the run.</summary>
    Cycle,

    /// <summary>The time spent while the target holds, which does not end the run.</summary>
    TimeInTarget,

    /// <summary>The integral of <see cref="Passage.Rate"/>.</summary>
    Formula,
}

/// <summary>What a state means for a <see cref="Passage"/> that jumps into it.</summary>
internal enum Arrival
{
    Continue,

    /// <summary>The run ends and earns 1.</summary>
    Hit,

    /// <summary>The run ends.</summary>
    Stop,
}

/// <summary>
/// An untimed expectation over the jump chain: the reward earned from the starting state until the run ends. Every untimed measure is
/// one passage, or a ratio of two. Ends are tested from the first jump on, and the target wins a tie. A visit to a state earns
/// its reward rate divided by its exit rate. A state without exits ends the run; if it has a reward rate, the value is infinite.
/// </summary>
/// <param name="Chain">The chain.</param>
/// <param name="Reward">What is earned.</param>
/// <param name="Target">Ends the run, if <see cref="EndsAtTarget"/>.</param>
/// <param name="Taboo">Ends the run. Without it, the return to the starting state does.</param>
/// <param name="Rate">The rate of <see cref="Reward.Formula"/>.</param>
internal sealed record Passage(Chain Chain, Reward Reward, Condition Target, Condition? Taboo = null, Formula? Rate = null)
{
    /// <summary>For <see cref="Reward.TimeInTarget"/>: what that time is worth, if not 1.</summary>
    public Earning? Earning { get; init; }

    public bool EndsAtTarget => Reward is not (Reward.TimeInTarget or Reward.Cycle);

    public Arrival Arrive(int[] state) => Arrive(Chain, state);

    /// <summary>For samplers, whose sealed chain type lets the model's code be inlined.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Arrival Arrive(Chain chain, int[] state)
    {
        if (EndsAtTarget && chain.Holds(Target, state))
        {
            return Reward == Reward.Hit ? Arrival.Hit : Arrival.Stop;
        }

        return (Taboo is null ? chain.IsInitial(state) : chain.Holds(Taboo, state)) ? Arrival.Stop : Arrival.Continue;
    }

    public double RewardRate(int[] state) => RewardRate(Chain, state);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RewardRate(Chain chain, int[] state) => Reward switch
    {
        Reward.Hit => 0,
        Reward.Time or Reward.Cycle => 1,
        Reward.TimeInTarget => chain.Holds(Target, state) ? Earning?.In(state) ?? 1 : 0,
        _ => chain.Value(Rate!, state),
    };
}
