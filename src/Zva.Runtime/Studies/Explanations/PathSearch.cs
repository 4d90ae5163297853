using Zva.Budgets;
using Zva.Chains;

namespace Zva.Studies;

/// <summary>
/// Dijkstra's search for the likeliest path to each jump into failure, where a jump costs minus the logarithm of its probability.
/// </summary>
/// <param name="passage">Where paths end.</param>
/// <param name="haste">A rate that competes with every jump, so that paths too slow for a horizon cost more.</param>
/// <param name="budget">Ends the search with an exception.</param>
/// <remarks>It keeps one jump into each state and no graph, so it reaches far deeper than a <c>PathGraph</c> could.</remarks>
internal sealed class PathSearch(Passage passage, double haste, Budget budget)
{
    private readonly Chain chain = passage.Chain;

    /// <summary>Whether a path has every event of another, as often.</summary>
    public static bool Includes(int[] path, int[] other) =>
        other.CountBy(command => command).All(pair => path.AsSpan().Count(pair.Key) >= pair.Value);

    /// <summary>The likeliest paths, none of which includes an earlier one, and whether the search ended before its work did.</summary>
    /// <param name="commands">The commands that a path may use. The others still compete with them.</param>
    /// <param name="wanted">The number of paths at which to stop.</param>
    /// <param name="work">The most work, counted in rates and slots.</param>
    /// <param name="beam">The most states to go on from among those that are equally many jumps from the start.</param>
    public (List<(int[] Path, double Cost)> Paths, bool IsComplete) Run(int[] commands, int wanted, long work, int beam = int.MaxValue)
    {
        var widths = new Dictionary<int, int>();
        var paths = new List<(int[] Path, double Cost)>();

        // Every last jump is queued, under the complement of its number here, since unlike paths may end in one state.
        var endings = new List<(int From, int Command)>();
        var states = new StateSet(chain);
        var best = new List<Step> { new(0, 0, -1, -1) };
        var queue = new PriorityQueue<int, (double Cost, int State)>([(states.Add(chain.Initial, out _), (0, 0))]);
        int[] state = new int[chain.SlotCount], next = new int[chain.SlotCount];
        double[] rates = new double[chain.Commands.Length];
        while (paths.Count < wanted && work > 0 && queue.TryDequeue(out int here, out var key))
        {
            if (here < 0)
            {
                int[] path = [.. Trace(best, endings[~here].From), endings[~here].Command];
                if (!paths.Exists(earlier => Includes(path, earlier.Path)))
                {
                    paths.Add((path, key.Cost));
                }

                continue;
            }

            int depth = best[here].Depth;
            if (key.Cost > best[here].Cost || (widths[depth] = widths.GetValueOrDefault(depth) + 1) > beam)
            {
                continue;
            }

            budget.ThrowIfSpent();
            states.CopyTo(here, state);
            double exit = chain.Rates(state, rates) + haste;
            work -= rates.Length + state.Length;
            foreach (int command in commands.Where(command => rates[command] > 0))
            {
                chain.Fire(command, state, next);
                work -= 10 + next.Length;
                double cost = key.Cost + Math.Max(0, Math.Log(exit) - Math.Log(rates[command]));
                var arrival = passage.Arrive(next);
                if (arrival == Arrival.Hit)
                {
                    queue.Enqueue(~endings.Count, (cost, endings.Count));
                    endings.Add((here, command));
                }

                if (arrival != Arrival.Continue)
                {
                    continue;
                }

                int there = states.Add(next, out bool isNew);
                if (isNew)
                {
                    best.Add(new(double.PositiveInfinity, 0, -1, -1));
                }

                if (cost < best[there].Cost)
                {
                    best[there] = new(cost, depth + 1, here, command);
                    queue.Enqueue(there, (cost, there));
                }
            }
        }

        return (paths, paths.Count == wanted || queue.Count == 0);
    }

    private static int[] Trace(List<Step> best, int state)
    {
        var path = new Stack<int>();
        for (; state != 0; state = best[state].From)
        {
            path.Push(best[state].Command);
        }

        return [.. path];
    }

    /// <summary>The last jump of the best path to a state so far.</summary>
    private readonly record struct Step(double Cost, int Depth, int From, int Command);
}
