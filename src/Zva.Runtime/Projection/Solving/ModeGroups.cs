using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Projection.Structure;
using Zva.Statistics;
using static Zva.Projection.Structure.FormReader;

namespace Zva.Projection.Solving;

/// <summary>Finds the modes that can share a projection, by comparing each one's own small chain, without its pools.</summary>
/// <remarks>That chain shows the rates only while the pools are at rest. Where they drive a mode, its text is compared as well.</remarks>
internal static class ModeGroups
{
    /// <summary>So few modes get a projection each. So does one whose own chain has more than so many cells.</summary>
    private const int FewModes = 4;
    private const int MostCellsToCompare = 300;

    /// <summary>Fewer than a projection has, since alike modes draw the same ones.</summary>
    private const int Representatives = 2;

    /// <summary>The least work for one comparison, however many modes share a detail's allowance.</summary>
    private const long LeastWork = 2000;

    /// <summary>A driven mode's predicate is compared with its variables up to this far from their start.</summary>
    private const int LevelsCompared = 16;

    /// <summary>
    /// Rates are compared ever more coarsely until the modes need no more projections than this. Pools make projections costly.
    /// </summary>
    private const int FewGroups = 60;
    private const int FewPooledGroups = 12;

    private static readonly double[] Spreads = [1.000001, 1.02, 1.05, 1.1, 1.2, 1.35];

    /// <summary>The number of each mode's projection, in order of first appearance.</summary>
    public static int[] Of(
        Expectation expectation, ModelStructure structure, Shape?[] shapes, Aggregation[] aggregations, Detail detail, Job job)
    {
        if (shapes.Length <= FewModes)
        {
            return [.. Enumerable.Range(0, shapes.Length)];
        }

        int[] state = [.. expectation.Chain.Initial];
        var firsts = new OrderedDictionary<(ulong, Feature[]?), int>();
        int[] twins = [.. shapes.Select((shape, mode) =>
        {
            firsts.TryAdd((Signature(structure, shape!, aggregations[mode], state), aggregations[mode].Pool), mode, out int twin);
            return twin;
        })];
        var passage = expectation.SeeksTarget ? null : expectation.Passage;
        var local = expectation with { Passage = passage, Taboo = passage?.Taboo, IsCycle = false, WatchesStart = false };
        var (outlines, successors) = (new Outline?[firsts.Count], new Successors?[job.Threads]);
        long work = Math.Max(LeastWork, detail.MostWork / firsts.Count);
        Team.All(job, firsts.Count, (twin, thread) =>
        {
            job.Budget.ThrowIfSpent();
            int mode = firsts.GetAt(twin).Value;
            var search = new CellSearch(local, shapes[mode], aggregations[mode] with { Pool = null }, Representatives);
            search.Grow(MostCellsToCompare, work, successors[thread] ??= new(expectation.Chain, structure.TimeScales), job.Budget);
            outlines[twin] = search.IsExhausted ? Outline.Of(search, aggregations[mode]) : null;
            return true;
        });

        // Classes that a detail may join are joined only if the groups would otherwise be too many.
        int few = aggregations.Any(aggregation => aggregation.Pool is not null) ? FewPooledGroups : FewGroups;
        int[] groups = [];
        foreach (var kept in new[] { detail with { Likeness = Likeness.Close }, detail }.Distinct())
        {
            Outline?[] texts = [.. outlines.Zip(firsts.Values, (outline, mode) =>
                aggregations[mode].IsDriven ? outline?.WithText(structure, shapes[mode]!, aggregations[mode], kept, state) : outline)];
            if (Spreads.Any(spread => (groups = Group(texts, Math.Log(spread))).Max() < few))
            {
                break;
            }
        }

        return Array.ConvertAll(twins, twin => groups[twin]);
    }

    /// <summary>A hash that modes share if their text is the same, but for a hair in the constants of their rates.</summary>
    private static ulong Signature(ModelStructure structure, Shape mode, Aggregation aggregation, int[] state) =>
        aggregation.Variables.Select(structure.Peers.Signature)
            .Zip(aggregation.Features, (signature, feature) => Hash(signature, feature.Coefficient + (ulong)feature.Block))
            .Aggregate(Thresholds(structure.Chain, mode, aggregation.Variables, state), Hash);

    /// <summary>
    /// A hash of where a mode holds as its variables rise one after another. It leaves the state at the start, as it finds it.
    /// </summary>
    private static ulong Thresholds(Chain chain, Shape mode, int[] variables, int[] state)
    {
        ulong hash = 0;
        foreach (int variable in variables)
        {
            for (int level = 0; level < LevelsCompared && state[variable] < chain.Variables[variable].High; level++)
            {
                state[variable]++;
                hash = Hash(hash, mode.Holds(state, chain.InitialVariables) ? 1UL : 0);
            }
        }

        Array.ForEach(variables, variable => state[variable] = chain.Initial[variable]);
        return hash;
    }

    /// <summary>Each mode joins the first projection of the same form whose rates are all near its own.</summary>
    private static int[] Group(Outline?[] outlines, double width)
    {
        var leaders = new Dictionary<(ulong, Feature[]?), List<(Outline Outline, int Group)>>();
        int count = 0;
        return Array.ConvertAll(outlines, outline =>
        {
            if (outline is null)
            {
                return count++;
            }

            leaders.TryAdd((outline.Form, outline.Pool), []);
            var known = leaders[(outline.Form, outline.Pool)];
            int found = known.FindLastIndex(leader => leader.Outline.IsNear(outline, width));
            if (found < 0)
            {
                known.Add((outline, count++));
            }

            return known[found < 0 ? ^1 : found].Group;
        });
    }

    /// <summary>A hash of the jumps and rewards of a small chain, and the logarithms of their rates in a fixed order.</summary>
    private sealed record Outline(ulong Form, double[] LogRates, Feature[]? Pool)
    {
        public static Outline Of(CellSearch search, Aggregation aggregation)
        {
            var entries = new List<(ulong Place, double Rate)>();
            foreach (var cell in search.Rows)
            {
                ulong from = RandomStream.Mix(cell.Key + 1);
                entries.Add((from, cell.RewardRate > 0 ? cell.RewardRate : double.Epsilon));
                foreach (var (to, arrival, rate, _) in cell.Edges)
                {
                    entries.Add((RandomStream.Mix(from + to.Key) + (arrival == Arrival.Hit ? 1UL : 0), rate));
                }
            }

            entries.Sort();
            return new(entries.Aggregate(0UL, (hash, entry) => RandomStream.Mix(hash + entry.Place)),
                [.. entries.Select(entry => Math.Log(entry.Rate))], aggregation.Pool);
        }

        /// <summary>
        /// Adds what holds while the pools are not at rest: the classes that a detail keeps, their constants, and the predicate.
        /// </summary>
        public Outline WithText(ModelStructure structure, Shape mode, Aggregation aggregation, Detail detail, int[] state)
        {
            int[] kept = [.. aggregation.Variables.Where(variable => structure.IsKept(variable, detail))];
            ulong form = aggregation.Variables.Aggregate(Form, (hash, variable) => Hash(hash, (ulong)structure.Label(variable, detail)));
            form += Thresholds(structure.Chain, mode, aggregation.Variables, state);
            return this with { Form = form, LogRates = [.. LogRates, .. kept.SelectMany(structure.Classes.Scales)] };
        }

        public bool IsNear(Outline other, double width)
        {
            for (int i = 0; i < LogRates.Length; i++)
            {
                if (Math.Abs(LogRates[i] - other.LogRates[i]) > width)
                {
                    return false;
                }
            }

            return true;
        }
    }
}
