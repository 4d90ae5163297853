using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary><c>zva import</c></summary>
internal sealed class ImportCommand : ZvaCommand
{
    private readonly Argument<string[]> files =
        new("FILE") { Description = "The files of one fault tree.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> output = Flag.Output("MODEL.zva");
    private readonly ModelFlags flags;

    public ImportCommand(Terminal terminal)
        : base(
            terminal,
            "import",
            "Write a model from a fault tree in the Open-PSA or the Galileo format.",
            "zva import plant.xml events.xml --top LossOfCooling -o plant.zva",
            "zva import pumps.dft --dialect dftcalc")
    {
        Add(files);
        Add(output);
        flags = new(this);
    }

    protected override int Execute(ParseResult arguments)
    {
        string[] paths = arguments.GetRequiredValue(files);
        string? target = arguments.GetValue(output);
        var tree = flags.Import(arguments, Terminal, paths);
        AtomicFile.RequireWritable(target, output.Name, paths);
        tree.Check();
        Deliver(tree.Source.Text, target);
        return ExitCode.Success;
    }
}
