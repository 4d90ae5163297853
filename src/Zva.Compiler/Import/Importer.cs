using Zva.Compiler.Diagnostics;
using Zva.Compiler.Import.Galileo;
using Zva.Compiler.Import.OpenPsa;

namespace Zva.Compiler.Import;

/// <summary>Chooses the reader for a fault tree, and has it write the model.</summary>
internal static class Importer
{
    private static readonly Format[] Formats =
    [
        new(".xml", text => text.AsSpan().TrimStart().StartsWith('<'), OpenPsaReader.Read),
        new(".dft", GalileoParser.Suits, GalileoReader.Read),
    ];

    public static bool Knows(SourceFile file) => FormatOf(file) is not null;

    /// <exception cref="CompileException">The files have errors.</exception>
    public static (string Text, SourceMap Map) Import(IReadOnlyList<SourceFile> files, ImportOptions options)
    {
        var draft = new Draft(files[0]);
        var format = FormatOf(files[0]) ?? throw draft.Fatal(files[0].Start, Problems.UnknownFormat());
        if (files.FirstOrDefault(file => FormatOf(file) != format) is { } other)
        {
            throw draft.Fatal(other.Start, Problems.MixedFormats());
        }

        format.Read(files, options, draft);
        return draft.Finish();
    }

    /// <summary>The extension decides, and without a known one the text does.</summary>
    private static Format? FormatOf(SourceFile file) => file.Path.EndsWith(".zva", StringComparison.OrdinalIgnoreCase)
        ? null
        : Array.Find(Formats, format => file.Path.EndsWith(format.Extension, StringComparison.OrdinalIgnoreCase))
            ?? Array.Find(Formats, format => format.Suits(file.Text));

    private sealed record Format(string Extension, Predicate<string> Suits, Action<IReadOnlyList<SourceFile>, ImportOptions, Draft> Read);
}
