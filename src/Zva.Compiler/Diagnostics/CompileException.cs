namespace Zva.Compiler;

/// <summary>A text has errors.</summary>
public sealed class CompileException : Exception
{
    internal CompileException(CompileDiagnostic[] diagnostics) => Diagnostics = diagnostics;

    /// <summary>The errors and warnings, in the order of the text.</summary>
    public IReadOnlyList<CompileDiagnostic> Diagnostics { get; }

    /// <summary>The diagnostics, one on each line.</summary>
    public override string Message => string.Join(Environment.NewLine, Diagnostics);
}
