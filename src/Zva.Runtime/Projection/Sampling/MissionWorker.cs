using System.Runtime.CompilerServices;
using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Projection.Solving;
using Zva.Statistics;

namespace Zva.Projection.Sampling;

/// <summary>
/// Runs of a mission. Within a slice of time the rates are constant: each move's is proportional to its true rate times the value that it
/// leads to. The weight is the exact likelihood ratio of those rates.
/// </summary>
/// <remarks>
/// The total rate is the true one plus the projection's surplus, rather than the sum of rate × v(y') / v(y). The two agree where the
/// projection is right. Where it is not, the sum would put the error in an exponent of the weight, and give it a heavy tail.
/// </remarks>
internal sealed class MissionWorker<TKernel>(Chain<TKernel> chain, GuidedSampler sampler, Mission mission) : GuidedWorker
    where TKernel : struct, IKernel
{
    /// <summary>Past this the exposure is folded into the weight, so that neither leaves the range of a double.</summary>
    private const double MostExposure = 2;

    private readonly Guide guide = sampler.Guide;
    private readonly Strata strata = sampler.Strata;
    private readonly Cursor<TKernel> cursor = new(chain, sampler);
    private readonly Shares shares = new(sampler.Guide, sampler.Strata);
    private readonly double[] bounds = sampler.Guide.Grid!.Bounds;
    private readonly bool mayStay = mission is { Loss: not Loss.EverDown, Earning: not FormulaEarning };
    private readonly double doubt = sampler.Guide.Doubt;
    private readonly double unscale = 1 / sampler.Expectation.Scale;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override double RunOnce(ref RandomStream random, ref Meter meter)
    {
        int mode = strata.Choose(random.NextUniform()), slice = bounds.Length - 2;
        mode = Supervisor?.Start(mode) ?? mode;
        var (_, values, surplus) = guide.Solutions[strata.Modes[mode].Group];
        int[] state = cursor.State;
        int work = cursor.Start(strata.Modes[mode]);
        bool accrues = mission.Loss == Loss.TimeDown && cursor.IsAtTarget;

        // The weight is weight × e^exposure, which spares most jumps an exponential.
        double left = mission.Horizon, weight = 1, exposure = 0, earned = 0;
        for (; !meter.Tick(work); work = cursor.Settle())
        {
            var moves = cursor.Moves;
            double seen = cursor.SeenRate, unseen = cursor.Unseen?.Rate ?? 0, tilted, rate;
            double drawn = Supervisor?.Wait(ref random) ?? random.NextExponential(), hazard = drawn;

            // A cell may hold states that are down and states that are not. Hurrying on from the former would lose what staying earns.
            bool stays = mayStay && surplus[cursor.Here + (accrues ? slice : 0)] > 0 && IsDown(mode);
            double worth = accrues ? Worth() : 0;
            if (accrues)
            {
                Locate(ref meter);
            }

            while (true)
            {
                tilted = 0;
                foreach (var move in moves)
                {
                    tilted += move.Change == 0 ? 0 : move.Rate * values[move.Target + slice];
                }

                double value = values[cursor.Here + slice], extra = stays ? 0 : surplus[cursor.Here + slice];
                rate = value == 0 || seen == 0 ? seen : extra >= 0 ? seen + extra : Math.Clamp(tilted / value, doubt * seen, seen);
                double room = left - bounds[slice], total = rate + unseen;
                bool jumps = hazard < total * room;
                double time = jumps ? hazard / total : room, growth = (rate - seen) * time;
                if (accrues)
                {
                    earned += Earn(state, worth * weight * Math.Exp(exposure) * time * Mean(growth) * shares.Factor(mode, slice));
                }

                exposure += growth;
                left = jumps ? Math.Max(left - time, bounds[slice]) : bounds[slice];
                if (jumps)
                {
                    break;
                }

                hazard -= total * room;
                if (--slice < 0)
                {
                    bool isLost = mission.Loss == Loss.DownAtEnd && cursor.IsAtTarget;
                    earned += isLost ? Payoff(mode, 0, Worth() * weight, exposure, ref meter) : 0;
                    Supervisor?.End(drawn - hazard, weight * Math.Exp(exposure), values[cursor.Here], earned > 0);
                    return earned;
                }
            }

            bool steers = tilted > Guide.LeastValue;
            double slope = steers ? (1 - doubt) * rate / tilted : 0, floor = (steers ? doubt : 1) * rate / seen;
            var tilt = new Tilt(values, slice, slope, floor, rate + unseen, KeepsUnseen: true);
            int command = cursor.Draw(tilt, ref random);
            command = Supervisor?.Jump(cursor.Junction(tilt, weight * Math.Exp(exposure)), command, ref random, ref meter) ?? command;
            weight /= tilt.Factor(cursor.Jump(command));
            if (Math.Abs(exposure) > MostExposure || earned > 0)
            {
                (weight, exposure) = (weight * Math.Exp(exposure), 0);
            }

            bool isDown = mission.Loss != Loss.DownAtEnd && cursor.IsAtTarget;
            if (isDown && mission.Loss == Loss.EverDown)
            {
                return slice < guide.Grid!.EarningSlices ? Payoff(mode, slice, weight, exposure, ref meter) : 0;
            }

            if (mission.Taboo is { } taboo && chain.Holds(taboo, state))
            {
                return 0;
            }

            accrues = isDown;
            if (earned > 0 && !guide.IsPlain)
            {
                double expected = weight * values[cursor.Here + slice] * unscale / strata.Chances[mode];
                weight *= Roulette(expected, cursor.IsInside, earned, ref random);
                if (weight == 0)
                {
                    return earned;
                }
            }
        }

        return double.NaN;
    }

    /// <summary>The mean of e^(growth × u) for u from 0 to 1.</summary>
    private static double Mean(double growth) => growth == 0 ? 1 : -Exponential.Probability(-growth) / growth;

    private double Worth() => mission.Earning?.In(cursor.State) ?? 1;

    private bool IsDown(int mode) => cursor.IsAtTarget && strata.Modes[mode].Shape?.Holds(cursor.State, chain.InitialVariables) != false;

    private void Locate(ref Meter meter)
    {
        meter.Charge(shares.Cost);
        shares.Locate(cursor.State);
    }

    private double Payoff(int mode, int slice, double weight, double exposure, ref Meter meter)
    {
        Locate(ref meter);
        return Earn(cursor.State, weight * Math.Exp(exposure) * shares.Factor(mode, slice));
    }
}
