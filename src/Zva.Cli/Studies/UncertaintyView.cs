using System.Text.Json;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>The spread of one measure, in each form that the command prints.</summary>
internal sealed class UncertaintyView(Measure measure, Uncertainty found, double? limit, double confidence)
{
    public static readonly object?[] CsvHeadings = ["measure", "kind", "name", "value", "low", "high", "warnings"];

    private const int MostShares = 12, MostPoints = 200;

    public Uncertainty Found => found;

    private Figure[] Statistics => [found.Mean, found.P5, found.Median, found.P95];

    private IEnumerable<Figure> All => Statistics.Append(found.Exceedance).OfType<Figure>();

    public void Write(Utf8JsonWriter json)
    {
        json.WriteString("measure", found.Measure);
        foreach (var figure in All)
        {
            json.WriteInterval(figure.Name, figure);
        }

        json.WriteReal("limit", limit ?? double.NaN);
        json.WriteReal("confidence", confidence);
        json.WriteNumber("draws", found.Values.Count);
        json.WriteNumber("doubtful", found.Doubtful);
        json.WriteObjects("shares", found.Shares, share => json.WriteFigure("parameter", share.Name, share));
        json.WriteWarnings(found.Warnings);
    }

    public IEnumerable<object?[]> CsvRows()
    {
        object?[] Row(string kind, Figure figure) =>
            [found.Measure, kind, figure.Name, figure.Value, figure.Low, figure.High, Csv.Codes(found.Warnings)];
        return [.. All.Select(figure => Row("statistic", figure)), .. found.Shares.Select(figure => Row("share", figure))];
    }

    public void Describe(Page page)
    {
        var (unit, hours) = EstimateText.Unit(measure, found.Median.Value);
        string interval = $"{Numbers.Plain(100 * confidence)}% interval";
        static string[] Percentages(string name, Figure figure) =>
            [name, Numbers.Percent(figure.Value), $"[{Numbers.Percent(figure.Low)}, {Numbers.Percent(figure.High)}]"];
        string Shown(double value) => Numbers.Significant(value / hours, 3);
        var table = new TextTable("Statistic", "Value", interval);
        foreach (var (name, figure) in ((string[])["Mean", "5th percentile", "Median", "95th percentile"]).Zip(Statistics))
        {
            table.Add(name, $"{Shown(figure.Value)} {unit}".TrimEnd(), $"[{Shown(figure.Low)}, {Shown(figure.High)}]");
        }

        if (found.Exceedance is { } chance)
        {
            table.Add(Percentages($"Chance above {Numbers.Short(limit!.Value / hours)} {unit}".TrimEnd(), chance));
        }

        page.Heading($"{Labels.Flagged(found.Measure, found.Warnings)}, over {Numbers.Count(found.Values.Count)} draws");
        page.Table(table);
        if (found.Shares.Count > 0)
        {
            var shares = new TextTable("Parameter", "Share of the spread", interval);
            found.Shares.Take(MostShares).ToList().ForEach(share => shares.Add(Percentages(share.Name, share)));
            page.Table(shares);
            Draw(page, Labels.InUnit(found.Measure, unit), hours);
        }

        page.Warnings(found.Measure, found.Warnings);
    }

    private void Draw(Page page, string title, double hours)
    {
        int count = found.Values.Count, step = Math.Max(1, count / MostPoints);
        var points = found.Values.Index().Where(each => each.Index % step == 0 && double.IsFinite(each.Item))
            .Select(each => (each.Item / hours, Mark.At(100 * (each.Index + 0.5) / count, false)));
        bool isWide = found.Values[0] > 0 && found.Values[^1] > 5 * found.Values[0];
        page.Add(new CurveChart($"The distribution of {found.Measure}", new(title, isWide), new("draws below (%)"), [new("", [.. points])]));
        page.Add(new BarChart($"What {found.Measure} spreads with", new("share of the spread (%)"),
            [.. found.Shares.Take(MostShares).Select(share => (share.Name, new Mark(100 * share.Value, 100 * share.Low, 100 * share.High)))])
        {
            Caption = "The share of the variance of the logarithm that knowing one parameter would remove.",
        });
    }
}
