using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Reports;

namespace Zva.Cli.Commands;

/// <summary><c>zva run</c></summary>
internal sealed class RunCommand : ZvaCommand
{
    private readonly RunFlags flags;
    private readonly ReportFlag report;

    public RunCommand(Terminal terminal)
        : base(
            terminal,
            "run",
            "Estimate a model's measures.",
            "zva run raid6.zva",
            "zva run raid6.zva --measure Loss --set rebuild='2 days' --precision 0.1%",
            "zva run raid6.zva --measure 'unreliability(10 years)' --measure frequency",
            "zva run raid6.zva --estimator 'bfb(bias = 0.3)' --runs 1e6 --json") => (flags, report) = (new(this, new()), new(this));

    protected override int Execute(ParseResult arguments)
    {
        var request = flags.Read(arguments, Terminal);
        var save = report.Read(arguments, request);
        var interruption = Terminal.CatchInterrupt();
        var results = new List<Result>();
        var histories = new List<History>();
        var failures = new List<(string Measure, ModelException Error)>();
        bool isComplete = true;
        foreach (var measure in request.Measures)
        {
            if (interruption.IsCancellationRequested && results.Count > 0)
            {
                Notices.Write(Terminal.Error, Errors.Skipped(measure.Name));
                isComplete = false;
                continue;
            }

            try
            {
                using var progress = new ProgressBar(Terminal, measure.Name, measure);
                var history = new History(progress);
                bool isWatched = Terminal.IsInteractive || save is not null;
                results.Add(new(measure, measure.Estimate(request.Options, isWatched ? history : null, interruption)));
                histories.Add(history);
            }
            catch (ModelException exception)
            {
                Report(request, measure, exception, failures);
            }
        }

        if (results.Count > 0)
        {
            Print(request, results);
            save?.Invoke(RunPage.Of(results, histories, failures, request.Flags, interruption));
        }

        return ExitCode.Of(failures.Count > 0, !isComplete || results.Exists(result => result.Estimate.Warnings.Count > 0));
    }

    private void Print(Request request, List<Result> results)
    {
        if (request.Json)
        {
            Json.Write(
                Terminal.Out, request.Subject, json => json.WriteObjects("results", results, result => json.WriteEstimate(result.Estimate)));
        }
        else
        {
            ResultTable.Write(Terminal, request.Subject, results);
        }
    }

    /// <summary>Prints a measure's error. One fault in the model stops several measures, and is shown in full once.</summary>
    private void Report(Request request, Measure measure, ModelException exception, List<(string Measure, ModelException Error)> failures)
    {
        var problem = request.File.Describe(exception, request.MeasureNames.Count > 1 ? measure.Name : null);
        string? same = failures.Find(earlier => earlier.Error.Message == exception.Message).Measure;
        Notices.Write(
            Terminal.Error, same is null ? problem : problem with { Message = $"{measure.Name} fails as {same} does.", Text = "" });
        failures.Add((measure.Name, exception));
    }
}
