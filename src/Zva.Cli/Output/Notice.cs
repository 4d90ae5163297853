using Zva.Compiler;

namespace Zva.Cli.Output;

/// <summary>An error or a warning for standard error, from the compiler, the runtime or the command itself.</summary>
/// <param name="Code">Its stable code.</param>
/// <param name="Message">The problem, then the remedy.</param>
internal sealed record Notice(string Code, string Message)
{
    public bool IsWarning { get; init; }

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
}
