using Zva.Compiler.Diagnostics;
using Zva.Compiler.Import;
using Zva.Compiler.Loading;
using Zva.Dsl;
using Zva.Dsl.Binding;
using Zva.Dsl.Text;

namespace Zva.Compiler;

/// <summary>The text of a model, to be checked, exported or compiled at run time.</summary>
/// <param name="text">The model, or a fault tree, which is then imported with the default options.</param>
/// <param name="path">What diagnostics call it. Its extension tells the format. The file is not read.</param>
public sealed class ModelSource(string text, string path = "model.zva")
{
    /// <summary>The model.</summary>
    public string Text { get; } = text ?? throw new ArgumentNullException(nameof(text));

    /// <summary>What diagnostics call it.</summary>
    public string Path { get; } = path ?? throw new ArgumentNullException(nameof(path));

    /// <summary>The model in the language, which for a fault tree is what it is imported as.</summary>
    /// <exception cref="CompileException">The fault tree has errors.</exception>
    public string Code => Translation.Value.Text;

    private Additions Additions { get; init; } = Additions.None;

    /// <summary>The text in the language, and the way back from it.</summary>
    private Lazy<(string Text, SourceMap Map)> Translation { get; init; } =
        new(() => new SourceFile(path, text) is var file && Importer.Knows(file) ? Importer.Import([file], new()) : (text, new(file)));

    /// <summary>Reads a file or a pipe, in whichever encoding it was saved.</summary>
    /// <exception cref="IOException">It cannot be read, or is too large for a model.</exception>
    /// <exception cref="UnauthorizedAccessException">It may not be read.</exception>
    public static ModelSource Read(string path) => new(TextFile.Read(path), path);

    /// <summary>Writes a fault tree as a model. Its diagnostics point into the tree's own files.</summary>
    /// <param name="files">The files of one tree. Those that an Open-PSA file includes are read from beside its path.</param>
    /// <param name="options">The top event and the dialect.</param>
    /// <exception cref="CompileException">The files have errors, or hold something that is not supported.</exception>
    /// <exception cref="ArgumentException">There is no file.</exception>
    public static ModelSource Import(IEnumerable<ModelSource> files, ImportOptions? options = null)
    {
        SourceFile[] all = [.. files.Select(file => new SourceFile(file.Path, file.Text))];
        var imported = all.Length > 0
            ? Importer.Import(all, options ?? new())
            : throw new ArgumentException("There is no file.", nameof(files));
        return new(imported.Text, all[0].Path) { Translation = new(imported) };
    }

    /// <summary>The value of an expression of the language that uses no declared name, such as <c>2 days</c> or <c>0.5%</c>.</summary>
    /// <exception cref="CompileException">It is no such expression.</exception>
    public static double Evaluate(string constant)
    {
        ArgumentNullException.ThrowIfNull(constant);
        var (value, diagnostics) = ModelCompiler.EvaluateConstant(constant);
        return value ?? throw new CompileException(new SourceMap(new("", constant)).Locate(diagnostics));
    }

    /// <summary>The same model with another value for a parameter or a constant. Its units are checked against those of the text.</summary>
    /// <param name="name">The name in the text.</param>
    /// <param name="value">An expression that uses no declared name, such as <c>2 days</c>.</param>
    public ModelSource WithValue(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return With(Additions with { Values = [.. Additions.Values.Where(old => old.Key != name), new(name, value)] });
    }

    /// <summary>The same model with one more measure, which is named by its text. The name of one that it has adds nothing.</summary>
    /// <param name="measure">What it asks, such as <c>unreliability(10 years)</c>.</param>
    public ModelSource WithMeasure(string measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return With(Additions with { Measures = [.. Additions.Measures, measure] });
    }

    /// <summary>A line as diagnostics count them, from 1 and without its line break, or null if there is none.</summary>
    public string? Line(int number) => new SourceText(Text).Line(number);

    /// <summary>Places a run-time error of this model in the user's own file, which for a fault tree is the original.</summary>
    public CompileDiagnostic Locate(ModelException error) =>
        Translation.Value.Map.Locate(error ?? throw new ArgumentNullException(nameof(error)));

    /// <summary>Finds the model's errors and warnings. That is much quicker than loading it.</summary>
    /// <exception cref="CompileException">The model has errors.</exception>
    /// <exception cref="ArgumentException">A value was given to a name that the model lacks.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public CheckedModel Check(CancellationToken cancellation = default)
    {
        var (code, map) = Translation.Value;
        var (model, diagnostics) = ModelCompiler.Compile(code, additions: Additions, cancellation: cancellation);
        var values = NamedValue.Of(model?.Values ?? throw new CompileException(map.Locate(diagnostics)), Additions.Values);
        return new(model, Path, map, values, map.Locate(diagnostics));
    }

    /// <summary>Compiles the model to the code that the source generator would give it, and loads that.</summary>
    /// <exception cref="CompileException">The model, or an estimator in the options, has errors.</exception>
    /// <exception cref="ModelException">The model makes no sense with its parameters.</exception>
    /// <exception cref="ArgumentException">A value was given to a name that the model lacks, or a fraction to an <c>int</c>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public LoadedModel Load(LoadOptions? options = null, CancellationToken cancellation = default) =>
        new ModelLoader(Translation.Value.Text, Translation.Value.Map, Additions, options ?? new(), cancellation).Load();

    private ModelSource With(Additions additions) => new(Text, Path) { Additions = additions, Translation = Translation };
}
