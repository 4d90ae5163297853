using Zva.Budgets;
using Zva.Engine;
using Zva.Projection.Solving;
using Zva.Projection.Structure;

namespace Zva.Projection;

/// <summary>The time after which a system has forgotten its start, as its projections show it.</summary>
/// <param name="Time">The warm-up.</param>
/// <param name="Bias">Twice the most that the <see cref="Signal"/> moves afterwards, relative to itself, and its memory.</param>
internal sealed record WarmUp(double Time, double Bias)
{
    /// <summary>
    /// The signal is settled when it moves by less than this share of the precision, and may later drift some times as far.
    /// </summary>
    private const double SettledShare = 0.025;
    private const double LaterDrift = 4;

    /// <summary>Time starts at this share of the fastest stay, and doubles after every so many steps.</summary>
    private const double FirstStep = 0.25;
    private const int StepsPerDoubling = 4;
    private const int MostDoublings = 80;

    /// <summary>Beyond the warm-up, time is multiplied by this at each look for a slow drift.</summary>
    private const double Stride = 16;
    private const int MostStrides = 16;

    /// <summary>
    /// What happens after all but this share of the systems have failed does not matter. Far fewer can carry a mean life.
    /// </summary>
    private const double FewSurvivors = 1e-3;
    private const double FewForLife = 1e-9;

    /// <summary>A variable has forgotten its start after this many of its repair times.</summary>
    private const double RepairsToForget = 8;

    /// <summary>
    /// Steps are exact for about a hundredth of a second. A signal that turns this often gets all the work that is allowed.
    /// </summary>
    private const long ExactWork = 10_000_000;
    private const int TurnsOfAnOscillation = 3;

    /// <summary>The warm-up, or null if the system has not settled in time, or mostly fails first.</summary>
    /// <param name="job">The job, whose precision sets how settled the system must be.</param>
    /// <param name="expectation">What must settle, until its horizon: the rate of first failure, or else the chance of being down.</param>
    /// <param name="structure">The structure of its chain.</param>
    /// <param name="overlap">How many times the sum over the modes is the true value. The sum must be settled as much more closely.</param>
    public static WarmUp? TryFind(Job job, Expectation expectation, ModelStructure structure, double overlap = 1)
    {
        var projector = new Projector(job, expectation, structure);
        double tolerance = SettledShare * Math.Min(job.Precision, Job.DefaultPrecision);
        (bool isDecided, WarmUp? warmUp) = (false, null);
        DetailLevels.Search(expectation, structure, detail =>
        {
            // No run tests what comes after a warm-up, so only a projection that the text stands behind may give one.
            if (!isDecided && detail.IsProved
                && projector.TryBuild(detail with { KeepsThresholds = true }) is { HasRoute: true } projections
                && HiddenTies(projections, structure) is var hidden && !hidden.Any(structure.TimeScales.IsSharplyDriven))
            {
                isDecided = Drifts(projections, structure.TimeScales)
                    || TryJudge(projections, structure.TimeScales, tolerance, overlap, job.Budget, out warmUp);
                warmUp = warmUp?.Outlasting(hidden, structure.TimeScales);
            }

            return isDecided || !detail.IsProved;
        });
        return warmUp;
    }

    /// <summary>One of each class of the variables that some key sees without telling which neighbours are their own.</summary>
    private static int[] HiddenTies(Projections projections, ModelStructure structure) =>
    [
        .. projections.OnePerGroup.SelectMany(mode => HiddenTies(mode.Aggregation, structure.Neighbours))
            .DistinctBy(variable => structure.Classes.OfVariable[variable]),
    ];

    private static IEnumerable<int> HiddenTies(Aggregation aggregation, Neighbours neighbours)
    {
        var own = aggregation.Variables.Zip(aggregation.Features).ToDictionary();
        var sharing = own.Values.CountBy(feature => feature.Coefficient).ToDictionary();
        bool IsKnown(int neighbour, Feature to) => own.TryGetValue(neighbour, out var feature)
            && (sharing[feature.Coefficient] == 1 || (feature.Block != 0 && feature.Block == to.Block));
        return aggregation.Seen().Select(seen => seen.Variable)
            .Where(variable => !neighbours.Of(variable).All(tie => IsKnown(tie.Variable, own.GetValueOrDefault(variable))));
    }

    /// <summary>Whether cells may be missing behind a one-way variable, which decides the long run however slowly it moves.</summary>
    private static bool Drifts(Projections projections, TimeScales scales) =>
        projections.Expectation.IsUnbounded && projections.OnePerGroup.Any(mode =>
            !projections.CellChains[mode.Group].IsComplete && mode.Aggregation.Seen().Any(seen => scales.IsOneWay(seen.Variable)));

    /// <summary>Finds what some projections say, and returns whether that was within their limit on work.</summary>
    private static bool TryJudge(
        Projections projections, TimeScales scales, double tolerance, double overlap, Budget budget, out WarmUp? warmUp)
    {
        var signal = new Signal(projections, overlap, budget);
        warmUp = Follow(signal, tolerance / overlap, projections.Expectation.Horizon)?.Stretched(projections, scales);
        warmUp = warmUp is null ? null : warmUp with { Bias = overlap * warmUp.Bias };
        if (warmUp is not null && projections.Expectation.EndsAtTarget)
        {
            signal = new(projections, overlap, budget);
            double memory = signal.Memory(warmUp.Time);
            warmUp = memory < LaterDrift * tolerance && !signal.IsTooCostly ? warmUp with { Bias = warmUp.Bias + memory } : null;
        }

        return !signal.IsTooCostly;
    }

    private static WarmUp? Follow(Signal signal, double tolerance, double until)
    {
        var history = new List<(double Time, double Value)>();
        int turns = 0;
        signal.StepExactly(ExactWork);
        double Drift(int from) => history.Skip(from).Max(point => Math.Abs((point.Value / history[from].Value) - 1));
        bool Advance(double step)
        {
            history.Add(signal.Advance(step));
            bool hasTurned = history is [.., var (_, first), var (_, second), var (_, third)]
                && (second - first) * Math.Sign(third - second) < -tolerance * second;
            if (hasTurned && ++turns == TurnsOfAnOscillation)
            {
                signal.StepExactly(long.MaxValue);
            }

            return !signal.IsTooCostly && history[^1].Time < until
                && signal.Survival > (double.IsFinite(until) ? FewSurvivors : FewForLife);
        }

        // Wait for a whole doubling of the time without a change, then stride ahead to see that no slow one follows.
        double step = FirstStep / signal.Fastest;
        int settled = -1;
        for (int doubling = 0; doubling < MostDoublings && settled < 0; doubling++, step *= doubling > 1 ? 2 : 1)
        {
            if (!Enumerable.Repeat(step, StepsPerDoubling).All(Advance))
            {
                return null;
            }

            int before = history.Count - 1 - StepsPerDoubling;
            settled = doubling > 0 && Drift(before) < tolerance ? before : -1;
        }

        if (settled < 0)
        {
            return null;
        }

        int strides = 0;
        signal.StepExactly(0);
        while (strides < MostStrides && Advance(Math.Min(Stride * history[^1].Time, until - history[^1].Time)))
        {
            strides++;
        }

        while (settled > 0 && Drift(settled - 1) < tolerance)
        {
            settled--;
        }

        return signal.IsTooCostly || !(Drift(settled) < LaterDrift * tolerance)
            ? null
            : new(history[settled].Time, 2 * Math.Max(tolerance, Drift(settled)));
    }

    /// <summary>A pattern that the key does not see may build up for as long as its variables take to come back, or for ever.</summary>
    private WarmUp? Outlasting(int[] hidden, TimeScales scales) => hidden.Any(variable => scales.Returning[variable] == 0)
        ? null
        : this with { Time = hidden.Select(variable => RepairsToForget / scales.Returning[variable]).Append(Time).Max() };

    /// <summary>Variables that are counted together settle at their mean pace in a projection. In truth the slowest takes longer.</summary>
    private WarmUp Stretched(Projections projections, TimeScales scales)
    {
        var repairs = projections.OnePerGroup.SelectMany(mode => mode.Aggregation.Seen()
            .Where(seen => scales.Returning[seen.Variable] > 0)
            .GroupBy(seen => seen.Feature.Coefficient, seen => scales.Returning[seen.Variable]));
        double needed = repairs.Select(rates => Math.Min(Time * rates.Max(), RepairsToForget) / rates.Min()).DefaultIfEmpty().Max();
        return this with { Time = Math.Max(Time, needed) };
    }
}
