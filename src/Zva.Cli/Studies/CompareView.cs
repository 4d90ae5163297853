using System.Text.Json;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>A comparison of estimators, in each form that the command prints.</summary>
internal sealed class CompareView(Measure measure, Comparison comparison) : IStudyView
{
    public static readonly string[] CsvHeadings =
        ["measure", "estimator", .. Csv.EstimateHeadings, "variance", "setupSeconds", "secondsPerRun", "relativeEfficiency", "gain",
            "gainIsLowerBound", "reference", "referenceEstimator", "error"];

    private readonly Estimate reference = comparison.Reference;

    public IEnumerable<Warning> Warnings => reference.Warnings.Concat(comparison.Rows.SelectMany(row => row.Estimate?.Warnings ?? []));

    public IEnumerable<(string Subject, ModelException Error)> Failures =>
        comparison.Rows.Where(row => row.Error is not null).Select(row => ($"{measure.Name} by {row.Estimator}", row.Error!));

    public void Describe(Page page, History history)
    {
        var known = EstimateText.Of(measure, reference);
        var (unit, hours) = EstimateText.Unit(measure, reference.Value);
        string nines = known.Nines == "" ? "" : $" ({known.Nines} nines)";
        page.Heading($"{measure.Name}: estimators compared");
        page.Text(reference is { Runs: 0, Warnings: [] }
            ? $"The exact value is {known.Value}{nines}."
            : $"The reference value is {known.Value} {known.Error}{nines}, from an independent run of the default estimator.");

        string variance = unit == "" ? "Variance" : $"Variance ({unit}²)";
        var table = new TextTable("Estimator", "Value", "Interval", variance, "Setup", "Time per run", "Efficiency", "Gain", "Warnings")
        {
            RightAligned = [variance, "Setup", "Time per run", "Efficiency", "Gain"],
        };
        foreach (var row in comparison.Rows)
        {
            table.Add(Cells(row, hours));
        }

        page.Table(table);
        page.Text("Efficiency is γ² / (σ² t) per second, and gain is its ratio to that of crude sampling. "
            + "Neither means much where there is a warning.");
        page.Remarks("reference", reference);
        Estimate[] results = [.. comparison.Rows.Select(row => row.Estimate).OfType<Estimate>()];
        Array.ForEach(results, result => page.Remarks(result.Estimator.ToString(), result));

        var efficient = comparison.Rows.Where(row => row.RelativeEfficiency > 0).OrderByDescending(row => row.RelativeEfficiency)
            .Select(row => (row.Estimate!.Estimator.ToString(), Mark.At(row.RelativeEfficiency, row.Estimate.Warnings.Count > 0))).ToList();
        if (efficient.Count > 0)
        {
            page.Add(new BarChart("Relative efficiency", new("γ² / (σ² t), per second", true), efficient)
            {
                Caption = "Further right is better. A hollow point has a warning, so its variance may be far too low.",
                IsWide = true,
            });
        }

        Array.ForEach(results, result => history.Draw(page, result.Estimator.ToString(), measure, result, reference));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("measure", measure.Name);
        json.WriteStartObject("reference");
        json.WriteEstimate(reference);
        json.WriteEndObject();
        json.WriteObjects("estimators", comparison.Rows, row =>
        {
            json.WriteOutcome(measure.Name, row.Estimate, row.Error is null ? null : Notice.Of(row.Error), row.Estimator);
            json.WriteReal("variance", row.Variance);
            json.WriteReal("setupSeconds", row.SetupSeconds);
            json.WriteReal("secondsPerRun", row.SecondsPerRun);
            json.WriteReal("relativeEfficiency", row.RelativeEfficiency);
            json.WriteReal("gain", row.Gain);
            json.WriteBoolean("gainIsLowerBound", row.GainIsLowerBound);
        });
    }

    public IEnumerable<object?[]> CsvRows() => comparison.Rows.Select(row => (object?[])
    [
        measure.Name, row.Estimate?.Estimator ?? row.Estimator, .. Csv.Cells(row.Estimate), row.Variance, row.SetupSeconds,
        row.SecondsPerRun, row.RelativeEfficiency,
        row.Gain, row.GainIsLowerBound, reference.Value, reference.Estimator, row.Error?.Code,
    ]);

    private static string RunTime(double seconds) => seconds switch
    {
        double.NaN => Numbers.Missing,
        < 0.9995e-6 => $"{Numbers.Significant(seconds * 1e9, 3)} ns",
        < 0.9995e-3 => $"{Numbers.Significant(seconds * 1e6, 3)} µs",
        _ => $"{Numbers.Significant(seconds * 1e3, 3)} ms",
    };

    private string[] Cells(ComparisonRow row, double hours)
    {
        if (row.Estimate is not { } estimate)
        {
            return [row.Estimator + Labels.Doubt, "", "", "", "", "", "", "", row.Error!.Code];
        }

        var text = EstimateText.Of(measure, estimate, reference.Value);
        return
        [
            Labels.Flagged(estimate.Estimator.ToString(), estimate.Warnings),
            text.Value,
            text.Interval,
            Numbers.PowerOfTen(Math.Log10(estimate.RelativeVariance) + (2 * Math.Log10(estimate.Value / hours)), 2),
            Numbers.Seconds(row.SetupSeconds),
            RunTime(row.SecondsPerRun),
            Numbers.Significant(row.RelativeEfficiency, 2),
            (row is { GainIsLowerBound: true, Gain: > 0 } ? "≥ " : "") + Numbers.Significant(row.Gain, 2),
            Csv.Codes(estimate.Warnings),
        ];
    }
}
