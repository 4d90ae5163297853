using Zva.Compiler.Loading;
using Zva.Dsl;
using Zva.Dsl.Binding;
using Zva.Dsl.Text;

namespace Zva.Compiler;

/// <summary>The text of a model, to be checked, exported or compiled at run time.</summary>
/// <param name="text">The model.</param>
/// <param name="path">What diagnostics call it. No file is read.</param>
public sealed class ModelSource(string text, string path = "model.zva")
{
    /// <summary>More than the longest text that the compiler takes needs in any encoding.</summary>
    private const int MostBytes = (4 * Limits.Characters) + 8;

    /// <summary>The model.</summary>
    public string Text { get; } = text ?? throw new ArgumentNullException(nameof(text));

    /// <summary>What diagnostics call it.</summary>
    public string Path { get; } = path ?? throw new ArgumentNullException(nameof(path));

    private Additions Additions { get; init; } = Additions.None;

    /// <summary>Reads a file or a pipe, in whichever encoding it was saved.</summary>
    /// <exception cref="IOException">It cannot be read, or is too large for a model.</exception>
    /// <exception cref="UnauthorizedAccessException">It may not be read.</exception>
    public static ModelSource Read(string path)
    {
        if (Directory.Exists(path))
        {
            throw new IOException("It is a folder.");
        }

        // A pipe's length is not known beforehand.
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        var bytes = new MemoryStream();
        byte[] block = new byte[1 << 14];
        while (bytes.Length <= MostBytes && stream.Read(block) is > 0 and int count)
        {
            bytes.Write(block, 0, count);
        }

        return bytes.Length <= MostBytes
            ? new(TextDecoder.Decode(bytes.ToArray()), path)
            : throw new IOException($"It is larger than the limit of {MostBytes / 1_000_000} MB.");
    }

    /// <summary>The value of an expression of the language that uses no declared name, such as <c>2 days</c> or <c>0.5%</c>.</summary>
    /// <exception cref="CompileException">It is no such expression.</exception>
    public static double Evaluate(string constant)
    {
        ArgumentNullException.ThrowIfNull(constant);
        var (value, diagnostics) = ModelCompiler.EvaluateConstant(constant);
        return value ?? throw new CompileException(diagnostics, "");
    }

    /// <summary>The same model with another value for a parameter or a constant. Its units are checked against those of the text.</summary>
    /// <param name="name">The name in the text.</param>
    /// <param name="value">An expression that uses no declared name, such as <c>2 days</c>.</param>
    public ModelSource WithValue(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return new(Text, Path) { Additions = Additions with { Values = [.. Additions.Values.Where(old => old.Key != name), new(name, value)] } };
    }

    /// <summary>The same model with one more measure, which is named by its text. The name of one that it has adds nothing.</summary>
    /// <param name="measure">What it asks, such as <c>unreliability(10 years)</c>.</param>
    public ModelSource WithMeasure(string measure)
    {
        ArgumentNullException.ThrowIfNull(measure);
        return new(Text, Path) { Additions = Additions with { Measures = [.. Additions.Measures, measure] } };
    }

    /// <summary>A line as diagnostics count them, from 1 and without its line break, or null if there is none.</summary>
    public string? Line(int number) => new SourceText(Text).Line(number);

    /// <summary>Finds the model's errors and warnings. That is much quicker than loading it.</summary>
    /// <exception cref="CompileException">The model has errors.</exception>
    /// <exception cref="ArgumentException">A value was given to a name that the model lacks.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public CheckedModel Check(CancellationToken cancellation = default)
    {
        var (model, diagnostics) = ModelCompiler.Compile(Text, additions: Additions, cancellation: cancellation);
        var values = NamedValue.Of(model?.Values ?? throw new CompileException(diagnostics, Path), Additions.Values);
        return new(model, Path, values, CompileDiagnostic.Of(diagnostics, Path));
    }

    /// <summary>Compiles the model to the code that the source generator would give it, and loads that.</summary>
    /// <exception cref="CompileException">The model, or an estimator in the options, has errors.</exception>
    /// <exception cref="ModelException">The model makes no sense with its parameters.</exception>
    /// <exception cref="ArgumentException">A value was given to a name that the model lacks, or a fraction to an <c>int</c>.</exception>
    /// <exception cref="OperationCanceledException">The work was cancelled.</exception>
    public LoadedModel Load(LoadOptions? options = null, CancellationToken cancellation = default) =>
        new ModelLoader(Text, Path, Additions, options ?? new(), cancellation).Load();
}
