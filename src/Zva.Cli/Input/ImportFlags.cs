using System.CommandLine;
using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Input;

/// <summary><c>--top</c> and <c>--dialect</c>, which say how to read a fault tree.</summary>
internal sealed class ImportFlags
{
    private readonly Option<string> top = new("--top") { HelpName = "GATE", Description = "The gate of a fault tree to take as its top." };

    private readonly Option<string> dialect =
        new("--dialect") { HelpName = "storm|dftcalc", Description = "Whose reading of a Galileo file to follow. The default is storm." };

    public ImportFlags(Command command) => Array.ForEach<Option>([top, dialect], command.Add);

    /// <summary>The options, or null if neither flag is given.</summary>
    /// <exception cref="CommandException">The dialect is unknown.</exception>
    public ImportOptions? Read(ParseResult arguments) => (arguments.GetValue(top), arguments.GetValue(dialect)) switch
    {
        (null, null) => null,
        var (gate, word) => new()
        {
            Top = gate,
            Dialect = word?.ToUpperInvariant() switch
            {
                null => null,
                "STORM" => GalileoDialect.Storm,
                "DFTCALC" => GalileoDialect.DftCalc,
                _ => throw Errors.BadValue(dialect.Name, word, "it takes storm or dftcalc"),
            },
        },
    };
}
