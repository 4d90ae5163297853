using Zva.Algebra;
using Zva.Chains;
using Zva.Exact.Untimed;

namespace Zva.Exact.Reductions;

/// <summary>The long-run frequency of failure of a coherent system of independent parts.</summary>
/// <remarks>
/// Only a jump that raises variables can bring such a system down. So the frequency is the rate at which the chance of being down would
/// grow if the parts made those jumps alone. That chance is a polynomial in the parts' chances with no negative coefficient. If a step
/// moves those by shares that add up to x, a central difference is off by at most the chance times sinh x - x.
/// </remarks>
internal sealed class FailureFlows
{
    /// <summary>For each part and all its copies, the greatest rate at which a chance moves, relative to itself.</summary>
    private readonly Dictionary<Part, double> speeds = [];

    private double step;

    /// <summary>Adds a part, and gives the chances of its groups of states, as they are moved when the system's chance is asked for.</summary>
    /// <exception cref="ModelException">A jump raises one variable and lowers another.</exception>
    public Func<Bounds[]> Add(Part part, StateGraph graph, double[][] groups, Limits limits)
    {
        var (chain, count) = (graph.Chain, groups.Length);
        double scale = Math.ScaleB(1, Math.ILogB(Enumerable.Range(0, chain.Count).Max(chain.ExitRate)) + 1);
        double[][] earnings = [.. groups, .. Enumerable.Range(0, 2 * count).Select(_ => new double[chain.Count])];
        int[] groupOf = [.. Enumerable.Range(0, chain.Count).Select(state => Array.FindIndex(groups, group => group[state] == 1))];
        foreach (int state in Enumerable.Range(0, chain.Count).Where(state => groupOf[state] >= 0))
        {
            for (int jump = chain.RowStart[state]; jump < chain.RowStart[state + 1]; jump++)
            {
                int next = chain.Columns[jump];
                double flow = groupOf[next] != groupOf[state] && Raises(graph.State(state), graph.State(next)) ? chain.Rates[jump] / scale : 0;
                earnings[count + groupOf[next]][state] += flow;
                earnings[(2 * count) + groupOf[state]][state] += flow;
            }
        }

        var means = UntimedSolver.LongRunMeans(graph, earnings, limits);
        Bounds Flow(int place) => (means[place] * Bounds.Exactly(scale)).Widen(graph.MostJumps * Rounding.Unit, 0);
        var moves = means[..count].Select((chance, i) => (Chance: chance, In: Flow(count + i), Out: Flow((2 * count) + i))).ToList();
        speeds[part] = part.Count * moves.Max(move => (move.In.High + move.Out.High) / move.Chance.Low);
        return () => [.. moves.Select(move => step < 0 ? Moved(move.Chance, move.Out, move.In) : Moved(move.Chance, move.In, move.Out))];
    }

    /// <summary>The step balances the error of the difference against that of the two chances.</summary>
    public Bounds Frequency(Func<Bounds> chance)
    {
        var still = chance();
        double share = Math.Cbrt(still.RelativeHalfWidth + Rounding.Unit), length = share / speeds.Values.Sum();
        if (!(share < 0.1 && double.IsNormal(length)))
        {
            return new(double.NaN, 0, double.PositiveInfinity);
        }

        step = length;
        var later = chance();
        step = -length;
        var earlier = chance();
        var rise = (later - earlier).Widen(0, 0.4 * still.High * Math.Pow(share, 3));
        return rise / Bounds.Exactly(2 * length);
    }

    private static bool Raises(int[] from, int[] to)
    {
        bool rises = from.Zip(to).Any(pair => pair.Second > pair.First), falls = from.Zip(to).Any(pair => pair.Second < pair.First);
        return rises && falls ? throw Errors.TooLarge("A transition both fails and mends, so the parts cannot be solved apart.") : rises;
    }

    private Bounds Moved(Bounds chance, Bounds gain, Bounds loss) =>
        step == 0 ? chance : chance + (gain * Bounds.Exactly(Math.Abs(step))) - (loss * Bounds.Exactly(Math.Abs(step)));
}
