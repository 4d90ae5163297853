namespace Zva.Exact.Diagrams;

/// <summary>
/// The likeliest minimal cut sets, by a best-first search of a diagram and its modules. The cheapest way on from each node is known, so
/// sets come in the order of their probability. One that is not minimal holds an earlier one, which is how it is told.
/// </summary>
internal sealed class CutSets
{
    private const int MostSteps = 2_000_000;

    /// <summary>Costs are whole, so that equal probabilities tie exactly and the search can go deep first.</summary>
    private const double CostPerNeper = 1 << 30;

    private const long Never = long.MaxValue / 4;

    private readonly Draws draws;

    /// <summary>For each outcome of each choice, the cheapest way to it: in a module, or by failing some units.</summary>
    private readonly Way[][] ways;

    /// <param name="likelihood">The diagram of a static model, in which a state of a part is its number of failed units.</param>
    /// <param name="chance">The probability that at least some units of a variable are failed.</param>
    public CutSets(Likelihood likelihood, Func<int, int, double> chance)
    {
        draws = likelihood.Draws;
        ways = new Way[draws.All.Count][];
        foreach (var (variable, (level, marginal)) in likelihood.Drawn.Where(part => part.Value.Marginal.Values.Count > 1))
        {
            long Cost(int units) => units == 0 ? 0 : (long)Math.Min(Never, -Math.Log(chance(variable, units)) * CostPerNeper) + units;
            ways[draws.At(level)] =
                [.. marginal.GroupOf.Index().DistinctBy(state => state.Item)
                    .Select(least => new Way(Cost(least.Index), variable, least.Index))];
        }

        foreach (var (number, draw) in draws.All.Index())
        {
            ways[number] ??= [.. (draw.Module?.Leaves ?? []).Select(leaf => Toward(draw.Module!.Steps, leaf))];
        }

        Top = Array.IndexOf(likelihood.Truth.Values, 1) is >= 0 and int value
            ? Toward(likelihood.Truth.Steps, likelihood.Truth.Leaves[value])
            : new(Never, 0, 0);
    }

    private Way Top { get; }

    /// <summary>
    /// The sets, as the failed units of each variable. They are fewer than wanted if there are no more, or the search gave up.
    /// </summary>
    public (List<Dictionary<int, int>> Sets, bool IsComplete) Likeliest(int wanted)
    {
        var (sets, open) = (new List<Dictionary<int, int>>(), new PriorityQueue<(Goal? Goals, Failure? Failures), (long Cost, int Age)>());
        open.Enqueue((new(Top, 0, null), null), (Top.Cost, 0));
        for (int count = 0; sets.Count < wanted && open.TryDequeue(out var next, out var rank) && rank.Cost < Never;)
        {
            if (count > MostSteps)
            {
                return (sets, false);
            }

            if (next.Goals is not var (way, place, rest))
            {
                sets.AddRange(HoldsAny(next.Failures, sets) ? [] : [Units(next.Failures)]);
            }
            else if (way.Steps[place].IsLeaf)
            {
                open.Enqueue((rest, next.Failures), (rank.Cost, -++count));
            }
            else
            {
                int draw = draws.At(way.Steps[place].Level);
                foreach (var (outcome, part) in ways[draw].Index())
                {
                    // What costs nothing holds while all units work, so no other way to it is minimal.
                    var goals = new Goal(way, draws.All[draw].Follow(way.Steps, place, outcome), rest);
                    var failures = part.Units > 0 ? new(part, next.Failures) : next.Failures;
                    long cost = rank.Cost - way.Costs[place] + part.Cost + way.Costs[goals.Place];
                    if (cost < Never && !(part.Units > 0 && HoldsAny(failures, sets)))
                    {
                        open.Enqueue((part is { Cost: > 0, Units: 0 } ? new(part, 0, goals) : goals, failures), (cost, -++count));
                    }
                }
            }
        }

        return (sets, true);
    }

    private static Dictionary<int, int> Units(Failure? failures)
    {
        var units = new Dictionary<int, int>();
        for (; failures is not null; failures = failures.Rest)
        {
            units[failures.Way.Variable] = failures.Way.Units;
        }

        return units;
    }

    private static bool HoldsAny(Failure? failures, List<Dictionary<int, int>> sets) =>
        Units(failures) is var units && sets.Exists(set => set.All(part => units.GetValueOrDefault(part.Key) >= part.Value));

    /// <summary>The least cost from each step of a diagram to one of its leaves.</summary>
    private Way Toward(Step[] steps, int leaf)
    {
        long[] costs = new long[steps.Length];
        for (int place = steps.Length - 1; place >= 0; place--)
        {
            costs[place] = place == leaf ? 0 : Never;
            int draw = steps[place].IsLeaf ? -1 : draws.At(steps[place].Level);
            for (int outcome = 0; draw >= 0 && steps[place].Level == draws.All[draw].First && outcome < ways[draw].Length; outcome++)
            {
                costs[place] = Math.Min(costs[place], ways[draw][outcome].Cost + costs[draws.All[draw].Follow(steps, place, outcome)]);
            }
        }

        return new(costs[0], 0, 0) { Steps = steps, Costs = costs };
    }

    private sealed record Way(long Cost, int Variable, int Units)
    {
        public Step[] Steps { get; init; } = [];

        public long[] Costs { get; init; } = [];
    }

    /// <summary>A diagram that is still to be followed from a step, and what comes after it.</summary>
    private sealed record Goal(Way Way, int Place, Goal? Rest);

    private sealed record Failure(Way Way, Failure? Rest);
}
