using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Commands;

/// <summary><c>zva import</c></summary>
internal sealed class ImportCommand : ZvaCommand
{
    private readonly Argument<string[]> files =
        new("FILE") { Description = "The files of one fault tree.", Arity = ArgumentArity.OneOrMore };

    private readonly Option<string> output =
        new("--output", "-o") { HelpName = "MODEL.zva", Description = "Write the model here, not to standard output." };

    private readonly Option<bool> strict = ModelFile.NewStrictFlag();
    private readonly ImportFlags import;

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
        import = new(this);
        Add(strict);
    }

    protected override int Execute(ParseResult arguments)
    {
        string[] paths = arguments.GetRequiredValue(files);
        string? target = arguments.GetValue(output);
        var tree = new ModelFile(paths, Terminal, arguments.GetValue(strict), import.Read(arguments) ?? new());
        AtomicFile.RequireWritable(target, output.Name, paths);
        tree.Check();
        if (target is null)
        {
            Terminal.Out.Write(tree.Source.Text);
        }
        else
        {
            AtomicFile.Write(target, tree.Source.Text);
        }

        return ExitCode.Success;
    }
}
