using Zva.Budgets;
using Zva.Choice;
using Zva.Engine;

namespace Zva.Studies;

/// <summary>Runs the estimators of a <see cref="Comparison"/>.</summary>
/// <remarks>
/// The relative efficiency is that of Cancela, Rubino and Tuffin. Where plain simulation sees too few failures to measure its own
/// variance, that follows from the probability p of seeing one: σ² / γ² is 1 / p - 1 for a probability, and at least that otherwise.
/// </remarks>
/// <param name="inquiry">The study.</param>
/// <param name="given">The user's own options. The runs and precision in the model's text do not apply.</param>
internal sealed class Contest(Inquiry inquiry, EstimateOptions given)
{
    private const double ReferencePrecision = 0.004;
    private const double DefaultSeconds = 1;

    /// <summary>What an estimator may take before its time starts to count.</summary>
    private const double SetupSeconds = 5;

    /// <summary>Enough to time the runs of plain simulation, where it is not among the estimators.</summary>
    private const double BaselineSeconds = 0.25;

    private static readonly Estimator[] Everything =
    [
        new(Method.Crude),
        new(Method.Sfb),
        new(Method.Bfb),
        new(Method.Sblr),
        new(Method.Scaled),
        new(Method.Geometric),
        .. new[] { Guess.BestPath, Guess.SingleType, Guess.Order, Guess.Dominant, Guess.FirstVisit, Guess.Projected }
            .Select(guess => new Estimator(Method.Zva) { Guess = guess }),
    ];

    private readonly Measure measure = inquiry.Measure;

    private bool IsOnTime => given is { Runs: null, Precision: null };

    public Comparison Run(IReadOnlyList<Estimator>? named)
    {
        Estimator[] estimators = [.. named ?? Applicable()];
        Array.ForEach(estimators, estimator => Applicability.Require(estimator, measure.Question));

        inquiry.Steps.Begin("the reference value", 0, estimators.Length + 1);
        var reference = inquiry.Reference(measure, ReferencePrecision);
        double seconds = given.Time?.TotalSeconds ?? (IsOnTime ? DefaultSeconds : inquiry.Settings.Budget.Seconds);
        var rows = new List<ComparisonRow>();
        foreach (var estimator in estimators.TakeWhile(_ => !inquiry.IsCancelled))
        {
            inquiry.Steps.Begin(estimator.ToString(), rows.Count + 1, estimators.Length + 1);
            rows.Add(Enter(estimator, seconds, reference, inquiry.Steps.Watcher));
        }

        var (baseline, isBound) = CrudeEfficiency(rows, seconds, reference);
        return new(reference, [.. rows.Select(row => row with
        {
            Gain = row.Estimator.Method == Method.Crude && row.SecondsPerRun > 0 ? 1 : row.RelativeEfficiency / baseline,
            GainIsLowerBound = isBound && row.Estimator.Method != Method.Crude,
        })]);
    }

    private IEnumerable<Estimator> Applicable() => Everything
        .Concat(measure.Question.Options.Estimator is { Method: not (Method.Auto or Method.Exact) } own ? [own] : [])
        .Distinct()
        .Where(estimator => Applicability.Serves(estimator, measure.Question));

    private ComparisonRow Enter(Estimator estimator, double seconds, Estimate reference, IProgress<EstimateProgress>? watcher)
    {
        var time = CompilerServices.Settings.Seconds(seconds + SetupSeconds);

        // A goal that no method reaches. It is a count of runs, since the default estimator prepares for the precision that it is asked.
        var options = inquiry.Options with { Estimator = estimator, Runs = given.Runs, Precision = given.Precision, Time = time };
        options = !IsOnTime ? options
            : estimator.Method == Method.Geometric ? options with { Precision = 1e-9 }
            : options with { Runs = long.MaxValue };
        try
        {
            var timer = new Timekeeper(seconds, watcher);
            var job = new Job(measure.Question, options, timer, inquiry.Cancellation) { CrossChecks = false };
            timer.Budget = job.Budget;
            var estimate = Estimation.Run(job);
            return new(estimator, Inquiry.Check(job, IsOnTime ? Inquiry.OnBudget(estimate) : estimate, reference), null)
            {
                SecondsPerRun = timer.SecondsPerRun(estimate),
            };
        }
        catch (ModelException error)
        {
            return new(estimator, null, error);
        }
    }

    /// <summary>The relative efficiency of plain simulation, and whether that is only an upper bound.</summary>
    private (double Efficiency, bool IsBound) CrudeEfficiency(List<ComparisonRow> rows, double seconds, Estimate reference)
    {
        var crude = rows.Find(row => row.Estimator.Method == Method.Crude)
            ?? Enter(new(Method.Crude), Math.Min(BaselineSeconds, seconds), reference, null);
        if (crude.Estimate is { Warnings: [] } || !(crude.SecondsPerRun > 0))
        {
            return (crude.RelativeEfficiency, false);
        }

        double hit = inquiry.HitProbability(measure, reference);
        return (hit < 1 ? hit / (1 - hit) / crude.SecondsPerRun : double.NaN, hit != reference.Value);
    }

    /// <summary>
    /// Starts an estimator's time after its first batch of runs, so that preparing and compiling it stay out of the time of a run.
    /// </summary>
    private sealed class Timekeeper(double seconds, IProgress<EstimateProgress>? watcher) : IProgress<EstimateProgress>
    {
        private Estimate? first;

        public Budget? Budget { get; set; }

        public void Report(EstimateProgress value)
        {
            if (first is null)
            {
                first = value.Current;
                Budget?.EndWithin(seconds);
            }

            watcher?.Report(value);
        }

        public double SecondsPerRun(Estimate last) => last.Runs > 2 * first?.Runs
            ? (last.SamplingSeconds - first!.SamplingSeconds) / (last.Runs - first.Runs)
            : last.Runs > 0 ? last.SamplingSeconds / last.Runs : double.NaN;
    }
}
