using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Projection.Solving;
using Zva.Projection.Structure;

namespace Zva.Projection.Sampling;

/// <summary>
/// Samples the true chain as a guide steers it. Each run chooses a mode, tilts every jump toward that mode, and earns the mode's share
/// of the reward, times the exact likelihood ratio, over the chance of the mode.
/// </summary>
internal sealed class GuidedSampler(Guide guide, Mission? mission) : Sampler, IKernelUser<GuidedWorker>
{
    /// <summary>A jump in a fleet takes about this many steps, for its misses of the cache.</summary>
    private const int WatchedJump = 2;

    public Guide Guide => guide;

    public Expectation Expectation => guide.Projections.Expectation;

    public Strata Strata { get; } = new(guide);

    /// <summary>The shape of a formula holds where that is positive, so a watch would hide a negative value.</summary>
    public Func<Watch>? NewWatch { get; } =
        guide.Projections.Expectation is { Earning: not FormulaEarning } watched ? Watch.Factory(watched.Chain, watched.Target) : null;

    /// <summary>The work of a jump. Where the target is watched, only the model's shared sums take longer in a wide model.</summary>
    public int StepsPerJump =>
        NewWatch is not null && Expectation.Chain.Description.Derived.Length == 0 ? WatchedJump : Expectation.Chain.StepsPerJump;

    /// <summary>The most that a run of the true chain can earn, which may be infinite.</summary>
    public double MostEarned => mission?.Most ?? (Expectation.Passage!.Reward == Reward.Hit ? 1 : double.PositiveInfinity);

    /// <summary>Whether the runs are plain ones of a probability.</summary>
    public bool IsZeroOrOne => guide.IsPlain && MostEarned == 1 && mission?.Loss != Loss.TimeDown && Expectation.Earning is null;

    public override double GreatestValue => guide.IsPlain && double.IsFinite(MostEarned) ? MostEarned : double.NaN;

    public override GuidedWorker NewWorker() => Expectation.Chain.Specialize(this);

    public GuidedWorker Use<TKernel>(Chain<TKernel> chain)
        where TKernel : struct, IKernel =>
        mission is null ? new PassageWorker<TKernel>(chain, this) : new MissionWorker<TKernel>(chain, this, mission);
}
