using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Zva.Dsl.Diagnostics;

namespace Zva.Generators.Pipeline;

/// <summary>The errors that only a project can have, and the way from a model's diagnostics to the C# compiler's.</summary>
internal static class GeneratorProblems
{
    public static ModelDiagnostic NameTaken(Claim claim, Claim rival) => new(
        "ZVA651",
        Severity.Error,
        $"The class {claim.Name} clashes with {rival.Name}, from {rival.Path}. Give one of the two another name after 'model'.",
        claim.Span);

    public static ModelDiagnostic Unreadable() =>
        new("ZVA652", Severity.Error, "The file cannot be read as text. Restore it, or remove it from the project.", new(0, 0, 1, 1, 1, 1));

    public static ModelDiagnostic OldLanguage(Claim claim, LanguageVersion language) => new(
        "ZVA653",
        Severity.Error,
        $"Models compile to C# 12, but this project uses C# {language.ToDisplayString()}. Remove its LangVersion, or raise it to 12.",
        claim.Span);

    public static Diagnostic ToRoslyn(ModelDiagnostic diagnostic, string path)
    {
        var span = diagnostic.Span;
        var lines = new LinePositionSpan(new(span.Line - 1, span.Column - 1), new(span.EndLine - 1, span.EndColumn - 1));
        var severity = diagnostic.Severity == Severity.Error ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var descriptor = new DiagnosticDescriptor(diagnostic.Code, "Problem in a model", "{0}", "Zva", severity, isEnabledByDefault: true);
        return Diagnostic.Create(descriptor, Location.Create(path, new(span.Start, span.Length), lines), diagnostic.Message);
    }
}
