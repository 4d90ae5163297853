using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Zva.Compiler.Loading;
using Zva.Generators.Pipeline;

namespace Zva.Generators.Tests.Support;

/// <summary>A user's project at its strictest: C# 12, checked arithmetic, documentation, and every warning.</summary>
internal sealed class Project
{
    private static readonly CSharpParseOptions Language = new(LanguageVersion.CSharp12, DocumentationMode.Diagnose);

    private readonly NullableContextOptions nullable;

    public Project(IEnumerable<AdditionalText> files, NullableContextOptions nullable = NullableContextOptions.Enable)
    {
        this.nullable = nullable;
        Driver = CSharpGeneratorDriver.Create(
            [new ZvaGenerator().AsSourceGenerator()], files, Language, driverOptions: new(default, trackIncrementalGeneratorSteps: true));
    }

    public Project(params string[] texts)
        : this(texts.Select((text, i) => new MemoryFile($"/models/{i}.zva", text)))
    {
    }

    public GeneratorDriver Driver { get; set; }

    public GeneratorRunResult Result => Driver.GetRunResult().Results.Single();

    /// <summary>Runs the generator on a project with this C# of its own.</summary>
    public Compilation Generate(string code = "")
    {
        var options = new CSharpCompilationOptions(
            OutputKind.DynamicallyLinkedLibrary, checkOverflow: true, warningLevel: 9999, nullableContextOptions: nullable);
        var compilation = CSharpCompilation.Create("User", [CSharpSyntaxTree.ParseText(code, Language)], CSharpCompiler.References, options);
        Driver = Driver.RunGeneratorsAndUpdateCompilation(compilation, out var generated, out _);
        Assert.Null(Result.Exception);
        return generated;
    }

    /// <summary>Generates and compiles, and fails on any warning from the C# compiler.</summary>
    public Assembly Build(string code = "")
    {
        var image = new MemoryStream();
        var problems = Generate(code)
            .Emit(image, xmlDocumentationStream: Stream.Null).Diagnostics.Where(found => found.Severity >= DiagnosticSeverity.Warning);
        Assert.DoesNotContain(Result.Diagnostics, found => found.Severity == DiagnosticSeverity.Error);
        var lines = problems.Select(
            found => $"{found}\n{found.Location.SourceTree?.GetText().Lines[found.Location.GetLineSpan().StartLinePosition.Line]}");
        Assert.False(problems.Any(), string.Join('\n', lines.Take(5)));
        return Assembly.Load(image.ToArray());
    }

    /// <summary>Builds the project with a method that returns a C# expression, and evaluates it.</summary>
    public object? Evaluate(string expression) =>
        Build($"static class Caller {{ public static object Call() => {expression}; }}")
            .GetType("Caller")!.GetMethod("Call")!.Invoke(null, null);
}

internal sealed class MemoryFile(string path, string? text) : AdditionalText
{
    public override string Path => path;

    public override SourceText? GetText(CancellationToken cancellationToken = default) => text is null ? null : SourceText.From(text);
}
