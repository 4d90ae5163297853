using Zva.Budgets;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Custom;

/// <summary>Zero-variance approximation of the cost until absorption (L'Ecuyer and Tuffin, 2007, section 2).</summary>
/// <remarks>
/// From y the run moves to z with a probability q in proportion to p(y, z) · (c(y, z) + v(z)), where v is the guess, and 0 in an absorbing
/// state. Each cost is weighted by the product of p / q so far. If v is the true cost, every run gives the same value.
/// A free transition to a state that is not absorbing is given the mean of c + v where v is 0, so no guess can bias the result.
/// One to an absorbing state is never taken, so a run may have no end: Russian roulette ends it once the rest is lost in rounding.
/// </remarks>
internal sealed class CostSampler<TChain, TState>(TChain chain, TState start, bool usesGuess) : Sampler
    where TChain : struct, IMarkovChain<TState>
{
    private const double SumTolerance = 1e-9;

    /// <summary>The share of a run's cost below which the rest of it is left to roulette.</summary>
    private const double SlightShare = 1e-14;

    public override Worker NewWorker() => new Runner(chain, start, usesGuess);

    private sealed class Runner(TChain chain, TState start, bool usesGuess) : SerialWorker
    {
        private readonly Transitions<TState> transitions = new();

        protected override double RunOnce(ref RandomStream random, ref Meter meter)
        {
            double weight = 1, cost = 0;
            for (var state = start; !chain.IsAbsorbing(state);)
            {
                transitions.Clear();
                chain.AddTransitions(state, transitions);
                var items = transitions.Items;
                if (meter.Tick(1 + items.Length))
                {
                    return double.NaN;
                }

                double total = Check(state), ahead = double.PositiveInfinity;
                total = usesGuess ? Steer(out ahead) : total;
                bool isSlight = weight * ahead < SlightShare * cost;
                if (total == 0 || !double.IsNormal(weight) || (isSlight && random.NextUniform() < 0.5))
                {
                    break;
                }

                var (next, probability, price, mass) = items[Choose(random.NextUniform() * total)];
                weight *= probability / (mass / total) * (isSlight ? 2 : 1);
                cost += weight * price;
                state = double.IsFinite(cost) ? next : throw ChainErrors.Overflow(state);
            }

            return cost;
        }

        /// <summary>Gives each transition its own probability as its mass, and returns their sum.</summary>
        private double Check(TState state)
        {
            double sum = 0;
            foreach (ref var item in transitions.Items)
            {
                if (item.Probability is not (> 0 and <= 1 + SumTolerance))
                {
                    throw ChainErrors.BadProbability(state, item.Next, item.Probability);
                }

                if (item.Cost is not (>= 0 and <= double.MaxValue))
                {
                    throw ChainErrors.BadCost(state, item.Next, item.Cost);
                }

                sum += item.Mass = item.Probability;
            }

            return Math.Abs(sum - 1) <= SumTolerance ? sum : throw ChainErrors.BadSum(state, sum);
        }

        /// <summary>Sets the masses by the guess, and returns their sum.</summary>
        /// <param name="ahead">The guessed cost from here on, or infinity where the guess says nothing.</param>
        private double Steer(out double ahead)
        {
            double total = 0;
            foreach (ref var item in transitions.Items)
            {
                double guess = chain.IsAbsorbing(item.Next) ? 0 : chain.Guess(item.Next);
                if (guess is not (>= 0 and <= double.MaxValue))
                {
                    throw ChainErrors.BadGuess(item.Next, guess);
                }

                total += item.Mass = item.Probability * (item.Cost + guess);
            }

            ahead = total > 0 ? total : double.PositiveInfinity;
            double floor = total > 0 ? total : 1;
            foreach (ref var item in transitions.Items)
            {
                if (item.Mass == 0 && !chain.IsAbsorbing(item.Next))
                {
                    total += item.Mass = item.Probability * floor;
                }
            }

            return total;
        }

        private int Choose(double position)
        {
            var items = transitions.Items;
            int chosen = 0;
            for (int i = 0; i < items.Length && position >= 0; i++)
            {
                chosen = items[i].Mass > 0 ? i : chosen;
                position -= items[i].Mass;
            }

            return chosen;
        }
    }
}
