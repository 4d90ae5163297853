using System.Globalization;
using System.Text.RegularExpressions;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Text;

namespace Zva.Compiler.Diagnostics;

/// <summary>Leads from a model's text to the files that the user wrote.</summary>
/// <param name="file">The model's own file, or the first that it was imported from.</param>
/// <param name="origins">Where each line of an imported model comes from.</param>
/// <param name="warnings">What the import warned of.</param>
internal sealed partial class SourceMap(SourceFile file, IReadOnlyList<Origin>? origins = null, CompileDiagnostic[]? warnings = null)
{
    public bool IsImported => origins is not null;

    /// <summary>
    /// What generated code calls the model's text. It has no folder, so that a model that is moved is still found in the cache.
    /// </summary>
    public string FileName => Path.GetFileName(file.Path) + (IsImported ? ".zva" : "");

    /// <summary>The import's warnings, and then the compiler's diagnostics.</summary>
    public CompileDiagnostic[] Locate(IEnumerable<ModelDiagnostic> all) => [.. warnings ?? [], .. all.Select(Locate)];

    public CompileDiagnostic Locate(ModelException error) => new(
        error.Code, Reword(error.Message), isError: true, Locate(new SourceSpan(0, 0, error.Line, error.Column, error.Line, error.Column)));

    /// <summary>A message about the model's text, with the lines that it mentions as those of the user's files.</summary>
    public string Reword(string message) => origins is null ? message : Mention().Replace(message, mention =>
    {
        var origin = OriginOf(int.Parse(mention.ValueSpan, CultureInfo.InvariantCulture));
        return FormattableString.Invariant($"{origin.Line}{(origin.File == file ? "" : $" of {Path.GetFileName(origin.File.Path)}")}");
    });

    [GeneratedRegex("(?<= on line )[1-9][0-9]{0,8}")]
    private static partial Regex Mention();

    private CompileDiagnostic Locate(ModelDiagnostic found) => new(
        found.Code,
        Reword(found.Message),
        found.Severity == Severity.Error,
        found.FlagText is { } flag ? new SourceFile(flag, flag).At(found.Span) : Locate(found.Span),
        found.FlagText);

    private Origin Locate(SourceSpan span) => origins is null || span.Line < 1 ? file.At(span) : OriginOf(span.Line);

    private Origin OriginOf(int line) => origins![Math.Min(line, origins.Count) - 1];
}
