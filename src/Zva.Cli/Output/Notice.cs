using System.Text.RegularExpressions;
using Zva.Compiler;

namespace Zva.Cli.Output;

/// <summary>An error or a warning for standard error, from the compiler, the runtime or the command itself.</summary>
/// <param name="Code">Its stable code.</param>
/// <param name="Message">The problem, then the remedy.</param>
internal sealed partial record Notice(string Code, string Message)
{
    public bool IsWarning { get; init; }

    /// <summary>Whether the import of a fault tree gave it.</summary>
    public bool IsOfImport => Code.StartsWith("ZVA7", StringComparison.Ordinal);

    /// <summary>The file or the flag that it is about.</summary>
    public string Origin { get; init; } = "zva";

    /// <summary>The text of the line.</summary>
    public string Text { get; init; } = "";

    /// <summary>The line, from 1, or 0 if it is about no place in particular.</summary>
    public int Line { get; init; }

    public int Column { get; init; }

    /// <summary>The number of characters to mark.</summary>
    public int Length { get; init; }

    /// <summary>Its first line, in the form that editors and build tools read.</summary>
    public string Summary => $"{Origin}{(Line > 0 ? $"({Line},{Column})" : "")}: {(IsWarning ? "warning" : "error")} {Code}: {Message}";

    /// <summary>The same, with what was being estimated, if that is given.</summary>
    public Notice While(string? subject) => subject is null ? this : this with { Message = $"{Message} (While estimating {subject}.)" };

    /// <summary>A warning from its <see cref="Summary"/>, or null if the text is none.</summary>
    public static Notice? Parse(string summary) => WarningSummary().Match(summary) is { Success: true, Groups: var parts }
        ? new(parts["code"].Value, parts["message"].Value)
        {
            IsWarning = true,
            Origin = parts["origin"].Value,
            Line = int.TryParse(parts["line"].Value, out int line) ? line : 0,
            Column = int.TryParse(parts["column"].Value, out int column) ? column : 0,
        }
        : null;

    public static Notice Of(ModelException error) => new(error.Code, error.Message);

    /// <summary>A result's warning, for output that has no place for its message.</summary>
    public static Notice Of(Warning warning, string subject) =>
        new Notice(warning.Code, warning.Message) { IsWarning = true }.While(subject);

    public static Notice Of(CompileDiagnostic diagnostic) => new(diagnostic.Code, diagnostic.Message)
    {
        IsWarning = !diagnostic.IsError,
        Origin = diagnostic.Path,
        Text = diagnostic.LineText ?? "",
        Line = diagnostic.Line,
        Column = diagnostic.Column,
        Length = diagnostic.Length,
    };

    [GeneratedRegex(@"^(?<origin>.*?)(\((?<line>\d+),(?<column>\d+)\))?: warning (?<code>ZVA\d+): (?<message>.*)", RegexOptions.Singleline)]
    private static partial Regex WarningSummary();
}
