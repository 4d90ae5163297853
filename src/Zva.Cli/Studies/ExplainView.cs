using System.Text.Json;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>An explanation, in each form that the command prints.</summary>
internal sealed class ExplainView(Measure measure, Explanation explanation) : IStudyView
{
    public static readonly string[] CsvHeadings = ["measure", "kind", "name", "value", "low", "high", "warnings"];

    private const int MostShown = 12;
    private const int WidestName = 90;

    private readonly Estimate estimate = explanation.Estimate;

    public IEnumerable<Warning> Warnings => estimate.Warnings;

    public void Describe(Page page, History history)
    {
        page.Heading($"{measure.Name} explained");
        page.Table(ResultTable.Of([new(measure, estimate)]));
        page.Remarks(measure.Name, estimate);
        Figure[] shares = explanation is { Shares: [_], Importances: [_, ..] } ? [] : Shown(explanation.GroupedShares);
        string share = measure.Kind switch
        {
            MeasureKind.Unavailability or MeasureKind.Downtime or MeasureKind.IntervalUnavailability => "Share of time down",
            MeasureKind.Average or MeasureKind.AccumulatedWithin or MeasureKind.ProbabilityAt => "Share of the value",
            MeasureKind.Frequency => "Share of outages, by their last cause",
            _ => "Share of failures",
        };
        Tabulate(page, "Failure mode", share, shares, 100, "%");
        if (shares.Length > 0 && explanation.GroupedShares.Count - shares.Length is > 0 and int rest)
        {
            double together = explanation.GroupedShares.Skip(shares.Length).Sum(figure => figure.Value);
            page.Text($"{rest} more modes share {Numbers.Percent(together)}. --json and --csv list them all.");
        }

        DescribeImportances(page);
        DescribeSequences(page);
        Tabulate(page, "Parameter", "Elasticity", explanation.Elasticities, 1, "");
        if (explanation.Elasticities.Count > 0)
        {
            page.Text($"An elasticity of 2 means that {measure.Name} rises by 2% when the parameter rises by 1%.");
        }

        if (explanation.LeadingTerm is { } term)
        {
            page.Text(Describe(term));
        }

        page.Notes(measure.Name, explanation.Notes);
        Draw(page, "Failure modes", $"{share.ToLowerInvariant()} (%)", shares.Length > 1 ? shares : [], 100);
        Figure[] components = Array.ConvertAll(Shown(explanation.Importances), each => each.FussellVesely);
        Draw(page, "Components", "Fussell-Vesely importance (%)", components, 100);
        Draw(page, "Elasticities", $"change in {measure.Name} (%) when the parameter rises by 1%", explanation.Elasticities, 1);
        history.Draw(page, $"How {measure.Name} converged", measure, estimate);
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteEstimate(estimate, explanation.Notes);
        json.WriteObjects("shares", explanation.Shares, share => json.WriteFigure("mode", share.Name, share));
        json.WriteObjects("groupedShares", explanation.GroupedShares, share => json.WriteFigure("mode", share.Name, share));
        json.WriteObjects("importances", explanation.Importances, importance =>
        {
            json.WriteString("component", importance.Name);
            json.WriteNumber("units", importance.Units);
            foreach (var (kind, figure) in Figures(importance))
            {
                json.WriteInterval(kind, figure);
            }
        });
        json.WriteObjects("sequences", explanation.Sequences, sequence =>
        {
            json.WriteTexts("events", sequence.Events);
            json.WriteReal("probability", sequence.Probability);
            json.WriteReal("share", sequence.Share ?? double.NaN);
        });
        json.WriteObjects(
            "elasticities", explanation.Elasticities, elasticity => json.WriteFigure("parameter", elasticity.Name, elasticity));
        if (explanation.LeadingTerm is not { Coefficient: var coefficient, Order: var order })
        {
            json.WriteNull("leadingTerm");
            return;
        }

        json.WriteStartObject("leadingTerm");
        json.WriteReal("order", order);
        json.WriteStartObject("coefficient");
        json.WriteFigure("parameter", coefficient.Name, coefficient);
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public IEnumerable<object?[]> CsvRows()
    {
        object?[] Row(string kind, Figure figure) => [measure.Name, kind, figure.Name, figure.Value, figure.Low, figure.High, null];
        object?[] Plain(string kind, string name, double value) => [measure.Name, kind, name, value, null, null, null];
        return
        [
            [measure.Name, "value", estimate.Estimator, estimate.Value, estimate.Low, estimate.High, Csv.Codes(estimate.Warnings)],
            .. explanation.Shares.Select(share => Row("share", share)),
            .. explanation.Sequences.Select(sequence => Plain("sequence", Chain(sequence), sequence.Probability)),
            .. explanation.Sequences.Where(set => set.Share is not null)
                .Select(set => Plain("sequenceShare", Chain(set), set.Share!.Value)),
            .. explanation.Importances.SelectMany(Figures).Select(each => Row(each.Kind, each.Figure)),
            .. explanation.Elasticities.Select(elasticity => Row("elasticity", elasticity)),
            .. explanation.LeadingTerm is { } term
                ? [Row("coefficient", term.Coefficient), Plain("order", term.Coefficient.Name, term.Order)]
                : Array.Empty<object?[]>(),
        ];
    }

    private static T[] Shown<T>(IReadOnlyList<T> all) => [.. all.Take(all.Count > MostShown + 2 ? MostShown : all.Count)];

    private static (string Kind, Figure Figure)[] Figures(Importance importance) =>
    [
        ("fussellVesely", importance.FussellVesely),
        ("birnbaum", importance.Birnbaum),
        ("riskAchievementWorth", importance.RiskAchievementWorth),
        ("riskReductionWorth", importance.RiskReductionWorth),
    ];

    /// <summary>A figure to the digits that its interval supports, and that interval unless it is below the last digit.</summary>
    private static (string Value, string Interval) Rounded(Figure figure, double factor, string unit)
    {
        int digits = Math.Min(4, Numbers.SupportedDigits(factor * figure.Value, factor * figure.Low, factor * figure.High));
        string Text(double number) => Numbers.Significant(factor * number, digits);
        var (low, high) = (Text(figure.Low), Text(figure.High));
        return (Text(figure.Value) + unit, low == high ? "" : $"[{low}{unit}, {high}{unit}]");
    }

    private static void Tabulate(Page page, string subject, string heading, IReadOnlyList<Figure> figures, double factor, string unit)
    {
        var table = new TextTable(subject, heading, "Interval") { RightAligned = [heading] };
        foreach (var figure in figures)
        {
            var (value, interval) = Rounded(figure, factor, unit);
            table.Add(Words.Shorten(figure.Name, WidestName), figure is { Value: 0, Low: 0, High: > 0 } ? "not seen" : value, interval);
        }

        if (figures.Count > 0)
        {
            page.Table(table);
        }
    }

    private static void Draw(Page page, string title, string axis, IReadOnlyList<Figure> figures, double factor)
    {
        if (figures.Any(figure => double.IsFinite(figure.Value)))
        {
            page.Add(new BarChart(title, new(axis),
                [.. figures.Select(figure => (figure.Name, new Mark(factor * figure.Value, factor * figure.Low, factor * figure.High)))])
            {
                Caption = "The black lines are the intervals, where they are wide enough to see.",
                IsWide = figures.Any(figure => figure.Name.Length > BarChart.LongestNarrowName),
            });
        }
    }

    private void DescribeImportances(Page page)
    {
        // A difference that is lost in rounding shows as its bound.
        static string Text(Figure figure, double factor = 1, string unit = "") => figure.Low < 0 && figure.High > 0
            ? $"within ±{Numbers.Significant(factor * Math.Max(-figure.Low, figure.High), 1)}{unit}"
            : double.IsPositiveInfinity(figure.Value) ? "∞" : Rounded(figure, factor, unit).Value;
        string[] headings = ["Units", "Fussell-Vesely", "Birnbaum", "RAW", "RRW"];
        var (table, shown) = (new TextTable(["Component", .. headings]) { RightAligned = [.. headings] }, Shown(explanation.Importances));
        foreach (var each in shown)
        {
            string units = shown.Any(other => other.Units > 1) ? Numbers.Count(each.Units) : "";
            string[] figures = [Text(each.FussellVesely, 100, "%"), .. Figures(each)[1..].Select(other => Text(other.Figure))];
            table.Add([Words.Shorten(each.Name, WidestName), units, .. figures]);
        }

        if (shown.Length > 0)
        {
            int rest = explanation.Importances.Count - shown.Length;
            page.Table(table);
            page.Text($"If one unit never failed, {measure.Name} would fall by its Fussell-Vesely share, or RRW times. "
                + "While it is failed, that is RAW times as high."
                + (rest > 0 ? $" --json and --csv list {Numbers.Count(rest)} more." : ""));
        }
    }

    private void DescribeSequences(Page page)
    {
        string heading = measure.Kind != MeasureKind.StaticUnreliability ? "Likeliest failure sequences, as the very first events"
            : explanation.Importances.Count > 0 ? "Likeliest minimal cut sets"
            : "Likeliest failed units";
        var table = new TextTable("Probability", "Share", heading) { RightAligned = ["Share"] };
        foreach (var sequence in explanation.Sequences)
        {
            string share = sequence.Share is { } part ? $"{Numbers.Significant(100 * part, 3)}%" : "";
            table.Add(
                Numbers.Significant(sequence.Probability, 3), share, sequence.Events is [] ? "none" : Words.Shorten(Chain(sequence), 400));
        }

        if (explanation.Sequences.Count > 0)
        {
            page.Table(table);
        }
    }

    /// <summary>The events in order, with a count in place of repeats.</summary>
    private string Chain(FailureSequence sequence)
    {
        var runs = new List<(string Event, int Count)>();
        foreach (string name in sequence.Events)
        {
            if (runs.Count > 0 && runs[^1].Event == name)
            {
                runs[^1] = (name, runs[^1].Count + 1);
            }
            else
            {
                runs.Add((name, 1));
            }
        }

        string separator = measure.Kind == MeasureKind.StaticUnreliability ? ", " : " → ";
        return string.Join(separator, runs.Select(run => run.Count > 1 ? $"{run.Event} ×{run.Count}" : run.Event));
    }

    private string Describe(LeadingTerm term)
    {
        string name = term.Coefficient.Name, unit = $" {EstimateText.Unit(measure, 2).Name}".TrimEnd();
        double rarity = measure.Model.Parameters.First(parameter => parameter.Name == name).Value;
        double ratio = Math.Exp(Math.Log(term.Coefficient.Value) + (term.Order * Math.Log(rarity)) - Math.Log(estimate.Value));
        var (value, interval) = Rounded(term.Coefficient, 1, "");
        string here = $" At {name} = {Numbers.Plain(rarity)} that is {Numbers.Significant(ratio, 3)} times the value.";
        return $"Leading term: {measure.Name} ≈ {value} · {name}^{Numbers.Short(term.Order)}{unit} as {name} tends to 0"
            + (interval == "" ? "." : $", with the coefficient in {interval}.")
            + (double.IsFinite(ratio) ? here : "");
    }
}
