using System.Runtime.InteropServices;
using Zva.Algebra;
using Zva.Exact.Timed;
using Zva.Statistics;

namespace Zva.Exact.Reductions;

/// <summary>What independent chains earn until the first of them leaks or a horizon comes, as an integral over time.</summary>
/// <remarks>
/// The chance that none has leaked only falls, so its values at the ends of a step enclose that step, and the <see cref="Growth"/> of
/// each chain bounds how far it strays from an exponential in between. The steps are even within each doubling of the time.
/// After each, the least and the greatest hazard that a chain has by then, from any state, enclose its hazard at all
/// later times. That bounds the rest of the integral, and ends it as soon as the chains have mixed.
/// </remarks>
internal sealed class Race
{
    /// <summary>A doubling has at most 2^16 steps. Fewer than 2^5 could not give 1%.</summary>
    private const int MostHalvings = 16, LeastHalvings = 5;

    private const int MostDoublings = 100;

    /// <summary>Stands for a hazard that may have underflowed.</summary>
    private const double Least = 1e-300;

    private readonly Runner[] runners;
    private readonly double constantRate;
    private readonly double shortest;
    private readonly int halvings;

    /// <summary>The doubling that ends at the horizon, if there is one.</summary>
    private readonly int? last;
    private readonly Limits limits;

    /// <param name="parts">Each chain with its own earnings, and the number of its copies.</param>
    /// <param name="constantRate">What is earned beside those, in any state.</param>
    /// <param name="horizon">The time at which earning ends, which may be infinite.</param>
    /// <param name="each">The limits for one chain.</param>
    /// <param name="limits">The limits for all.</param>
    public Race(IEnumerable<(StateGraph Graph, int Count)> parts, double constantRate, double horizon, Limits each, Limits limits)
    {
        (this.constantRate, this.limits) = (constantRate, limits);
        var kinds = parts.GroupBy(part => Spelling(part.Graph))
            .Select(same => (same.First().Graph, Count: same.Sum(part => part.Count))).ToList();
        double work = kinds.Sum(kind => 300.0 + Math.Pow(kind.Graph.Chain.Count, 2));
        if (Math.ScaleB(work, LeastHalvings) > 4 * limits.Work)
        {
            throw Limits.TooSlow($"A system of {kinds.Count:n0} different parts");
        }

        halvings = Math.Clamp(Math.ILogB(limits.Work / (32 * work)), LeastHalvings, MostHalvings);
        shortest = Math.ScaleB(1 / kinds.Sum(kind => kind.Count * kind.Graph.Chain.Leaks.Max()), -halvings);
        if (double.IsFinite(horizon))
        {
            last = Math.Max(0, Math.ILogB(horizon / Math.ScaleB(shortest, halvings)) + 1);
            shortest = Math.ScaleB(horizon, -last.Value - halvings);
        }

        runners = [.. kinds.Select(kind => new Runner(kind.Graph, kind.Count, shortest, each))];
    }

    public Bounds Total()
    {
        var now = new Moment([.. runners.Select(runner => new Progress([1, .. new double[runner.Chain.Count - 1]], 0, 0))], 0, 0);
        Bounds sum = default, total = new(double.NaN, 0, double.PositiveInfinity);
        for (int doubling = 0; doubling < MostDoublings && now.Error < 1e-4; doubling++)
        {
            int level = halvings + Math.Max(0, doubling - 1);
            Array.ForEach(runners, runner => runner.Narrow(halvings + doubling));
            var (end, earned) = Step(now, level);
            double allowed = limits.Goal / 4 * (sum.Low + earned.Low + (last is null ? Rest(end).Low : 0));
            for (int split = 0; split < halvings && !(earned.High - earned.Low <= allowed);)
            {
                // The width falls about as the square of the step.
                double more = Math.Log2((earned.High - earned.Low) / allowed) / 2;
                split = (int)double.MinNumber(halvings, split + 1 + more);
                (end, earned) = (now, default);
                for (int step = 0; step < 1 << split; step++)
                {
                    (end, var next) = Step(end, level - split);
                    earned += next;
                }
            }

            (now, sum) = (end, sum + earned);
            var rest = doubling == last ? default : last is null ? Rest(now) : Rest(now) with { Low = 0 };
            total = (sum + rest).Widen(4 * now.Error * (1 + Math.Min(now.Hazard, 750)), Least);
            if (rest.High - rest.Low <= Math.Max(Math.Min(limits.Goal, 1e-6) / 10 * total.Low, (sum.High - sum.Low) / 1000))
            {
                break;
            }
        }

        return total;
    }

    private static string Spelling(StateGraph graph)
    {
        var (rowStart, columns, rates, leaks) = graph.Chain;
        double[] all = [.. rowStart, .. columns[..rowStart[^1]], .. rates[..rowStart[^1]], .. leaks, .. graph.Earnings];
        return Convert.ToBase64String(MemoryMarshal.AsBytes(all.AsSpan()));
    }

    private (Moment End, Bounds Earned) Step(Moment start, int level)
    {
        limits.Budget.ThrowIfSpent();
        var (parts, hazard, error, bend, time) = (new Progress[runners.Length], 0.0, 0.0, 0.0, Math.ScaleB(shortest, level));
        for (int i = 0; i < runners.Length; i++)
        {
            var (stride, before) = (runners[i].Strides[level], start.Parts[i]);
            double[] chances = stride.After(before.Chances);
            double leaked = before.Leaked + Stride.Dot(before.Chances, stride.Earned[0]);
            parts[i] = new(chances, leaked, leaked < 0.5 ? Exponential.Hazard(leaked) : Math.Min(800, -Math.Log(chances.Sum())));
            (hazard, error) = (hazard + (runners[i].Count * parts[i].Hazard), Math.Max(error, stride.Error));

            // A hazard that varies by at most a factor keeps its integral close to a straight line.
            var growth = Growth.Of(runners[i].Chain, before.Chances);
            double spread = before.Chances.Min() < Growth.Negligible ? 1 : (Math.Exp((growth.Most - growth.Least) * time) - 1 + 1e-15) / 4;
            bend += runners[i].Count * Math.Abs(parts[i].Hazard - before.Hazard) * Math.Min(1, spread);
        }

        double rise = hazard - start.Hazard, most = constantRate * time * Math.Exp(-start.Hazard);
        double value = rise > 0 ? most * Exponential.Probability(rise) / rise : most;
        double low = Math.Max(most * Math.Exp(-Math.Abs(rise)), value * Math.Exp(-bend));
        double high = double.MinNumber(most, value * Math.Exp(bend));

        // A chain earns while it lasts itself, which its stride allows for, and while all the others do.
        for (int i = 0; i < runners.Length; i++)
        {
            if (runners[i].Strides[level].Earned is [_, var own])
            {
                double earned = runners[i].Count * Stride.Dot(start.Parts[i].Chances, own);
                var (first, last) = (earned * Math.Exp(start.Parts[i].Hazard - start.Hazard), earned * Math.Exp(parts[i].Hazard - hazard));
                (value, low, high) = (value + ((first + last) / 2), low + last, high + first);
            }
        }

        return (new(parts, hazard, start.Error + error + (4 * runners.Length * Rounding.Unit)), new(value, low, high));
    }

    private Bounds Rest(Moment from)
    {
        double Sum(Func<Runner, double> each) => runners.Sum(runner => runner.Count * each(runner));
        double lasting = Math.Exp(-from.Hazard);
        double low = lasting * (constantRate + Sum(runner => runner.Earning.Low)) / Sum(runner => runner.Hazard.High + Least);
        double high = Math.Max(lasting, Least) * (constantRate + Sum(runner => runner.Earning.High + Least))
            / Sum(runner => runner.Hazard.Low);
        return new((low + high) / 2, low, high);
    }

    /// <summary>
    /// One copy of a chain at some time: the chance of each state, that of having leaked, and minus the log of its opposite.
    /// </summary>
    private readonly record struct Progress(double[] Chances, double Leaked, double Hazard);

    /// <summary>All the chains at some time, their cumulative hazard, and a bound on the relative error of their chances.</summary>
    private sealed record Moment(Progress[] Parts, double Hazard, double Error);

    private sealed class Runner(StateGraph graph, int count, double shortest, Limits limits)
    {
        public int Count => count;

        public SparseChain Chain => graph.Chain;

        /// <summary>What they earn is first the chance of leaking, and then the chain's own earnings if it has any.</summary>
        public Propagator Strides { get; } = new(
            graph.Chain, graph.Earns ? [graph.Chain.Leaks, graph.Earnings] : [graph.Chain.Leaks], shortest, 2 * MostHalvings, limits);

        /// <summary>Encloses the rate of leaking from now on, given that it has not leaked.</summary>
        public (double Low, double High) Hazard { get; private set; } = (graph.Chain.Leaks.Min(), graph.Chain.Leaks.Max());

        /// <summary>The same for the rate of earning.</summary>
        public (double Low, double High) Earning { get; private set; } = (graph.Earnings.Min(), graph.Earnings.Max());

        /// <summary>Narrows both to what holds from the end of a stride on, unless its chances are too small to tell.</summary>
        public void Narrow(int level)
        {
            var stride = Strides[level];
            (double, double) Within((double Low, double High) old, double[] rates)
            {
                double[] ratios = Array.ConvertAll(stride.Moves, row => Stride.Dot(row, rates) / row.Sum());
                double slip = 4 * stride.Error;
                double floor = 1e-320 * Math.Max(1, rates.Max()) * rates.Length / stride.Moves.Min(row => row.Sum());
                return double.IsFinite(floor)
                    ? (Math.Max(old.Low, (ratios.Min() * (1 - slip)) - floor), Math.Min(old.High, (ratios.Max() * (1 + slip)) + floor))
                    : old;
            }

            (Hazard, Earning) = stride.Error < 1e-3 ? (Within(Hazard, Chain.Leaks), Within(Earning, graph.Earnings)) : (Hazard, Earning);
        }
    }
}
