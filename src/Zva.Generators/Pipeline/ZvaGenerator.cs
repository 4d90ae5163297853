using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Zva.Dsl;
using Zva.Dsl.Diagnostics;
using Zva.Generators.Emit;
using Zva.Generators.Writing;

namespace Zva.Generators.Pipeline;

/// <summary>Compiles each <c>.zva</c> additional file to a class.</summary>
/// <remarks>
/// No step reads the compilation, and every value between steps compares by content. So only an edit to a model compiles it again.
/// </remarks>
[Generator(LanguageNames.CSharp)]
public sealed class ZvaGenerator : IIncrementalGenerator
{
    internal const string ReadStep = "Read";
    internal const string CompileStep = "Compile";
    internal const string ClashStep = "Clashes";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var files = context.AdditionalTextsProvider
            .Where(static file => file.Path.EndsWith(".zva", StringComparison.OrdinalIgnoreCase))
            .Select(ProjectFile.Read).WithTrackingName(ReadStep)
            .Select(Compile).WithTrackingName(CompileStep);

        var clashes = files
            .Select(static (file, _) => file.Claim)
            .Collect()
            .Combine(context.ParseOptionsProvider.Select(static (options, _) => ((CSharpParseOptions)options).LanguageVersion))
            .Select(static (pair, _) => Clashes(pair.Left, pair.Right)).WithTrackingName(ClashStep);

        context.RegisterSourceOutput(files.Combine(clashes), static (output, pair) => Produce(output, pair.Left, pair.Right));
    }

    private static GeneratedFile Compile(ProjectFile source, CancellationToken cancellation)
    {
        if (source.Text is null)
        {
            return new(source.Path, null, null, new([GeneratorProblems.Unreadable()]));
        }

        var (model, diagnostics) = ModelCompiler.Compile(source.Text, cancellation: cancellation);
        var claim = model is null ? null : new Claim(new PublicNames(model).FullName, source.Path, model.Span);
        return new(
            source.Path, claim, model is null ? null : ModelEmitter.Emit(model, source.Path, null, cancellation), new([.. diagnostics]));
    }

    /// <summary>
    /// The classes that cannot be made. Names that differ only by case clash too, since the generated files' names must not, and a class
    /// clashes with a namespace of its name.
    /// </summary>
    private static EquatableList<Clash> Clashes(ImmutableArray<Claim?> all, LanguageVersion language)
    {
        var claims = all.OfType<Claim>().OrderBy(claim => claim.Path, StringComparer.Ordinal).ToList();
        if (language < LanguageVersion.CSharp12)
        {
            return new([.. claims.Select((each, i) => new Clash(each.Path, i > 0 ? null : GeneratorProblems.OldLanguage(each, language)))]);
        }

        var clashes = new List<Clash>();
        for (int i = 0; i < claims.Count; i++)
        {
            var claim = claims[i];
            var earlier = claims.Take(i).FirstOrDefault(other => string.Equals(other.Name, claim.Name, StringComparison.OrdinalIgnoreCase));
            if ((earlier ?? claims.Find(other => other.Name.StartsWith(claim.Name + ".", StringComparison.Ordinal))) is { } rival)
            {
                clashes.Add(new(claim.Path, GeneratorProblems.NameTaken(claim, rival)));
            }
        }

        return new([.. clashes]);
    }

    private static void Produce(SourceProductionContext output, GeneratedFile file, EquatableList<Clash> clashes)
    {
        ModelDiagnostic?[] own = [.. clashes.Items.Where(clash => clash.Path == file.Path).Select(clash => clash.Problem)];
        foreach (var diagnostic in own.OfType<ModelDiagnostic>().Concat(file.Diagnostics.Items))
        {
            output.ReportDiagnostic(GeneratorProblems.ToRoslyn(diagnostic, file.Path));
        }

        if (file is { Claim: { } claim, Code: { } code } && own.Length == 0)
        {
            output.AddSource($"{claim.Name}.g.cs", code);
        }
    }
}
