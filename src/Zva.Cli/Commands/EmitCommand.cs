using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary><c>zva emit</c></summary>
internal sealed class EmitCommand : ZvaCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The model." };

    private readonly Option<bool> strict = ModelFile.NewStrictFlag();
    private readonly ImportFlags import;

    public EmitCommand(Terminal terminal)
        : base(terminal, "emit", "Print the C# that a model compiles to.", "zva emit raid6.zva > Raid6.g.cs")
    {
        Add(file);
        import = new(this);
        Add(strict);
    }

    protected override int Execute(ParseResult arguments)
    {
        var source = new ModelFile([arguments.GetRequiredValue(file)], Terminal, arguments.GetValue(strict), import.Read(arguments));
        Terminal.Out.Write(source.Check().ToCSharp());
        return ExitCode.Success;
    }
}
