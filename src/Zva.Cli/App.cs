using System.CommandLine;
using Zva.Cli.Commands;
using Zva.Cli.Output;
using Zva.Cli.Studies;

namespace Zva.Cli;

/// <summary>The command line as a whole: reads it, and hands it to one command.</summary>
internal static class App
{
    public static int Run(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Estimates how likely a redundant system is to fail, from a .zva model.")
        {
            new RunCommand(terminal),
            new SweepCommand(terminal),
            new UncertaintyCommand(terminal),
            new MergeCommand(terminal),
            new CompareCommand(terminal),
            new RobustnessCommand(terminal),
            new ExplainCommand(terminal),
            new CheckCommand(terminal),
            new NewCommand(terminal),
            new ImportCommand(terminal),
            new EmitCommand(terminal),
            new ExportCommand(terminal),
        };
        root.Directives.Clear();
        ExampleHelp.Install(root, "zva new Storage", "zva run Storage.zva");

        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
        if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction)
        {
            Notices.Write(terminal.Error, Usage.Explain(parsed));
            return ExitCode.Error;
        }

        return parsed.Invoke(new() { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }
}
