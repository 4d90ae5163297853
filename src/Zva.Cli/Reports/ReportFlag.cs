using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Reports;

/// <summary><c>--report</c>, which <c>zva run</c> and every study take.</summary>
internal sealed class ReportFlag
{
    private readonly Option<string> path = Flag.Report();

    public ReportFlag(Command command) => command.Add(path);

    /// <summary>Checks the path before any work, and gives the way to save a page there. It is null without the flag.</summary>
    /// <exception cref="CommandException">The path cannot be written, or is the model's.</exception>
    public Action<Page>? Read(ParseResult arguments, Request request)
    {
        if (arguments.GetValue(path) is not { } target)
        {
            return null;
        }

        AtomicFile.RequireWritable(target, path.Name, [request.File.Source.Path]);
        string[] words = [.. arguments.Tokens.Select(token => token.Value)];
        return page => AtomicFile.Write(target, HtmlReport.Write(page, request, words));
    }
}
