using System.Reflection;
using System.Reflection.Metadata;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Zva.Compiler.Loading;

/// <summary>Compiles generated code against the assemblies that are running, so that no SDK is needed.</summary>
internal static class CSharpCompiler
{
    // Nullable analysis only finds warnings, and takes a while to load.
    private static readonly CSharpParseOptions Language =
        new CSharpParseOptions(LanguageVersion.CSharp12, DocumentationMode.None).WithFeatures([new("run-nullable-analysis", "never")]);

    public static IReadOnlyList<MetadataReference> References { get; } =
    [
        Reference(typeof(object).Assembly),
        Reference(Assembly.Load("System.Runtime")),
        Reference(Assembly.Load("System.Collections")),
        Reference(typeof(IModel).Assembly),
    ];

    /// <summary>The image of an assembly.</summary>
    /// <exception cref="InvalidOperationException">The code does not compile, which is the emitter's fault.</exception>
    public static byte[] Compile(string code, CancellationToken cancellation = default)
    {
        var compilation = CSharpCompilation.Create(
            "Zva.Model",
            [CSharpSyntaxTree.ParseText(code, Language, "Model.g.cs", null, cancellation)],
            References,
            new(OutputKind.DynamicallyLinkedLibrary, optimizationLevel: OptimizationLevel.Release, warningLevel: 0));
        var image = new MemoryStream();
        var result = compilation.Emit(image, cancellationToken: cancellation);
        var error = result.Diagnostics.FirstOrDefault(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return error is null ? image.ToArray() : throw new InvalidOperationException($"The generated code does not compile ({error}).");
    }

    /// <summary>It reads the assembly from memory, since a program that is published as one file has no other.</summary>
    private static unsafe PortableExecutableReference Reference(Assembly assembly) =>
        assembly.TryGetRawMetadata(out byte* blob, out int length)
        ? AssemblyMetadata.Create(ModuleMetadata.CreateFromMetadata((nint)blob, length)).GetReference()
        : throw new PlatformNotSupportedException("Loading a model needs a runtime that can compile code.");
}
