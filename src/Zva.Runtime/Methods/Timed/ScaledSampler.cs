using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Methods.Timed;

/// <summary>
/// Simulates a mission with every failure rate multiplied by a factor f (Tuffin, 2014, section 3). With f = 1 it is plain simulation.
/// </summary>
/// <remarks>
/// A stay of length s in a state whose failure rates sum to F multiplies the likelihood ratio by exp((f - 1) F s), and a failure divides
/// it by f. Path weights multiply the whole time down by the ratio at the horizon. Stepwise weights multiply each stay by the ratio
/// just after it, which leaves out the noise of the rest of the path.
/// </remarks>
internal sealed class ScaledSampler<TKernel>(Chain<TKernel> chain, Mission mission, double factor, Weights weights) : Sampler
    where TKernel : struct, IKernel
{
    public override double GreatestValue => factor == 1 && double.IsFinite(mission.Most) ? mission.Most : double.NaN;

    public override Worker NewWorker() => new Runner(chain, mission, factor, weights == Weights.Stepwise);

    private sealed class Runner(Chain<TKernel> chain, Mission mission, double factor, bool isStepwise) : SerialWorker
    {
        private readonly Position<TKernel> position = new(chain);
        private readonly double logFactor = Math.Log(factor);
        private readonly bool startsDown = chain.Holds(mission.Down, chain.Initial);

        protected override double RunOnce(ref RandomStream random, ref Meter meter)
        {
            position.Restart();
            double left = mission.Horizon, logWeight = 0, lost = 0;
            bool hasJumped = false;
            for (bool isDown = startsDown; !meter.Tick(position.StepsPerJump); isDown = chain.Holds(mission.Down, position.State))
            {
                if (isDown && mission.Loss == Loss.EverDown)
                {
                    return Math.Exp(logWeight);
                }

                if (hasJumped && mission.Taboo is { } taboo && chain.Holds(taboo, position.State))
                {
                    return 0;
                }

                position.Refresh();
                double failureRate = factor * position.FailureRate, rate = failureRate + position.OtherRate;
                double stay = Math.Min(left, random.NextExponential() / rate);
                bool isLast = stay == left, isFailure = !isLast && (position.OtherRate == 0 || random.NextUniform() * rate < failureRate);
                logWeight += ((factor - 1) * (position.FailureRate * stay)) - (isFailure ? logFactor : 0);
                if (isDown && (isLast || mission.Loss == Loss.TimeDown))
                {
                    double loss = (mission.Loss == Loss.TimeDown ? stay : 1) * (mission.Earning?.In(position.State) ?? 1);
                    lost += isStepwise ? loss * Math.Exp(logWeight) : loss;
                }

                if (isLast)
                {
                    return isStepwise || lost == 0 ? lost : lost * Math.Exp(logWeight);
                }

                (left, hasJumped) = (left - stay, true);
                position.Fire(position.Draw(isFailure, ref random));
            }

            return double.NaN;
        }
    }
}
