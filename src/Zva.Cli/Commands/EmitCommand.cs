using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary><c>zva emit</c></summary>
internal sealed class EmitCommand : ZvaCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The model." };

    public EmitCommand(Terminal terminal)
        : base(terminal, "emit", "Print the C# that a model compiles to.", "zva emit raid6.zva > Raid6.g.cs") => Add(file);

    protected override int Execute(ParseResult arguments)
    {
        Terminal.Out.Write(ModelFile.Read(arguments.GetRequiredValue(file)).CheckAloud(Terminal).ToCSharp());
        return ExitCode.Success;
    }
}
