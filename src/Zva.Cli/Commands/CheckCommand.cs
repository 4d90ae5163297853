using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary><c>zva check</c></summary>
internal sealed class CheckCommand : ZvaCommand
{
    private readonly Argument<string[]> files = new("FILE") { Description = "The models.", Arity = ArgumentArity.OneOrMore };
    private readonly ModelFlags flags;

    public CheckCommand(Terminal terminal)
        : base(terminal, "check", "Report the errors and warnings in models, without running them.", "zva check models/*.zva")
    {
        Add(files);
        flags = new(this);
    }

    protected override int Execute(ParseResult arguments)
    {
        int exitCode = ExitCode.Success;
        foreach (string path in arguments.GetRequiredValue(files))
        {
            try
            {
                var model = flags.Open(arguments, Terminal, path).Check();
                string variables = Counted(model.Variables, "variable");
                string transitions = model.IsStatic ? "static" : Counted(model.Transitions, "transition");
                Terminal.Out.WriteLine(
                    $"{path}: {model.Name} is valid ({variables}, {transitions}, {Counted(model.Measures.Count, "measure")})");
            }
            catch (CommandException failure)
            {
                Notices.Write(Terminal.Error, failure.Notices);
                exitCode = ExitCode.Error;
            }
        }

        return exitCode;
    }

    private static string Counted(int count, string noun) => $"{Numbers.Count(count)} {noun}{(count == 1 ? "" : "s")}";
}
