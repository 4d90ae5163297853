using Zva.Dsl.Diagnostics;

namespace Zva.Compiler;

/// <summary>An error or a warning about a model's text.</summary>
public sealed class CompileDiagnostic
{
    private readonly ModelDiagnostic found;
    private readonly string path;

    internal CompileDiagnostic(ModelDiagnostic found, string path) => (this.found, this.path) = (found, path);

    /// <summary>A stable code, such as ZVA101.</summary>
    public string Code => found.Code;

    /// <summary>Whether it stops compilation.</summary>
    public bool IsError => found.Severity == Severity.Error;

    /// <summary>The problem, then the remedy, on one line.</summary>
    public string Message => found.Message;

    /// <summary>The line on which it starts, from 1.</summary>
    public int Line => found.Span.Line;

    /// <summary>The column at which it starts, from 1, in UTF-16 code units.</summary>
    public int Column => found.Span.Column;

    /// <summary>The number of code units that it is about.</summary>
    public int Length => found.Span.Length;

    /// <summary>The estimator, value or measure that the place points into, or null if it points into the model.</summary>
    public string? Fragment => found.FlagText;

    /// <summary>The place, the code and the message, as a compiler prints them.</summary>
    public override string ToString() => $"{Fragment ?? path}({Line},{Column}): {(IsError ? "error" : "warning")} {Code}: {Message}";

    internal static CompileDiagnostic[] Of(IEnumerable<ModelDiagnostic> all, string path) =>
        [.. all.Select(found => new CompileDiagnostic(found, path))];
}
