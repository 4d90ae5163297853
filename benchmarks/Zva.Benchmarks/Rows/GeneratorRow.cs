using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Zva.Benchmarks.Table;
using Zva.Compiler;
using Zva.Compiler.Loading;
using Zva.Generators.Pipeline;

namespace Zva.Benchmarks.Rows;

/// <summary>How many models the generator compiles again after an edit, in a project that holds every example.</summary>
internal static class GeneratorRow
{
    public static IEnumerable<Line> Measure(Bench _)
    {
        Model[] models = [.. Directory.GetFiles(Examples.Folder, "*.zva").Order().Select(path => new Model(ModelSource.Read(path)))];
        GeneratorDriver driver = CSharpGeneratorDriver.Create(
            [new ZvaGenerator().AsSourceGenerator()], models, driverOptions: new(default, trackIncrementalGeneratorSteps: true));
        int Compiled(string code)
        {
            driver = driver.RunGenerators(CSharpCompilation.Create("User", [CSharpSyntaxTree.ParseText(code)], CSharpCompiler.References));
            return driver.GetRunResult().Results.Single().TrackedSteps[ZvaGenerator.CompileStep]
                .SelectMany(step => step.Outputs).Count(output => output.Reason != IncrementalStepRunReason.Cached);
        }

        int atFirst = Compiled("class First;"), afterCode = Compiled("class Edited;");
        driver = driver.ReplaceAdditionalText(models[0], new Model(new($"\n{models[0].File.Text}", models[0].Path)));
        int afterModel = Compiled("class Edited;");
        const string What = "Models compiled again on an edit to a C# file";
        return [new(What, $"{afterCode} of {atFirst}", $"an edit to a model: {afterModel}", "", "0", afterCode == 0)];
    }

    private sealed class Model(ModelSource file) : AdditionalText
    {
        public ModelSource File => file;

        public override string Path => file.Path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(file.Text);
    }
}
