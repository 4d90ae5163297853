using System.CommandLine;
using Zva.Cli.Commands;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Reports;

namespace Zva.Cli.Studies;

/// <summary>A command that takes the flags of <c>zva run</c>, and prints a table, JSON or CSV.</summary>
internal abstract class StudyCommand : ZvaCommand
{
    private readonly Option<bool> csv = Flag.Csv();
    private readonly RunFlags flags;
    private readonly ReportFlag report;

    protected StudyCommand(Terminal terminal, string name, string description, RunStyle style, params string[] examples)
        : base(terminal, name, description, examples)
    {
        flags = new(this, style);
        Add(csv);
        report = new(this);
    }

    protected enum Format
    {
        Table,
        Json,
        Csv,
    }

    protected sealed override int Execute(ParseResult arguments)
    {
        var request = flags.Read(arguments, Terminal);
        var format = (request.Json, arguments.GetValue(csv)) switch
        {
            (true, true) =>
                throw Errors.BadUsage("--json and --csv both take the place of the table, so give one of them.", $"zva {Name} --help"),
            (true, _) => Format.Json,
            (_, true) => Format.Csv,
            _ => Format.Table,
        };
        var save = report.Read(arguments, request);
        var page = new Page();
        int exitCode = Conduct(arguments, request, format, page);
        save?.Invoke(page);
        return exitCode;
    }

    /// <summary>Checks the command's own flags, does the work, prints it, fills the page, and gives the <see cref="ExitCode"/>.</summary>
    protected abstract int Conduct(ParseResult arguments, Request request, Format format, Page page);
}
