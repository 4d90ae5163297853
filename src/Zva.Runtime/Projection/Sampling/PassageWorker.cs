using System.Runtime.CompilerServices;
using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Projection.Solving;
using Zva.Projection.Structure;
using Zva.Statistics;

namespace Zva.Projection.Sampling;

/// <summary>
/// Runs of a passage: a jump to y' is taken with probability proportional to its rate times v(y') (L'Ecuyer and Tuffin, 2007), mixed with
/// a little of the true probabilities.
/// </summary>
internal sealed class PassageWorker<TKernel>(Chain<TKernel> chain, GuidedSampler sampler) : GuidedWorker
    where TKernel : struct, IKernel
{
    /// <summary>A run plays roulette as if it had earned at least this share of the guess. A poor guess may hold it for ever.</summary>
    private const double Trifle = 1e-3;

    private readonly Guide guide = sampler.Guide;
    private readonly Strata strata = sampler.Strata;
    private readonly Passage passage = sampler.Expectation.Passage!;
    private readonly Cursor<TKernel> cursor = new(chain, sampler);
    private readonly Shares shares = new(sampler.Guide, sampler.Strata);
    private readonly double doubt = sampler.Guide.Doubt;
    private readonly double unscale = 1 / sampler.Expectation.Scale;
    private readonly double trifle = Trifle * sampler.Guide.Total / sampler.Expectation.Scale;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double RunOnce(ref RandomStream random, ref Meter meter)
    {
        int mode = strata.Choose(random.NextUniform());
        mode = Supervisor?.Start(mode) ?? mode;
        double[] values = guide.Solutions[strata.Modes[mode].Group].Values;
        double weight = 1, earned = 0;
        int[] state = cursor.State;
        for (int work = cursor.Start(strata.Modes[mode]); !meter.Tick(work); work = cursor.Settle())
        {
            double exit = 0, onward = 0;
            foreach (var move in cursor.Moves)
            {
                exit += move.Rate;
                onward += move.Rate * values[move.Target];
            }

            double reward = passage.Reward != Reward.TimeInTarget ? passage.RewardRate(chain, state)
                : cursor.IsAtTarget ? passage.Earning?.In(state) ?? 1
                : 0;
            if (exit == 0)
            {
                return sampler.Expectation.IsCycle || reward > 0 ? throw StructureException.Absorbed(passage, state) : earned;
            }

            if (reward > 0)
            {
                earned += Earn(state, weight * reward / exit * Share(mode, ref meter));
            }

            if (passage.Reward != Reward.Hit && !guide.IsPlain)
            {
                double expected = weight * (onward / exit) * unscale / strata.Chances[mode];
                weight *= Roulette(expected, cursor.IsInside, Math.Max(earned, trifle), ref random);
                if (weight == 0)
                {
                    return earned;
                }
            }

            bool steers = onward > Guide.LeastValue;
            var tilt = new Tilt(values, 0, steers ? (1 - doubt) * exit / onward : 0, steers ? doubt : 1, exit, KeepsUnseen: false);
            int command = cursor.Draw(tilt, ref random);
            command = Supervisor?.Jump(cursor.Junction(tilt, weight), command, ref random, ref meter) ?? command;
            weight /= tilt.Factor(cursor.Jump(command));
            if (passage.EndsAtTarget && cursor.IsAtTarget)
            {
                return passage.Reward == Reward.Hit ? Earn(state, weight * Share(mode, ref meter)) : earned;
            }

            if (passage.Taboo is { } taboo ? chain.Holds(taboo, state) : cursor.IsAtStart)
            {
                return earned;
            }
        }

        return double.NaN;
    }

    private double Share(int mode, ref Meter meter)
    {
        meter.Charge(shares.Cost);
        shares.Locate(cursor.State);
        return shares.Factor(mode, 0);
    }
}
