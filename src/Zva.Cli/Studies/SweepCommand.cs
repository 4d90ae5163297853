using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary><c>zva sweep</c></summary>
internal sealed class SweepCommand : PointStudyCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        HelpName = "NAME=VALUES",
        Description =
            "A parameter's or a constant's values: a list 3,6,12, a range 1..4:7 of seven points, or 1e-6..1e-2:5:log. "
            + "May be repeated, for a grid.",
        Required = true,
    };

    public SweepCommand(Terminal terminal)
        : base(
            terminal,
            "sweep",
            "Estimate a model's measures over a grid of parameters.",
            new(),
            "zva sweep raid6.zva --vary disks=6,12,24 --vary afr=0.5%..4%:8 --report sweep.html",
            "zva sweep raid6.zva --measure Loss --vary 'rebuild=2 hours..1 week:6:log' --csv") => Add(vary);

    protected override int Conduct(ParseResult arguments, Request request, Format format, Page page)
    {
        var grid = new SweepGrid(arguments.GetRequiredValue(vary), request);
        var (count, outcomes) = Gather(arguments, request, grid.Count, grid.Estimate);
        var view = new SweepView([.. request.Measures], [.. grid.Variations], count);
        var names = request.MeasureNames;
        var rows = Watch(view, outcomes.Select((each, row) =>
            new PointRow(grid.Values(each.Point), names[row % names.Count], each.Outcome.Estimate, each.Outcome.Error)));
        if (format == Format.Json)
        {
            Json.Stream(Terminal.Out, request.Subject, (json, flush) => view.WriteJson(json, rows, flush));
        }
        else if (format == Format.Csv)
        {
            view.WriteCsv(Terminal, rows);
        }
        else
        {
            Terminal.Out.WriteLine(request.Model.Name);
            Terminal.Out.WriteLine();
            view.WriteTable(Terminal, rows);
        }

        view.Describe(page);
        if (format == Format.Table)
        {
            page.Print(Terminal);
        }

        if (view.Rows.Count < view.Count)
        {
            Notices.Write(Terminal.Error, Errors.Skipped(
                $"The rest of the sweep, {Numbers.Count(view.Count - view.Rows.Count)} of {Numbers.Count(view.Count)} rows,"));
        }

        bool isDoubtful = view.Rows.Count < view.Count || view.Rows.Exists(row => row.Estimate?.Warnings.Count > 0);
        return ExitCode.Of(view.Rows.Exists(row => row.Error is not null), isDoubtful);
    }

    /// <summary>Passes the rows on as they finish, with a bar while each is estimated. One fault is shown in full only once.</summary>
    private IEnumerable<PointRow> Watch(SweepView view, IEnumerable<PointRow> source)
    {
        var faults = new HashSet<(string, int)>();
        using var rows = source.GetEnumerator();
        bool Next()
        {
            using var bar = new ProgressBar(Terminal, "Sweep");
            bar.Report((double)view.Rows.Count / view.Count, $"row {view.Rows.Count + 1} of {view.Count}");
            return rows.MoveNext();
        }

        while (Next())
        {
            view.Rows.Add(rows.Current);
            yield return rows.Current;
            if (rows.Current.Error is { } error)
            {
                var notice = error.While(view.Label(rows.Current));
                Notices.Write(Terminal.Error, faults.Add((error.Code, error.Line)) ? notice : notice with { Text = "" });
            }
        }
    }
}
