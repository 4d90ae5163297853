using System.Text.Json;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>A sweep in each form that the command prints. Every form is written a row at a time.</summary>
internal sealed class SweepView(Measure[] measures, Variation[] variations, int points)
{
    /// <summary>Of one measure, each with as many curves as there are colours.</summary>
    private const int MostCharts = 4;

    /// <summary>The rows that have finished.</summary>
    public List<PointRow> Rows { get; } = [];

    /// <summary>The number of rows in the sweep, or in its shard.</summary>
    public long Count { get; } = (long)points * measures.Length;

    public string Label(PointRow row) => $"{row.Measure} at {Settings(row, except: -1)}";

    public void WriteTable(Terminal terminal, IEnumerable<PointRow> rows)
    {
        bool hasTimes = measures.Any(measure => EstimateText.Unit(measure, 1).Name != "");
        int[] widths =
        [
            .. variations.Select(variation => variation.Axis.Values.Max(value => TextTable.Width(variation.Show(value)))),
            measures.Max(measure => TextTable.Width(measure.Name)) + Labels.Doubt.Length,
            hasTimes ? 21 : 12,
            7,
            measures.Any(EstimateText.HasNines) ? 5 : 0,
            5,
            22,
        ];
        var table = NewTable();
        foreach (var row in rows)
        {
            table.Add(Cells(row));
            table.WriteLast(terminal, widths);
        }
    }

    public void WriteCsv(Terminal terminal, IEnumerable<PointRow> rows)
    {
        Csv.WriteRow(terminal.Out,
            [.. variations.Select(variation => variation.Axis.Parameter), "measure", "estimator", .. Csv.EstimateHeadings, "error"]);
        foreach (var row in rows)
        {
            Csv.WriteRow(terminal.Out,
                [.. row.Values.Cast<object>(), row.Measure, row.Estimate?.Estimator, .. Csv.Cells(row.Estimate), row.Error?.Code]);
            Notices.Write(terminal.Error, row.Estimate?.Warnings.Select(warning => Notice.Of(warning, Label(row))) ?? []);
        }
    }

    public void WriteJson(Utf8JsonWriter json, IEnumerable<PointRow> rows, Action flush)
    {
        json.WriteObjects("results", rows, after: flush, members: row =>
        {
            json.WriteStartObject("point");
            variations.Zip(row.Values).ToList().ForEach(pair => json.WriteReal(pair.First.Axis.Parameter, pair.Second));
            json.WriteEndObject();
            json.WriteOutcome(row.Measure, row.Estimate, row.Error);
        });
        json.WriteBoolean("complete", Rows.Count == Count);
    }

    public void Describe(Page page)
    {
        page.Varied.UnionWith(variations.Select(variation => variation.Axis.Parameter));
        page.Add(new Heading($"Sweep over {string.Join(" and ", page.Varied)}") { IsPrinted = false });
        if (Rows.Count < Count)
        {
            page.Add(new Remark($"The sweep was interrupted after {Rows.Count} of {Count} rows.", true) { IsPrinted = false });
        }

        Array.ForEach(measures, measure => Draw(page, measure));
        var table = NewTable();
        Rows.ForEach(row => table.Add(Cells(row)));
        page.Add(new Tabulation(table) { IsPrinted = false });
        foreach (var row in Rows)
        {
            page.Warnings(Label(row), row.Estimate?.Warnings ?? []);
            if (row.Error is { } error)
            {
                page.Failure(Label(row), error);
            }
        }

        foreach (var same in Rows.SelectMany(row => row.Estimate?.Notes ?? [], (row, note) => (Row: row, Note: note))
            .GroupBy(pair => (pair.Row.Measure, pair.Note)))
        {
            page.Notes(Label(same.First().Row) + (same.Count() > 1 ? $" and {same.Count() - 1} more" : ""), [same.Key.Note]);
        }
    }

    private TextTable NewTable() =>
        new([.. variations.Select(variation => variation.Axis.Parameter), "Measure", "Value", "Error", "Nines", "Estimator", "Interval"])
        {
            RightAligned = ["Nines"],
            Spare = ["Interval", "Estimator"],
        };

    private string Settings(PointRow row, int except) =>
        string.Join(", ", variations.Select((variation, i) => $"{variation.Axis.Parameter} = {variation.Show(row.Values[i])}")
            .Where((_, i) => i != except));

    private string[] Cells(PointRow row)
    {
        var point = variations.Select((variation, i) => variation.Show(row.Values[i]));
        if (row.Estimate is not { } estimate)
        {
            return [.. point, row.Measure + Labels.Doubt, $"error {row.Error!.Code}", "", "", "", ""];
        }

        var text = EstimateText.Of(measures.First(measure => measure.Name == row.Measure), estimate);
        string name = Labels.Flagged(row.Measure, estimate.Warnings);
        return [.. point, name, text.Value, text.Error, text.Nines, Labels.Of(estimate.Estimator), text.Interval];
    }

    /// <summary>The parameter with most values runs along the chart, and each setting of the others has a curve.</summary>
    private void Draw(Page page, Measure measure)
    {
        var rows = Rows.FindAll(row => row.Measure == measure.Name && row.Estimate is { Value: > 0 and < double.PositiveInfinity });
        if (rows.Count == 0)
        {
            return;
        }

        var (along, x) = variations.Index().Reverse().MaxBy(pair => pair.Item.Axis.Values.Count);
        var (unit, hours) = EstimateText.Unit(measure, rows.Select(row => row.Estimate!.Value).Order().ElementAt(rows.Count / 2));
        var across = new ChartAxis(x.Title, x.IsLogarithmic)
        {
            Ticks = x.Axis.Values is { Count: <= 8 } few && few.All(value => Numbers.Short(value / x.UnitSize).Length <= 6)
                ? [.. few.Select(value => value / x.UnitSize)]
                : null,
        };
        var charts = rows.GroupBy(row => Settings(row, along))
            .Select(curve =>
                new Curve(curve.Key, [.. curve.Select(row => (row.Values[along] / x.UnitSize, Mark.Of(row.Estimate!, hours)))]))
            .Chunk(Svg.Colours.Length)
            .ToList();
        bool isExact = rows.TrueForAll(row => row.Estimate!.Runs == 0);
        string caption = (isExact ? "Exact values" : "Each band is the interval, and may be thinner than its line")
            + (rows.Exists(row => row.Estimate!.Warnings.Count > 0) ? ". A hollow point has a warning" : "")
            + (rows.Count < Rows.Count(row => row.Measure == measure.Name) ? ". Points that are 0, infinite or missing are left out" : "")
            + (charts.Count > MostCharts ? ". Further curves are in the table only." : ".");
        foreach (var curves in charts.Take(MostCharts))
        {
            var up = new ChartAxis(Labels.InUnit(measure.Name, unit), true);
            page.Add(new CurveChart($"{measure.Name} against {x.Axis.Parameter}", across, up, curves)
            {
                Caption = caption,
                IsWide = measures.Length == 1 && charts.Count == 1,
            });
        }
    }
}
