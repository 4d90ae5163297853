using Zva.CompilerServices;
using Zva.Engine;
using Zva.Projection.Structure;

namespace Zva.Projection.Solving;

/// <summary>Builds the projections of one expectation, at one level of detail after another.</summary>
internal sealed class Projector(Job job, Expectation expectation, ModelStructure structure)
{
    /// <summary>Every projection is first grown to this size, to learn how much the modes are worth together.</summary>
    private const int FirstCells = 400;

    /// <summary>
    /// The border is bounded each time that a projection has grown by this factor, so all bounds cost a few times the last.
    /// </summary>
    private const double Growth = 1.5;

    /// <summary>A border this much larger than the projection may be shows that it is far from complete.</summary>
    private const int MostKeysPerCell = 6;

    /// <summary>The same aggregations are tried again only with this many times the cells.</summary>
    private const int LeastMoreRoom = 6;

    /// <summary>What lies beyond a border may be this share of the precision, which is lost in the interval's floor.</summary>
    private const double BorderShare = 0.05;

    /// <summary>The border is not worth bounding while the flow into its likeliest cell is this many times what it may add.</summary>
    private const double MostPromise = 10;

    /// <summary>The share of a detail's allowance for solving that one bound may use.</summary>
    private const double BoundingShare = 0.25;

    /// <summary>For each set of aggregations tried: the cells that it was allowed, and the runs that its finest detail asks for.</summary>
    private readonly Dictionary<ulong, (double Cells, int LeastRuns)> tried = [];

    public Modes Modes { get; } = new(expectation, structure.TimeScales, job.Budget);

    /// <summary>For a long-run value, a second regime that the projections must reach.</summary>
    public Trap? Trap { get; } = expectation.IsUnbounded ? structure.TrapOf(expectation) : null;

    /// <summary>The projections, or null if they pass the limits of the detail, or if another detail gave the same ones.</summary>
    public Projections? TryBuild(Detail detail)
    {
        Shape?[] shapes = expectation.Focus is { } focus && detail.Splits ? [.. Modes.Of(focus, detail.SplitsCounts)] : [expectation.Focus];
        var aggregator = new Aggregator(expectation, structure, detail);
        var aggregations = Array.ConvertAll(shapes, shape =>
        {
            job.Budget.ThrowIfSpent();
            return aggregator.Make(shape, shapes.Length);
        });
        ulong fingerprint = Aggregation.Fingerprint(aggregations, variable => shapes.Length > 1 ? structure.Label(variable, detail) : 0);
        var (allowed, leastRuns) = tried.GetValueOrDefault(fingerprint, (0, detail.LeastRuns));
        if (allowed * LeastMoreRoom > detail.MostCells)
        {
            return null;
        }

        detail = detail with { LeastRuns = Math.Min(leastRuns, detail.LeastRuns) };
        tried[fingerprint] = (detail.MostCells, detail.LeastRuns);
        int[] groups = ModeGroups.Of(expectation, structure, shapes, aggregations, detail, job);
        CellSearch[] searches = [.. Enumerable.Range(0, shapes.Length).DistinctBy(mode => groups[mode])
            .Select(mode => new CellSearch(expectation, shapes[mode], aggregations[mode], detail.Representatives))];
        if (!TryGrow(searches, groups, detail))
        {
            return null;
        }

        tried[fingerprint] = (detail.IsWhole ? detail.MostCells : double.PositiveInfinity, detail.LeastRuns);
        Mode[] modes =
            [.. shapes.Select((shape, i) => new Mode(shape, aggregations[i], groups[i], shape is null ? 0 : Modes.Unlisted(shape)))];
        return new(expectation, detail, modes, Array.ConvertAll(searches, search => search.ToChain()));
    }

    /// <summary>Grows each projection until what lies beyond its border is negligible, and returns whether all got there.</summary>
    private bool TryGrow(CellSearch[] searches, int[] groups, Detail detail)
    {
        var bounds = new Truncation?[searches.Length];
        var successors = new Successors?[job.Threads];
        var beyond = new Beyond(structure.TimeScales.SlowestRepair, Trap?.Depth ?? 1, expectation.LargestTerm);
        long mostWork = Team.Portion(detail.MostWork, searches.Length);
        long mostBounding = Team.Portion((long)(BoundingShare * detail.MostSolving), searches.Length);
        double tolerance = BorderShare * Math.Min(job.Precision, Job.DefaultPrecision), typical = 0;
        bool Grow(int group, int thread, int mostCells)
        {
            var search = searches[group];
            while (!search.IsExhausted && !(bounds[group] is var (value, gain) && gain <= tolerance * Math.Max(value, typical)))
            {
                int size = Math.Min(mostCells, Math.Max(detail.FreeCells, (int)(Growth * search.Rows.Count)));
                bool HasRoom() => search.Rows.Count < size && search.Keys < MostKeysPerCell * detail.MostCells && search.Work <= mostWork;
                if (!HasRoom())
                {
                    return false;
                }

                while (!search.IsExhausted && HasRoom())
                {
                    var scratch = successors[thread] ??= new(expectation.Chain, structure.TimeScales);
                    search.Grow(Math.Min(size, search.Rows.Count + FirstCells), mostWork, scratch, job.Budget);
                }

                bool isWorthBounding = search.IsExhausted
                    ? searches.Length > 1
                    : search.Promise < MostPromise * tolerance || typical > 0 || size == mostCells;
                bounds[group] = isWorthBounding ? Truncation.TryFind(expectation, search, beyond, mostBounding, job.Budget) : null;
            }

            return true;
        }

        if (searches.Length > 1)
        {
            // A mode that is worth little beside the others need not be explored to its own precision: half the mean mode's will do.
            Team.All(job, searches.Length, (group, thread) => Grow(group, thread, FirstCells) || true);
            typical = groups.Average(group => bounds[group]?.Value ?? 0) / 2;
        }

        return Team.All(job, searches.Length, (group, thread) => Grow(group, thread, detail.MostCells));
    }
}
