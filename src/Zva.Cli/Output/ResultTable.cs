namespace Zva.Cli.Output;

/// <summary>The results of <c>zva run</c>, for people.</summary>
internal static class ResultTable
{
    public static void Write(Terminal terminal, Subject model, IReadOnlyList<Result> results)
    {
        terminal.Say(model.Title);
        terminal.Out.WriteLine();
        Of(results).Write(terminal);
        foreach (var (measure, estimate) in results.Where(result => result.Estimate.Warnings.Count + result.Estimate.Notes.Count > 0))
        {
            terminal.Out.WriteLine();
            foreach (string remark in estimate.Warnings.Select(warning => $"{warning}").Concat(estimate.Notes.Select(note => $"note: {note}")))
            {
                terminal.Say($"{measure.Name}: {remark}");
            }
        }
    }

    public static TextTable Of(IReadOnlyList<Result> results)
    {
        var table = new TextTable("Measure", "Value", IntervalHeading(results), "Error", "Nines", "Estimator", "Runs", "Time")
        {
            RightAligned = ["Nines", "Runs", "Time"],
            Spare = ["Time", "Runs"],
        };
        foreach (var (measure, estimate) in results)
        {
            var text = EstimateText.Of(measure, estimate);
            string name = Labels.Flagged(measure.Name, estimate.Warnings);
            string runs = estimate.Runs > 0 ? Numbers.Count(estimate.Runs) : "";
            table.Add(
                name,
                text.Value,
                text.Interval,
                text.Error,
                text.Nines,
                Labels.Of(estimate.Estimator),
                runs,
                Numbers.Seconds(estimate.Seconds));
        }

        return table;
    }

    private static string IntervalHeading(IReadOnlyList<Result> results)
    {
        string[] levels = [.. results.Where(result => result.Estimate.Confidence < 1)
            .Select(result => Numbers.Plain(100 * result.Estimate.Confidence)).Distinct()];
        return levels.Length == 0 ? "Interval" : $"{string.Join("%, ", levels)}% interval";
    }
}
