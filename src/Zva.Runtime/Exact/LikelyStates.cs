using Zva.Chains;
using Zva.CompilerServices;
using static System.FormattableString;

namespace Zva.Exact;

/// <summary>
/// Bounds a probability from the states that the likeliest paths reach. A run that leaves them counts as a miss for the lower bound, and
/// as a hit for the upper one, so the choice of states decides only how close the two are.
/// </summary>
internal sealed class LikelyStates
{
    /// <summary>The weight that is left at the border, over that of the hits, at which the bounds are tried.</summary>
    private static readonly double[] Shares = [1e-3, 1e-7, 1e-11];

    private readonly Chain chain;
    private readonly Payoff payoff;
    private readonly StateSet seen;
    private readonly List<bool> isKept = [false];

    /// <summary>States by minus the log of the chance of a path to them.</summary>
    private readonly PriorityQueue<int, double> border = new([(0, 0)]);
    private double hits;
    private long work;

    private LikelyStates(Chain chain, Quantity quantity)
    {
        (this.chain, payoff, seen) = (chain, Payoff.Of(chain, quantity), new(chain));
        seen.Add(chain.Initial, out _);
    }

    /// <summary>Null for a measure that has no such bound, and where the likely states are too many.</summary>
    public static Solution? TrySolve(Chain chain, Quantity quantity, Limits limits)
    {
        if (quantity.Kind is not (MeasureKind.Unreliability or MeasureKind.Probability or MeasureKind.CycleFailure))
        {
            return null;
        }

        var likely = new LikelyStates(chain, quantity);
        Solution? best = null;
        foreach (double share in Shares.TakeWhile(share => !(best?.Width <= limits.Goal) && likely.TryGrow(share, limits)))
        {
            if (Limits.UnlessRefused(() => likely.Solve(quantity, limits)) is not { } next || next.Width >= best?.Width)
            {
                break;
            }

            best = next;
        }

        return best;
    }

    private bool TryGrow(double share, Limits limits)
    {
        int[] state = new int[chain.SlotCount], next = new int[chain.SlotCount];
        double[] rates = new double[chain.Commands.Length];
        long workPerJump = 100 + (8L * (chain.SlotCount + chain.Description.Links.Length));
        long mostStates = Math.Min(limits.States, limits.Words / seen.Words);
        while (border.TryPeek(out int index, out double cost) && !(border.Count * Math.Exp(-cost) < share * hits))
        {
            border.Dequeue();
            if (isKept[index])
            {
                continue;
            }

            isKept[index] = true;
            seen.CopyTo(index, state);
            double total = chain.Rates(state, rates);
            work += 4 * rates.Length;
            limits.Budget.ThrowIfSpent();
            foreach (int command in Enumerable.Range(0, rates.Length).Where(command => rates[command] > 0))
            {
                if ((work += workPerJump) > limits.TrialWork / 2 || Math.Max(seen.Count, border.Count / 4) > mostStates)
                {
                    return false;
                }

                chain.Fire(command, state, next);
                Reach(next, cost - Math.Log(rates[command] / total));
            }
        }

        return hits > 0;
    }

    private void Reach(int[] state, double cost)
    {
        if (payoff.Arrive(state) is not Arrival.Continue and var arrival)
        {
            hits += arrival == Arrival.Hit ? Math.Exp(-cost) : 0;
            return;
        }

        int index = seen.Add(state, out bool isNew);
        isKept.AddRange(isNew ? [false] : []);
        if (!isKept[index])
        {
            border.Enqueue(index, cost);
        }
    }

    private Solution Solve(Quantity quantity, Limits limits)
    {
        Bounds Counting(Arrival beyond)
        {
            Arrival Arrive(int[] state) => payoff.Arrive(state) is not Arrival.Continue and var arrival ? arrival
                : seen.IndexOf(state) is >= 0 and var index && isKept[index] ? Arrival.Continue
                : beyond;
            var graph = new StateGraph(chain, payoff with { Arrive = Arrive }, limits.Times(4));
            return graph.IsComplete
                ? ChainSolver.Evaluate(quantity, graph, limits, isPartial: beyond == Arrival.Stop)
                : throw Errors.TooLarge(graph.Overflow!);
        }

        var (high, low) = (Counting(Arrival.Hit), Counting(Arrival.Stop));
        double value = Math.Clamp(low.RelativeHalfWidth < 1e-6 ? low.Value : high.Value, low.Low, Math.Max(low.Low, high.High));
        return new Solution(new(value, low.Low, high.High))
            .Noting(Invariant($"Only the {isKept.Count(kept => kept):n0} likeliest states were solved. The bounds cover the rest."));
    }
}
