using Zva.Compiler.Diagnostics;

namespace Zva.Compiler;

/// <summary>An error or a warning about a model's text, or about a file that it was imported from.</summary>
public sealed class CompileDiagnostic
{
    private readonly Origin origin;

    internal CompileDiagnostic(string code, string message, bool isError, Origin origin, string? fragment = null) =>
        (Code, Message, IsError, this.origin, Fragment) = (code, message, isError, origin, fragment);

    /// <summary>A stable code, such as ZVA101.</summary>
    public string Code { get; }

    /// <summary>Whether it stops compilation.</summary>
    public bool IsError { get; }

    /// <summary>The problem, then the remedy, on one line.</summary>
    public string Message { get; }

    /// <summary>The file that the place points into, or else the <see cref="Fragment"/>.</summary>
    public string Path => origin.File.Path;

    /// <summary>The line on which it starts, from 1, or 0 if it is about no place.</summary>
    public int Line => origin.Line;

    /// <summary>The text of that line, or null if there is none.</summary>
    public string? LineText => origin.File.Lines.Line(Line);

    /// <summary>The column at which it starts, from 1, in UTF-16 code units.</summary>
    public int Column => origin.Column;

    /// <summary>The number of code units that it is about.</summary>
    public int Length => origin.Length;

    /// <summary>The estimator, value or measure that the place points into, or null if it points into a file.</summary>
    public string? Fragment { get; }

    /// <summary>The place, the code and the message, as a compiler prints them.</summary>
    public override string ToString() =>
        $"{Path}{(Line > 0 ? $"({Line},{Column})" : "")}: {(IsError ? "error" : "warning")} {Code}: {Message}";
}
