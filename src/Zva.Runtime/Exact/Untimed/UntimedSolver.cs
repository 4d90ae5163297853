using Zva.Algebra;

namespace Zva.Exact.Untimed;

/// <summary>The untimed measures of a complete graph, which they use up.</summary>
internal static class UntimedSolver
{
    /// <summary>Keeps a rate times a long-run mean of 1e-300 from underflowing.</summary>
    private static readonly double Lift = Math.ScaleB(1, 200);

    /// <summary>The expected earnings until the chain leaks, where no closed class earns anything.</summary>
    public static Bounds Total(StateGraph graph, double[] earnings, Limits limits) =>
        Prepare(graph, earnings, limits)?.Total(earnings) ?? default;

    /// <summary>The long-run mean of each of some earnings: that of each closed class, times the chance of ending up in it.</summary>
    public static Bounds[] LongRunMeans(StateGraph graph, double[][] earnings, Limits limits)
    {
        var classes = graph.Classes;
        if (classes.Count == 1 && graph.Chain.Count > 1)
        {
            return new Regeneration(graph.Chain, graph.MostJumps, limits).Means(earnings);
        }

        var closed = graph.ClosedClasses();
        if (closed is [int only])
        {
            return MeansWithin(graph, only, earnings, limits);
        }

        var means = new Bounds[]?[classes.Count];
        closed.ForEach(number => means[number] = MeansWithin(graph, number, earnings, limits));
        double[] Entering(int which, Func<Bounds, double> end) => EntryEarnings(graph, means, each => end(each[which]));
        var entries = earnings.Select((_, which) =>
            (Value: Entering(which, mean => mean.Value), Low: Entering(which, mean => mean.Low), High: Entering(which, mean => mean.High)))
            .ToList();
        double[] any = [.. Enumerable.Range(0, graph.Chain.Count).Select(state => entries.Max(entry => entry.High[state]))];
        var transient = Prepare(graph, any, limits);
        return [.. entries.Select(entry => transient is null
            ? default
            : new Bounds(transient.Total(entry.Value).Value, transient.Total(entry.Low).Low, transient.Total(entry.High).High)
                / Bounds.Exactly(Lift))];
    }

    /// <summary>Makes the states that can earn nothing more leak at once. Null if the start is one of them.</summary>
    private static Regeneration? Prepare(StateGraph graph, double[] earnings, Limits limits)
    {
        var (chain, classOf) = (graph.Chain, graph.Classes.ClassOf);
        bool[] isLive = graph.Classes.Reaching(state => earnings[state] > 0);
        for (int state = 0; state < chain.Count; state++)
        {
            if (!isLive[classOf[state]])
            {
                chain.Rates.AsSpan(chain.RowStart[state]..chain.RowStart[state + 1]).Clear();
                chain.Leaks[state] = 1;
            }
        }

        return isLive[classOf[0]] ? new(chain, graph.MostJumps, limits) : null;
    }

    private static Bounds[] MeansWithin(StateGraph graph, int number, double[][] earnings, Limits limits)
    {
        var (part, states) = graph.Within(number);
        double[][] within = Array.ConvertAll(earnings, each => Array.ConvertAll(states, state => each[state]));
        return Array.TrueForAll(within, each => !each.AsSpan().ContainsAnyExcept(each[0]))
            ? Array.ConvertAll(within, each => Bounds.Exactly(each[0]))
            : Array.ConvertAll(new Regeneration(part, graph.MostJumps, limits).Means(within), mean => mean.AtMost(1));
    }

    /// <summary>For each transient state, its rates into closed classes times their means.</summary>
    private static double[] EntryEarnings(StateGraph graph, Bounds[]?[] means, Func<Bounds[], double> end)
    {
        SparseChain chain = graph.Chain;
        int[] classOf = graph.Classes.ClassOf;
        double[] earnings = new double[chain.Count];
        for (int state = 0; state < earnings.Length; state++)
        {
            for (int jump = chain.RowStart[state]; means[classOf[state]] is null && jump < chain.RowStart[state + 1]; jump++)
            {
                if (means[classOf[chain.Columns[jump]]] is { } mean && end(mean) > 0)
                {
                    earnings[state] += Math.Max(double.Epsilon, Lift * end(mean) * chain.Rates[jump]);
                }
            }
        }

        return earnings;
    }
}
