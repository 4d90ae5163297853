using System.CommandLine;
using System.Text.Json;
using Zva.Cli.Commands;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Reports;

namespace Zva.Cli.Studies;

/// <summary>The result of a study of one measure, in each form that the command prints.</summary>
internal interface IStudyView
{
    /// <summary>Every warning that the result carries.</summary>
    IEnumerable<Warning> Warnings { get; }

    /// <summary>The errors of the parts that failed, each with what was being estimated.</summary>
    IEnumerable<(string Subject, ModelException Error)> Failures => [];

    void Describe(Page page, History history);

    /// <summary>Writes members into the current object.</summary>
    void Write(Utf8JsonWriter json);

    IEnumerable<object?[]> CsvRows();
}

/// <summary>
/// A command that studies one measure after another. Each result is printed when it is ready, and an error loses no other.
/// </summary>
internal abstract class MeasureStudyCommand(
    Terminal terminal, string name, string description, RunStyle style, params string[] examples)
    : StudyCommand(terminal, name, description, style, examples)
{
    /// <summary>One study, not yet begun.</summary>
    protected sealed record Work(Measure Measure, Func<History, CancellationToken, IStudyView> Run);

    protected abstract IEnumerable<string> CsvHeadings { get; }

    /// <summary>Checks the command's own flags, and lists the studies to make.</summary>
    protected abstract IReadOnlyList<Work> Plan(ParseResult arguments, Request request);

    protected sealed override int Conduct(ParseResult arguments, Request request, Format format, Page page)
    {
        var plan = Plan(arguments, request);
        var interruption = Terminal.CatchInterrupt();
        var views = new List<IStudyView>();
        bool anyFailed = false;
        void Fail(string subject, ModelException error)
        {
            Notices.Write(Terminal.Error, request.File.Describe(error, subject));
            page.Failure(subject, Notice.Of(error));
            anyFailed = true;
        }

        WriteOpening(request, format);
        foreach (var (measure, run) in plan)
        {
            if (interruption.IsCancellationRequested && views.Count > 0)
            {
                Notices.Write(Terminal.Error, Errors.Skipped(measure.Name));
                continue;
            }

            try
            {
                views.Add(Make(measure, history => run(history, interruption), page));
                views[^1].Failures.ToList().ForEach(failure => Fail(failure.Subject, failure.Error));
                Write(views[^1], measure, format, page);
            }
            catch (ModelException error)
            {
                Fail(measure.Name, error);
            }
        }

        if (format == Format.Json && views.Count > 0)
        {
            Json.Write(Terminal.Out, request.Subject, json => json.WriteObjects("results", views, view => view.Write(json)));
        }

        return ExitCode.Of(anyFailed, interruption.IsCancellationRequested || views.Exists(view => view.Warnings.Any()));
    }

    private IStudyView Make(Measure measure, Func<History, IStudyView> run, Page page)
    {
        using var bar = new ProgressBar(Terminal, measure.Name);
        var history = new History(bar);
        var view = run(history);
        view.Describe(page, history);
        return view;
    }

    private void WriteOpening(Request request, Format format)
    {
        if (format == Format.Csv)
        {
            Csv.WriteRow(Terminal.Out, CsvHeadings);
        }
        else if (format == Format.Table)
        {
            Terminal.Say(request.Subject.Title);
        }
    }

    private void Write(IStudyView view, Measure measure, Format format, Page page)
    {
        if (format == Format.Csv)
        {
            Csv.WriteRows(Terminal.Out, view.CsvRows());
            Notices.Write(Terminal.Error, view.Warnings.Distinct().Select(warning => Notice.Of(warning, measure.Name)));
        }
        else if (format == Format.Table)
        {
            page.Print(Terminal);
        }
    }
}
