using Zva.Budgets;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Methods.Timed;

/// <summary>Zero-variance approximation over a finite horizon (Tuffin, 2014, section 4), with <see cref="FirstVisitGuess"/> as û.</summary>
/// <remarks>
/// From x with t left, the run jumps to y after a stay s &lt; t with a density close to λ(x, y) · exp(-Λ(x) s) · û(y, t - s), and is weighted by
/// the exact likelihood ratio of the density that it used. Every jump and every stay is possible, so û cannot bias the result.
/// A down state earns its mean stay before the horizon, (1 - exp(-Λ t)) / Λ, which is what the paper's length-biased stay comes to.
/// No run then reaches the horizon, so Russian roulette ends one that has little left to earn.
/// Beyond the explored states, û is that of an explored state that follows the run as far as it can.
/// </remarks>
internal sealed class FirstVisitSampler<TKernel>(Chain<TKernel> chain, Mission mission, FirstVisitGuess guess) : Sampler
    where TKernel : struct, IKernel
{
    /// <summary>The share of a run's earnings below which the rest of it is left to roulette.</summary>
    private const double SlightShare = 0.01;
    private const double LeastSurvival = 0.25;
    private const double LeastMass = 1e-307;

    /// <summary>The guess is fitted with a power of the time left between its knee and this share of it.</summary>
    private const double FittedShare = 1.0 / 3;

    public override Worker NewWorker() => new Runner(chain, mission, guess);

    private sealed class Runner(Chain<TKernel> chain, Mission mission, FirstVisitGuess guess) : SerialWorker
    {
        private readonly Walker<TKernel> walker = new(chain);
        private readonly List<Node> nodes = guess.Graph.Nodes;
        private readonly VisitEdge[] borrowed = new VisitEdge[chain.Commands.Length];
        private readonly double[] masses = new double[chain.Commands.Length];
        private double left;
        private double weight;
        private double lost;

        protected override double RunOnce(ref RandomStream random, ref Meter meter)
        {
            walker.Restart();
            (left, weight, lost) = (mission.Horizon, 1, 0);

            // The guide is the state whose guess is used. The number is that of the true state, or -1 if it has none.
            for (int number = 0, guide = 0; left > 0 && double.IsNormal(weight);)
            {
                var node = number < 0 ? null : nodes[number];
                bool isDown = node?.IsDown ?? chain.Holds(mission.Down, walker.State), isExplored = node?.Edges is not null;
                if (meter.Tick(1 + ((node?.Edges?.Length ?? masses.Length) * (1 + (guess.Length(guide) / 8)))))
                {
                    return double.NaN;
                }

                if (isDown && mission.Loss == Loss.EverDown)
                {
                    return weight;
                }

                guide = isExplored ? number : nodes[guide].IsDown && !isDown ? 0 : guide;
                double exitRate = node?.ExitRate ?? 0;
                var edges = isExplored ? node!.Edges : Borrow(guide, out exitRate);
                lost += !isDown ? 0 : weight * (exitRate > 0 ? Exponential.Probability(exitRate * left) / exitRate : left);
                if (Jump(guide, edges, exitRate, ref random) is not { } edge)
                {
                    break;
                }

                walker.Fire(edge.Command);
                guide = edge.Guide;
                number = isExplored ? edge.Target : guess.Graph.States.IndexOf(walker.State);
            }

            return lost;
        }

        /// <summary>
        /// The transitions of a state that was not explored. Each is taken to lead where the same command leads from the guide.
        /// </summary>
        private ReadOnlySpan<VisitEdge> Borrow(int guide, out double exitRate)
        {
            walker.Refresh();
            VisitEdge[] known = nodes[guide].Edges ?? [];
            int count = 0;
            exitRate = 0;
            for (int command = 0, next = 0; command < borrowed.Length; command++)
            {
                int nextGuide = next < known.Length && known[next].Command == command ? known[next++].Guide : guide;
                if (walker.Rates[command] is > 0 and var rate)
                {
                    borrowed[count++] = new(command, -1, rate, nextGuide);
                    exitRate += rate;
                }
            }

            return borrowed.AsSpan(0, count);
        }

        /// <summary>Draws a transition and its time, and updates the weight and the time left. Returns null if the run ends instead.</summary>
        private VisitEdge? Jump(int guide, ReadOnlySpan<VisitEdge> edges, double exitRate, ref RandomStream random)
        {
            var retry = guess.AlongPath(0, left);
            var here = guess.At(guide, left, retry);
            double total = 0;
            for (int i = 0; i < edges.Length; i++)
            {
                var (value, power) = edges[i].Guide == guide ? here : guess.At(edges[i].Guide, left, retry);
                total += masses[i] = Math.Max(LeastMass, value * (edges[i].Rate / (exitRate + ((1 + power) / left))));
            }

            double survival = lost > 0 ? Math.Clamp(weight * total / (SlightShare * lost), LeastSurvival, 1) : 1;
            if (edges.IsEmpty || (survival < 1 && random.NextUniform() >= survival))
            {
                return null;
            }

            int chosen = 0;
            for (double rest = random.NextUniform() * total; chosen < edges.Length - 1 && (rest -= masses[chosen]) >= 0;)
            {
                chosen++;
            }

            var edge = edges[chosen];
            double stay = DrawStay(edge.Guide, exitRate, ref random, out double density);
            weight *= edge.Rate * Math.Exp(-exitRate * stay) / density * (total / masses[chosen]) / survival;
            left -= stay;
            return edge;
        }

        /// <summary>
        /// Fits the guess with one power of the time left above its knee and another below, and draws from one of the two pieces.
        /// </summary>
        private double DrawStay(int target, double exitRate, ref RandomStream random, out double density)
        {
            double knee = guess.Duration(target) is > 0 and var duration && duration < left ? duration : left;
            double atKnee = guess.At(target, knee);
            var late = new StayDensity(exitRate, 0, knee, Power(atKnee / guess.At(target, knee * FittedShare), 1 / FittedShare));
            if (!(left / knee > 1))
            {
                return late.Draw(ref random, out density);
            }

            double rise = guess.At(target, left) / atKnee;
            var early = new StayDensity(exitRate, knee, left, Power(rise, left / knee));
            double lateMass = late.Mass * Math.Exp(-exitRate * (left - knee)) / rise, total = early.Mass + lateMass;
            bool isLate = random.NextUniform() * total < lateMass;
            double stay = (isLate ? late : early).Draw(ref random, out density);
            density *= (isLate ? lateMass : early.Mass) / total;
            return isLate ? left - knee + stay : stay;
        }

        private static double Power(double rise, double run) => Math.Max(0, Math.Log(rise) / Math.Log(run));
    }
}
