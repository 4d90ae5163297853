using System.CommandLine;
using Zva.Cli.Commands;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Stores;

namespace Zva.Cli.Studies;

/// <summary><c>zva merge</c>. It is the study's own command on the store's copy of the model, with every point stored already.</summary>
internal sealed class MergeCommand : ZvaCommand
{
    private readonly Argument<string> folder = new("FOLDER") { Description = "What --store was given." };
    private readonly Option[] passed = [Flag.Json(), Flag.Csv(), Flag.Report()];

    public MergeCommand(Terminal terminal)
        : base(terminal, "merge", "Print a stored study as one run would have.", "zva merge runs/raid6 --report raid6.html")
    {
        Add(folder);
        this.AddAll(passed);
    }

    protected override int Execute(ParseResult arguments)
    {
        using var store = new Store(arguments.GetRequiredValue(folder));
        var study = store.ReadManifest();
        var flags = passed.Select(arguments.GetResult).Where(result => result is { Implicit: false })
            .Select(result => string.Join('=', result!.Tokens.Select(token => token.Value).Prepend(result.Option.Name)));
        var root = new RootCommand { new SweepCommand(Terminal) { Merged = study }, new UncertaintyCommand(Terminal) { Merged = study } };
        string[] words = [study.Command, Path.GetFullPath(store.ModelPath), .. study.Flags, $"--store={store.Folder}", .. flags];
        var parsed = root.Parse(words, new() { ResponseFileTokenReplacer = null });
        return parsed.Errors.Count == 0 ? parsed.Invoke()
            : throw Errors.BadStore(store.Folder, "its flags are damaged", "Remove study.json, and run the study's own command again.");
    }
}
