using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Projection.Structure;

/// <summary>
/// Chooses what each mode's projection keeps of a state: the mode's own level, the variables that drive its rates, and, where the return
/// to the start ends a run, how much else is failed on each time scale.
/// </summary>
internal sealed class Aggregator(Expectation expectation, ModelStructure structure, Detail detail)
{
    /// <summary>Up to this many variables are alike only if their rates are equal, since their projection is small anyway.</summary>
    private const int Few = 6;

    /// <summary>Up to this many families of drivers are pooled apart from each other.</summary>
    private const int MostDriverPools = 4;

    /// <summary>Fewer private drivers than this are simply named.</summary>
    private const int LeastPrivateDrivers = 3;

    /// <summary>Only this many modes may each see all the clusters that drive them as a crowd.</summary>
    private const int MostModesWithClusters = 16;

    /// <summary>Drivers are pooled apart if they fail this many times more rarely than the detail's spread allows.</summary>
    private const double PoolSlack = 8;

    /// <summary>Even the finest detail pools variables whose repair rates are within this factor.</summary>
    private const double LeastPoolSpread = 1.5;

    private readonly Chain chain = expectation.Chain;
    private readonly TimeScales scales = structure.TimeScales;
    private readonly Influence influence = structure.Influence;
    private readonly Dictionary<string, Feature[]?> pools = [];

    /// <param name="mode">The mode, or null for one that always holds.</param>
    /// <param name="modes">The number of modes in all.</param>
    public Aggregation Make(Shape? mode, int modes)
    {
        var roles = new Roles(chain);
        bool seesEnd = expectation is { SeeksTarget: false, EndsAtTarget: true } && !detail.Splits;
        Shape?[] shapes = [mode, expectation.Taboo?.Shape, seesEnd ? expectation.Target.Shape : null];
        foreach (var shape in shapes.OfType<Shape>())
        {
            roles.Add(shape);
        }

        if (detail.IsWhole)
        {
            return Whole(roles);
        }

        AttachPrivateDrivers(roles);
        JoinClusters(roles, seesAll: modes <= MostModesWithClusters);
        var (drivers, families) = influence.Drivers(roles.All.Select(role => role.Variable), detail.Drivers);
        var (features, blocks, isSharp) = Features(roles.All);
        int[] variables = [.. roles.All.Select(role => role.Variable), .. drivers];
        var pool = variables.Length == chain.Variables.Length ? null : Pool(families);
        return new(variables, [.. features, .. drivers.Select((_, i) => Single(~i))], blocks, pool, isSharp && pool is null)
        {
            IsDriven = pool is not null && families.Length > 0,
        };
    }

    private static Feature Single(long number) => new(Coefficient(number, 0), Reading.Sum);

    /// <summary>A hash of two numbers. It is odd, so that no multiple of it within a variable's range is 0.</summary>
    private static ulong Coefficient(long first, long second) => FormReader.Hash((ulong)first, (ulong)second) | 1;

    private static int Number<TKey>(Dictionary<TKey, int> numbers, TKey key)
        where TKey : notnull => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];

    /// <summary>Every variable that has a bearing, each on its own. Any jump may end a passage, so there all have one.</summary>
    private Aggregation Whole(Roles roles)
    {
        int[] variables = [.. Enumerable.Range(0, chain.Variables.Length)];
        if (expectation is { Passage: null, WatchesStart: false })
        {
            var (drivers, families) = influence.Drivers(roles.All.Select(role => role.Variable), int.MaxValue);
            var named = drivers.ToHashSet();
            variables = [.. variables.Where(variable =>
                roles.Contains(variable) || named.Contains(variable) || families.Contains(chain.Variables[variable].Family))];
        }

        return new(variables, Array.ConvertAll(variables, variable => Single(variable)), 0, null, true);
    }

    /// <summary>Where each of many blocks has a driver of its own, such as a rack's fan, the driver joins the block.</summary>
    private void AttachPrivateDrivers(Roles roles)
    {
        var owners = roles.All
            .SelectMany(role => influence.NamedDrivers(role.Variable).Where(driver => !roles.Contains(driver))
                .Select(driver => (Driver: driver, role.Root)))
            .Distinct().GroupBy(pair => pair.Driver, pair => pair.Root).Where(group => group.Count() == 1).ToList();
        if (owners.DistinctBy(owner => owner.First()).Count() < LeastPrivateDrivers)
        {
            return;
        }

        foreach (var owner in owners)
        {
            var role = roles.Of(owner.Key);
            role.Places = Coefficient(chain.Variables[owner.Key].Family, -1);
            owner.First().Places |= 1;
            owner.First().Join(role);
        }
    }

    /// <summary>Where many clusters of neighbours are counted or pooled, each becomes a block, so that a pair is not any two.</summary>
    private void JoinClusters(Roles roles, bool seesAll)
    {
        var neighbours = structure.Neighbours;
        int[] families = seesAll ? influence.Drivers(roles.All.Select(role => role.Variable), detail.Drivers).Families : [];
        bool Matters(int variable) => Array.BinarySearch(families, chain.Variables[variable].Family) >= 0
            || (expectation.WatchesStart && structure.IsSuspect(variable));
        bool IsKept(int[] cluster) => detail.Likeness != Likeness.Probed || cluster.Any(structure.IsSuspect);
        var own = roles.All.Select(role => neighbours.ClusterOf(role.Variable)).OfType<int[]>();
        int[][] clusters = [.. own.Union(seesAll ? neighbours.Clusters.Where(cluster => cluster.Any(Matters)) : []).Where(IsKept)];
        foreach (int[] cluster in clusters.Length >= LeastPrivateDrivers ? clusters : [])
        {
            foreach (int variable in cluster)
            {
                roles.Of(variable).Places |= 1;
                roles.Of(cluster[0]).Join(roles.Of(variable));
            }
        }
    }

    private (Feature[] Features, int Blocks, bool IsSharp) Features(IReadOnlyList<Role> roles)
    {
        double leastLeaving = TimeScales.LeastPositive(roles.Select(role => scales.Leaving[role.Variable]));
        double leastReturning = TimeScales.LeastPositive(roles.Select(role => scales.Returning[role.Variable]));
        Sort SortOf(Role role)
        {
            int variable = role.Variable;
            var (_, family, _, high, _, _) = chain.Variables[variable];
            double leaving = scales.Leaving[variable], returning = scales.Returning[variable];

            // A linear term's weight tells its part in the predicate. Of any other term only the text does.
            int label = structure.Label(variable, detail, asPeer: role.Places != 0 && detail.Likeness == Likeness.Close);
            if (detail.RepairSpread == 1 || (roles.Count <= Few && (high > 1 || !scales.IsPlain[variable])))
            {
                return new(Class: ~variable, long.MinValue, 0, 0);
            }

            if (roles.Count <= Few)
            {
                int own = structure.Classes.OfVariable[variable];
                return new(own, BitConverter.DoubleToInt64Bits(leaving), BitConverter.DoubleToInt64Bits(returning), family);
            }

            return structure.IsKept(variable, detail) && !detail.Histograms
                ? new(label, 0, 0, 0)
                : new(
                    label,
                    TimeScales.Bin(leaving, leastLeaving, detail.FailureSpread),
                    TimeScales.Bin(returning, leastReturning, detail.RepairSpread),
                    scales.IsPlain[variable] && !detail.Histograms ? -1 : family);
        }

        var sizes = roles.CountBy(role => role.Root).ToDictionary();
        var (sorts, blocks) = (new Dictionary<Sort, int>(), new Dictionary<Role, int>());
        var features = new Feature[roles.Count];
        for (int i = 0; i < roles.Count; i++)
        {
            var role = roles[i];
            int sort = Number(sorts, Lasting(SortOf(role), role.Variable));
            ulong linear = role.Sums.Aggregate(0UL, (total, sum) => total + (Coefficient(sum.Sum, sort) * (ulong)sum.Weight));
            int block = sizes[role.Root] > 1 ? 1 + Number(blocks, role.Root) : 0;
            features[i] = role.Places == 0 && linear != 0 && !NeedsHistogram(role.Variable)
                ? new(linear, Reading.Sum)
                : new(Coefficient((long)(role.Places + linear), sort), Reading.Histogram, block);
        }

        return (features, blocks.Count, sorts.Count == roles.Count);
    }

    /// <summary>At no level is a slow stage counted together with one that is far quicker.</summary>
    private Sort Lasting(Sort sort, int variable) => scales.Lingering[variable] is > 0 and var rate
        ? sort with { Lingering = TimeScales.Bin(rate, 1, Math.Max(ModelStructure.CloseRates, detail.RepairSpread)) }
        : sort;

    private bool NeedsHistogram(int variable) => detail.Histograms || scales.Lingering[variable] > 0
        || (structure.Classes.HasThreshold[variable] && (detail.KeepsThresholds || structure.IsKept(variable, detail)));

    /// <summary>The features of the variables that a mode does not see for itself, given the families that drive it.</summary>
    private Feature[]? Pool(int[] drivers)
    {
        string name = string.Join(',', drivers);
        if (!pools.TryGetValue(name, out var pool))
        {
            pools[name] = pool = drivers.Length > 0 || expectation.WatchesStart ? NewPool(drivers) : null;
        }

        return pool;
    }

    private Feature[] NewPool(int[] drivers)
    {
        double least = TimeScales.LeastPositive(scales.Returning), commonest = scales.Leaving.Max();
        Sort SortOf(int variable, bool drives)
        {
            int label = structure.Label(variable, detail);
            if (drives && structure.IsKept(variable, detail) && !detail.Histograms)
            {
                return new(label, 0, 0, 0);
            }

            bool standsOut = scales.Returning[variable] == 0 || (drives && (drivers.Length <= MostDriverPools || detail.Histograms));
            bool keepsFamily = !scales.IsPlain[variable] || (standsOut && double.IsFinite(detail.FailureSpread));
            return new(
                drives ? label : 0,
                drives ? TimeScales.Bin(scales.Leaving[variable], commonest, 1 / (PoolSlack * detail.FailureSpread)) : long.MinValue,
                TimeScales.Bin(scales.Returning[variable], least, Math.Max(LeastPoolSpread, detail.RepairSpread)),
                keepsFamily ? chain.Variables[variable].Family : -1);
        }

        var features = new Feature[chain.Variables.Length];
        var sorts = new Dictionary<Sort, int>();
        for (int variable = 0; variable < features.Length; variable++)
        {
            bool drives = Array.BinarySearch(drivers, chain.Variables[variable].Family) >= 0;
            ulong coefficient = Coefficient(Number(sorts, Lasting(SortOf(variable, drives), variable)), -2);
            features[variable] = drives ? new(coefficient, NeedsHistogram(variable) ? Reading.Histogram : Reading.Distance)
                : !expectation.WatchesStart ? default
                : scales.Lingering[variable] > 0 ? new(coefficient, Reading.BackgroundHistogram)
                : new(coefficient * Aggregation.Background, Reading.Distance);
        }

        return features;
    }

    /// <summary>What variables must share to be counted together: a class, bins of their rates, and a family.</summary>
    private readonly record struct Sort(int Class, long Leaving, long Returning, int Family, long? Lingering = null);
}
