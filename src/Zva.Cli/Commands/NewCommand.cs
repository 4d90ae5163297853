using System.CommandLine;
using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Commands;

/// <summary><c>zva new</c></summary>
internal sealed class NewCommand : ZvaCommand
{
    private const string Extension = ".zva";

    private readonly Argument<string> name =
        new("NAME") { Description = "The model's name, which may follow a folder. The file is NAME.zva." };

    public NewCommand(Terminal terminal)
        : base(terminal, "new", "Write a commented starter model. It never overwrites.", "zva new Storage", "zva new models/plant") =>
        Add(name);

    protected override int Execute(ParseResult arguments)
    {
        string given = arguments.GetRequiredValue(name);
        string path = given.EndsWith(Extension, StringComparison.OrdinalIgnoreCase) ? given : given + Extension;
        string[] words = Path.GetFileName(path)[..^Extension.Length].Split(['-', '_', ' '], StringSplitOptions.RemoveEmptyEntries);
        string modelName = string.Concat(words.Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        string text = Starter(modelName, Path.GetFileName(path));
        if (NameOf(text) != modelName)
        {
            throw Errors.BadName(given);
        }

        if (Path.Exists(path))
        {
            throw Errors.Exists(path);
        }

        AtomicFile.Write(path, text, overwrite: false);
        Terminal.Out.WriteLine($"Wrote {path}. Run it with: zva run {Quoted(path)}");
        return ExitCode.Success;
    }

    private static string? NameOf(string text)
    {
        try
        {
            return new ModelSource(text).Check().Name;
        }
        catch (CompileException)
        {
            return null;
        }
    }

    private static string Quoted(string path) => path.Contains(' ') ? $"\"{path}\"" : path;

    private static string Starter(string modelName, string fileName) => $$"""
        // A disk array with two power supplies. Change it into your own system, then:
        //   zva run {{Quoted(fileName)}}
        //   zva run {{Quoted(fileName)}} --set disks=12 --set rebuild='2 days'
        model {{modelName}}

        // Parameters can be changed for each run. Units such as hours, days, year and % are built in.
        param disks: int = 8
        param afr = 2%              // the share of disks that fail in a year
        param rebuild = 18 hours    // a mean: for a fixed time, write 'repair after fixed(rebuild)'

        // One technician, who serves the component that is declared first.
        crew Technician[1] priority

        // A component is a number of identical units. Each time or rate is for one unit.
        component Supply[2]   { mttf 50000 hours   mttr 4 hours by Technician }
        component Disk[disks] { fail afr per year  mttr rebuild by Technician }

        // The array survives the loss of two disks, and of one supply.
        down when Disk.failed > 2 or Supply.up == 0

        measure Life = mttf                     // the mean time until it is first down
        measure Risk = unreliability(5 years)   // the chance that it is down at some time in five years
        measure Outage = unavailability         // the long-run share of time down

        """;
}
