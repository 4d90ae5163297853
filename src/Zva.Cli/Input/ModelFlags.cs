using System.CommandLine;
using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Input;

/// <summary><c>--strict</c>, <c>--top</c> and <c>--dialect</c>, which say how to read a model or a fault tree.</summary>
internal sealed class ModelFlags
{
    private readonly Option<bool> strict = Flag.Switch("--strict", "Make a warning about the model or the flags an error.");
    private readonly Option<string> top = Flag.One("--top", "GATE", "The gate of a fault tree to take as its top.");
    private readonly Option<string> dialect =
        Flag.One("--dialect", "storm|dftcalc", "Whose reading of a Galileo file to follow. The default is storm.");

    public ModelFlags(Command command) => command.AddAll(strict, top, dialect);

    /// <summary>Reads a model or a fault tree. With <c>--top</c> or <c>--dialect</c> it must be a tree.</summary>
    /// <exception cref="CommandException">A flag or the file is at fault.</exception>
    public ModelFile Open(ParseResult arguments, Terminal terminal, string path) =>
        arguments.GetValue(top) is null && arguments.GetValue(dialect) is null
            ? new([path], terminal, arguments.GetValue(strict), null)
            : Import(arguments, terminal, path);

    /// <summary>Reads the files of one fault tree.</summary>
    /// <exception cref="CommandException">A flag or a file is at fault.</exception>
    public ModelFile Import(ParseResult arguments, Terminal terminal, params string[] paths)
    {
        var reading = arguments.GetValue(dialect) is not { } word ? (GalileoDialect?)null : word.ToUpperInvariant() switch
        {
            "STORM" => GalileoDialect.Storm,
            "DFTCALC" => GalileoDialect.DftCalc,
            _ => throw Errors.BadValue(dialect.Name, word, "it takes storm or dftcalc"),
        };
        return new(paths, terminal, arguments.GetValue(strict), new() { Top = arguments.GetValue(top), Dialect = reading });
    }
}
