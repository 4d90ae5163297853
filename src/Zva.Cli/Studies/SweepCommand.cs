using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Reports;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary><c>zva sweep</c></summary>
internal sealed class SweepCommand : StudyCommand
{
    private readonly Option<string[]> vary = new("--vary")
    {
        HelpName = "NAME=VALUES",
        Description =
            "A parameter's values: a list 3,6,12, a range 1..4:7 of seven points, or 1e-6..1e-2:5:log. May be repeated, for a grid.",
        Required = true,
    };

    public SweepCommand(Terminal terminal)
        : base(
            terminal,
            "sweep",
            "Estimate a model's measures over a grid of parameters.",
            manyEstimators: false,
            "zva sweep raid6.zva --vary disks=6,12,24 --vary afr=0.5%..4%:8 --report sweep.html",
            "zva sweep raid6.zva --measure Loss --vary 'rebuild=2 hours..1 week:6:log' --csv") => Add(vary);

    protected override int Conduct(ParseResult arguments, Request request, Format format, Page page)
    {
        var variations = Read(arguments.GetRequiredValue(vary), request.Model);
        var view = new SweepView([.. request.Measures], variations);
        var rows = Watch(Start(request, variations), request, view);
        if (format == Format.Json)
        {
            Json.Stream(Terminal.Out, request.Model, (json, flush) => view.WriteJson(json, rows, flush));
        }
        else if (format == Format.Csv)
        {
            view.WriteCsv(Terminal, rows);
        }
        else
        {
            Terminal.Out.WriteLine(request.Model.Name);
            Terminal.Out.WriteLine();
            view.WriteTable(Terminal.Out, rows);
        }

        view.Describe(page);
        if (format == Format.Table)
        {
            page.Print(Terminal.Out);
        }

        if (view.Rows.Count < view.Count)
        {
            Notices.Write(Terminal.Error, Errors.Skipped(
                $"The rest of the sweep, {Numbers.Count(view.Count - view.Rows.Count)} of {Numbers.Count(view.Count)} rows,"));
        }

        int exitCode = ExitCode.Of(view.Rows.Select(row => row.Estimate).OfType<Estimate>(), view.Rows.Any(row => row.Error is not null));
        return exitCode == ExitCode.Success && view.Rows.Count < view.Count ? ExitCode.Doubtful : exitCode;
    }

    private Variation[] Read(string[] texts, IModel model)
    {
        var variations = new List<Variation>();
        foreach (string text in texts)
        {
            var (parameter, values) = FlagValues.Assignment(vary.Name, text, model);
            variations.Add(variations.Exists(earlier => earlier.Axis.Parameter == parameter.Name)
                ? throw Errors.BadValue(vary.Name, text, $"it was already given '{parameter.Name}'")
                : Variation.Parse(vary.Name, parameter, values));
        }

        return [.. variations];
    }

    private IEnumerable<SweepRow> Start(Request request, Variation[] variations)
    {
        try
        {
            return Study.SweepWith(
                [.. request.Measures],
                [.. variations.Select(variation => variation.Axis)],
                model => request.OptionsFor(model, request.Estimators.Count == 0 ? null : request.Estimators[0]),
                Terminal.CatchInterrupt());
        }
        catch (ArgumentException error)
        {
            throw Errors.BadUsage(error.Message.Split(" (Parameter")[0], "zva sweep --help");
        }
    }

    /// <summary>Passes the rows on as they finish, with a bar while each is estimated. One fault is shown in full only once.</summary>
    private IEnumerable<SweepRow> Watch(IEnumerable<SweepRow> source, Request request, SweepView view)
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
                var notice = request.File.Describe(error, view.Label(rows.Current));
                Notices.Write(Terminal.Error, faults.Add((error.Code, error.Line)) ? notice : notice with { Text = "" });
            }
        }
    }
}
