using Zva.Choice;
using Zva.Engine;
using static System.FormattableString;
using static Zva.Studies.RobustnessQuantity;

namespace Zva.Studies;

/// <summary>Samples one estimator at ever smaller values of the rarity parameter.</summary>
internal sealed class Descent(Inquiry inquiry)
{
    private const long FirstRuns = 1 << 17;
    private const long MostChosenRuns = 1 << 23;
    private const int Growth = 8;

    /// <summary>The value of every run is kept, since central moments need the mean first.</summary>
    private const long MostRuns = 1 << 24;

    /// <summary>The runs of <c>geometric</c> are virtual, so it samples to this precision. That is enough to count its work.</summary>
    private const double GeometricPrecision = 0.03;

    private readonly Estimator estimator = inquiry.Options.Estimator is { Method: not (Method.Auto or Method.Exact) } asked
        ? asked
        : new(Method.Zva);
    private readonly MeasureKind kind = inquiry.Measure.Quantity.Kind;
    private long runs = inquiry.Options.Runs ?? FirstRuns;

    private bool IsPlain => estimator.Method is Method.Crude or Method.Geometric;

    public Robustness Run(IReadOnlyList<double>? given)
    {
        var rarity = inquiry.Rarity ?? throw Errors.CannotServe(
            "The model has no rarity parameter to drive toward 0.",
            "Declare one, such as 'rarity ε = 0.01', and write the failure rates in terms of it.");
        Applicability.Require(estimator, inquiry.Measure.Question);
        if (!IsPlain && inquiry.Options.Runs > MostRuns)
        {
            throw Errors.BadOption("runs", Invariant($"at most {MostRuns:n0} in a study of robustness"), inquiry.Options.Runs.Value);
        }

        double[] rarities = Ladder(given, rarity.Value);
        var points = new List<RobustnessPoint>();
        foreach (double value in rarities.TakeWhile(_ => !inquiry.IsCancelled))
        {
            inquiry.Steps.Begin(Invariant($"{estimator} at {rarity.Name} = {value:g3}"), points.Count, rarities.Length);
            var measure = inquiry.With(rarity, value);
            var reference = inquiry.Reference(measure, inquiry.Settings.Precision);
            if (reference.Value is not (> 0 and < double.PositiveInfinity))
            {
                string why = reference.Warnings.Select(warning => warning.Message).Concat(reference.Notes).FirstOrDefault("");
                inquiry.Notes.Add(
                    Invariant($"The study ends before {rarity.Name} = {value:g3}, where the measure has no finite value above 0. {why}"));
                break;
            }

            var point = Sample(measure, value, reference);
            while (NeedsMoreRuns(point))
            {
                runs *= Growth;
                point = Sample(measure, value, reference);
            }

            points.Add(point);
        }

        AddNotes(points);
        var trends = new Trends(points, rarity.Name, inquiry.Settings.Confidence);
        return new()
        {
            Estimator = estimator,
            Points = points,
            Exponents = trends.Exponents,
            Findings = trends.Findings(),
            Notes = inquiry.Notes,
        };
    }

    private static double[] Ladder(IReadOnlyList<double>? rarities, double own)
    {
        double top = own is > 0 and < 0.01 ? own : 0.01;
        double[] ladder = [.. (rarities ?? Axis.Logarithmic("", top, top / 1000, 7).Values).Distinct().OrderDescending()];
        return ladder.Length >= Trends.FewestPoints && ladder.All(value => value is > 0 and < double.PositiveInfinity)
            ? ladder
            : throw new ArgumentException("A study of robustness takes at least three different rarities, all above 0.", nameof(rarities));
    }

    /// <summary>Whether the number of runs is open, and more could clear the point's doubts. They do not clear a missed route.</summary>
    private bool NeedsMoreRuns(RobustnessPoint point) => !IsPlain && inquiry.Options.Runs is null
        && runs < MostChosenRuns && point.Estimate.Runs >= runs && point.Warnings.Any(warning => warning.Code != "ZVA908");

    private RobustnessPoint Sample(Measure measure, double rarity, Estimate reference)
    {
        var parts = new SortedList<int, List<double>>();
        void Keep(int part, ReadOnlySpan<double> values)
        {
            lock (parts)
            {
                parts.TryAdd(part, []);
                parts[part].AddRange(values);
            }
        }

        bool isVirtual = estimator.Method == Method.Geometric;
        var options = inquiry.Options with
        {
            Estimator = estimator,
            Runs = isVirtual ? null : runs,
            Precision = isVirtual ? GeometricPrecision : null,
            Time = inquiry.Options.Time ?? TimeSpan.FromSeconds(5),
        };
        var job = new Job(measure.Question, options, inquiry.Steps.Watcher, inquiry.Cancellation)
        {
            CrossChecks = false,
            Observer = IsPlain ? null : Keep,
        };
        var estimate = Inquiry.Check(job, Inquiry.OnBudget(Estimation.Run(job)), reference);

        // The part that turns on failure is the numerator of unavailability, and otherwise comes last.
        var logarithms = IsPlain ? Moments.OfIndicator(inquiry.HitProbability(measure, reference))
            : parts.Count == 0 ? []
            : Moments.OfSample(parts.Values[kind == MeasureKind.Unavailability ? 0 : parts.Count - 1]);
        if (!IsPlain && parts.Count > 1 && estimate.RelativeVariance >= 0)
        {
            logarithms[RelativeError] = Math.Log10(Math.Max(Moments.LeastError, Math.Sqrt(estimate.RelativeVariance)));
        }

        logarithms[Value] = Math.Log10(reference.Value);
        logarithms[Work] = estimate.Runs > 0 ? Math.Log10(estimate.Steps / estimate.Runs) : double.NaN;
        double variance = Math.Max(2 * logarithms.GetValueOrDefault(RelativeError, double.NaN), -Math.Log10(estimate.Runs));
        logarithms[RelativeEfficiency] = -variance - logarithms[Work];
        return new(rarity, reference, estimate, logarithms)
        {
            Warnings = IsPlain
                ? [.. reference.Warnings, .. estimate.Warnings.Where(warning => warning.Code == "ZVA902")]
                : estimate.Warnings,
        };
    }

    private void AddNotes(List<RobustnessPoint> points)
    {
        if (IsPlain)
        {
            inquiry.Notes.Add(Inquiry.CountsHits(kind)
                ? "Each run is a hit or a miss, so the moments follow from the probability of a hit, and not from the runs."
                : "The moments are lower bounds that follow from the probability that a run sees a failure, and not from the runs.");
        }
        else if (points.Exists(point => point.IsBelowResolution))
        {
            inquiry.Notes.Add(
                "A relative variance below 1 / runs may be outweighed by paths too rare to have been drawn, "
                    + "so the efficiency takes it as 1 / runs.");
        }
    }
}
