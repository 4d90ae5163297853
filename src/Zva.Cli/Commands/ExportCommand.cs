using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Commands;

/// <summary><c>zva export</c></summary>
internal sealed class ExportCommand : ZvaCommand
{
    private readonly Argument<string> file = new("FILE") { Description = "The model." };
    private readonly Option<string> to = new("--to") { HelpName = "jani|prism", Description = "The format.", Required = true };
    private readonly Option<string[]> measures = Flag.Measure(), settings = Flag.Set();
    private readonly Option<string> output = Flag.Output("PATH");
    private readonly Option<string> properties = Flag.One("--properties", "PATH", "Write PRISM's properties file here.");
    private readonly ModelFlags flags;

    public ExportCommand(Terminal terminal)
        : base(
            terminal,
            "export",
            "Write a model for a model checker such as PRISM, Storm, Modest or DFTRES.",
            "zva export raid6.zva --to jani --set disks=16 -o raid6.jani",
            "zva export raid6.zva --to prism -o raid6.prism --properties raid6.props")
    {
        Add(file);
        this.AddAll(to, measures, settings, output, properties);
        flags = new(this);
    }

    protected override int Execute(ParseResult arguments)
    {
        string word = arguments.GetRequiredValue(to), path = arguments.GetRequiredValue(file);
        var format = word.ToUpperInvariant() switch
        {
            "JANI" => ExportFormat.Jani,
            "PRISM" => ExportFormat.Prism,
            _ => throw Errors.BadValue(to.Name, word, "it takes jani or prism"),
        };
        var (modelPath, propertiesPath) = (arguments.GetValue(output), arguments.GetValue(properties));
        if (propertiesPath is not null && format == ExportFormat.Jani)
        {
            throw Errors.BadValue(properties.Name, propertiesPath, "a JANI file holds its own properties");
        }

        var source = flags.Open(arguments, Terminal, path);
        AtomicFile.RequireWritable(modelPath, output.Name, [path]);
        AtomicFile.RequireWritable(propertiesPath, properties.Name, [path, modelPath]);

        string[] asked = arguments.GetValue(measures) ?? [];
        source.Add(arguments.GetValue(settings) ?? [], asked);
        var model = source.Check();
        var result = source.Explaining(() => model.Export(format, measures: FlagValues.Measures(asked, model.Measures)));
        Deliver(result.Model, modelPath);
        if (propertiesPath is not null)
        {
            AtomicFile.Write(propertiesPath, result.Properties!);
        }

        return ExitCode.Success;
    }
}
