using Zva.Algebra;
using Zva.Exact.Timed;

namespace Zva.Exact.Reductions;

/// <summary>
/// The mean up to a horizon of a function of the chances of the states of some chains. Each stretch of time encloses those chances, and the
/// stretch that leaves most doubt is halved.
/// </summary>
internal sealed class TimeAverage(double horizon)
{
    private const int MostHalvings = 32;

    private readonly List<(SparseChain Chain, Propagator Strides, Bounds[] Chances)> parts = [];

    /// <summary>Adds a chain, and gives the chance of each of its states in the stretch that is being asked about.</summary>
    public Func<int, Bounds> Follow(SparseChain chain, Limits limits)
    {
        var chances = new Bounds[chain.Count];
        parts.Add((chain, new(chain, [], Math.ScaleB(horizon, -MostHalvings), MostHalvings, limits), chances));
        return state => chances[state];
    }

    public Bounds Of(Func<Bounds> function, long workOfFunction, Limits limits)
    {
        double work = workOfFunction + parts.Sum(part => 1000 + (part.Chain.Count * (300.0 + (2 * part.Chain.Count))));
        double room = 3e7 / parts.Sum(part => 4.0 + part.Chain.Count);
        var stretches = new PriorityQueue<Stretch, double>();
        (double[][] End, double Error) Add(double[][] start, int level, double error)
        {
            double[][] end = [.. parts.Select((part, i) => part.Strides[level].After(start[i]))];
            double after = error + parts.Select(part => part.Strides[level].Error).DefaultIfEmpty().Max();
            for (int i = 0; i < parts.Count; i++)
            {
                Enclose(parts[i].Chain, start[i], end[i], Math.ScaleB(horizon, level - MostHalvings), after, parts[i].Chances);
            }

            var share = function() * Bounds.Exactly(Math.ScaleB(1, level - MostHalvings));
            stretches.Enqueue(new(start, level, error, share), level > 0 ? share.Low - share.High : 0);
            return (end, after);
        }

        Bounds Total() => stretches.UnorderedItems.Aggregate(default(Bounds), (sum, item) => sum + item.Element.Share).AtMost(1);
        Add([.. parts.Select(double[] (part) => [1, .. new double[part.Chain.Count - 1]])], MostHalvings, 0);
        for (int count = 1; 2 * count * work < limits.Work && count < room && stretches.Peek().Level > 0; count++)
        {
            if (limits.Budget.IsSpent || (int.IsPow2(count) && Total().RelativeHalfWidth <= Math.Max(10 * limits.Goal, 1e-6)))
            {
                break;
            }

            var (start, level, error, _) = stretches.Dequeue();
            (start, error) = Add(start, level - 1, error);
            Add(start, level - 1, error);
        }

        return Total();
    }

    private static void Enclose(SparseChain chain, double[] start, double[] end, double time, double error, Bounds[] chances)
    {
        var (least, most, stray, inflow) = Growth.Of(chain, start);
        double slip = 4 * (chain.Jumps + 4) * Rounding.Unit;
        var (shrink, growth) = (Math.Exp(least * time), Math.Exp(most * time));
        stray = (stray > 0 ? stray * time * growth : 0) + (2 * start.Length * Growth.Negligible);
        for (int state = 0; state < start.Length; state++)
        {
            // A state also keeps its chance unless it is left, and gains no more than what flows in.
            double leaving = chain.ExitRate(state) * time, now = start[state] < Growth.Negligible ? 0 : start[state];
            double low = now * Math.Max(shrink, Math.Exp(-leaving)), high = now > 0 ? now * growth : 0, flow = inflow[state] * time;
            if (now > 0 && growth < 2)
            {
                (low, high) = (
                    Math.Max(low, now + Math.Min(0, (flow * shrink * (1 - slip)) - (leaving * high * (1 + slip)))),
                    Math.Min(high, now + Math.Max(0, (flow * growth * (1 + slip)) - (leaving * low * (1 - slip)))));
            }

            high = Math.Min(Math.Min(1, high + stray), (end[state] + Growth.Negligible) * Math.Exp(leaving));
            double middle = Math.Clamp((start[state] + end[state]) / 2, Math.Min(low, high), high);
            chances[state] = new Bounds(middle, low, high).Widen((2 * (error + slip)) + (1000 * Rounding.Unit), 0);
        }
    }

    /// <summary>
    /// A stretch of time: the chances at its start and their relative error, its length as a level, and its share of the mean.
    /// </summary>
    private sealed record Stretch(double[][] Start, int Level, double Error, Bounds Share);
}
