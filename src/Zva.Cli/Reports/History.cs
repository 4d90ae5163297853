using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Reports;

/// <summary>Keeps each estimate as it was after every batch of runs, and passes the progress on to the bar.</summary>
internal sealed class History(ProgressBar bar) : IProgress<EstimateProgress>, IProgress<StudyProgress>
{
    private const int MostShown = 12;
    private const double FurthestShown = 10;

    private readonly List<List<Estimate>> estimates = [];
    private string? step;

    public void Report(EstimateProgress value)
    {
        Keep("", value.Current);
        bar.Report(value);
    }

    public void Report(StudyProgress value)
    {
        if (value.Current is { } current)
        {
            Keep(value.Step, current);
        }

        bar.Report(value.Fraction, value.Step);
    }

    /// <summary>Adds the chart of how a result converged, if it was sampled.</summary>
    public void Draw(Page page, string title, Measure measure, Estimate result, Estimate? reference = null)
    {
        var batches = estimates.Find(each => each[^1].Estimator == result.Estimator && each[^1].Runs == result.Runs);
        if (batches is null || !(result.Value > 0))
        {
            return;
        }

        // The first batches may be so far out that the rest would be one flat line.
        var (unit, hours) = EstimateText.Unit(measure, result.Value);
        int first = batches.FindLastIndex(batch => !(batch.Value > 0 && batch.High <= FurthestShown * result.High)) + 1;
        var shown = batches.Skip(first).TakeLast(MostShown).Select(batch => (batch.Runs, Mark.Of(batch, hours)));
        title = Labels.Flagged(title, result.Warnings);
        string level = reference is null ? "the final value" : reference.Runs == 0 ? "the exact value" : "the reference value";
        page.Add(new CurveChart(title, new("runs", true), new(Labels.InUnit(measure.Name, unit)), [new("", [.. shown])])
        {
            Level = (reference ?? result).Value / hours,
            Caption = $"The estimate within its {Numbers.Plain(100 * result.Confidence)}% interval. The dashed line is {level}.",
        });
    }

    private void Keep(string name, Estimate current)
    {
        if (name != step)
        {
            estimates.Add([]);
            step = name;
        }

        estimates[^1].Add(current);
    }
}
