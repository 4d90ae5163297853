using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Methods.Timed;

/// <summary>Failure biasing with forcing, with stepwise weights (as Tuffin, 2014, describes it in section 3).</summary>
/// <remarks>
/// Where both failures and other transitions are possible, the next one is a failure with a fixed probability. Simple biasing chooses
/// among failures by their rates, and balanced biasing evenly. A stay keeps its own distribution, unless it is forced: then it is drawn
/// given that it ends before the horizon, at a likelihood ratio of 1 - exp(-rate · time left). Only a stay in an up state is forced, since
/// one that lasts to the horizon loses nothing. From the time that the system is down until it is back at the start, nothing is biased.
/// </remarks>
internal sealed class ForcingSampler<TKernel>(Chain<TKernel> chain, Mission mission, Estimator estimator) : Sampler
    where TKernel : struct, IKernel
{
    public override Worker NewWorker() => new Runner(chain, mission, estimator.Method == Method.Bfb, estimator.Bias, estimator.Forcing);

    private sealed class Runner(Chain<TKernel> chain, Mission mission, bool isBalanced, double bias, Forcing forcing) : SerialWorker
    {
        private readonly Position<TKernel> position = new(chain, isBalanced);
        private readonly bool startsDown = chain.Holds(mission.Down, chain.Initial);

        protected override double RunOnce(ref RandomStream random, ref Meter meter)
        {
            position.Restart();
            double left = mission.Horizon, weight = 1, lost = 0;
            bool hasFailed = false, isBiased = true;
            for (bool isDown = startsDown; !meter.Tick(position.StepsPerJump); isDown = chain.Holds(mission.Down, position.State))
            {
                if (isDown && mission.Loss == Loss.EverDown)
                {
                    return weight;
                }

                position.Refresh();
                double rate = position.FailureRate + position.OtherRate, stay;
                if (!isDown && forcing != Forcing.None && (!hasFailed || (forcing == Forcing.Always && position.OtherRate == 0)))
                {
                    double inTime = Exponential.Probability(rate * left);
                    stay = Exponential.Hazard(random.NextUniform() * inTime) / rate;
                    weight *= inTime;
                }
                else
                {
                    stay = random.NextExponential() / rate;
                }

                lost += isDown ? weight * Math.Min(stay, left) : 0;
                if (!(stay < left) || !double.IsNormal(weight))
                {
                    return lost;
                }

                left -= stay;
                isBiased = !isDown && (isBiased || position.IsAtStart);
                hasFailed |= Jump(isBiased, ref random, ref weight);
            }

            return double.NaN;
        }

        /// <summary>Makes one transition, and returns whether it is a failure.</summary>
        private bool Jump(bool isBiased, ref RandomStream random, ref double weight)
        {
            double failureRate = position.FailureRate, otherRate = position.OtherRate, rate = failureRate + otherRate, ratio = 1;
            bool isFailure = otherRate == 0;
            if (failureRate > 0 && otherRate > 0)
            {
                isFailure = random.NextUniform() < (isBiased ? bias : failureRate / rate);
                weight *= !isBiased ? 1 : isFailure ? failureRate / rate / bias : otherRate / rate / (1 - bias);
            }

            bool isEven = isFailure && isBiased && isBalanced;
            position.Fire(isEven ? position.DrawFailureEvenly(ref random, out ratio) : position.Draw(isFailure, ref random));
            weight *= ratio;
            return isFailure;
        }
    }
}
