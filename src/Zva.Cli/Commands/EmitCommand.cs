using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary><c>zva emit</c></summary>
internal sealed class EmitCommand : ZvaCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The model." };
    private readonly ModelFlags flags;

    public EmitCommand(Terminal terminal)
        : base(terminal, "emit", "Print the C# that a model compiles to.", "zva emit raid6.zva > Raid6.g.cs")
    {
        Add(file);
        flags = new(this);
    }

    protected override int Execute(ParseResult arguments)
    {
        Terminal.Out.Write(flags.Open(arguments, Terminal, arguments.GetRequiredValue(file)).Check().ToCSharp());
        return ExitCode.Success;
    }
}
