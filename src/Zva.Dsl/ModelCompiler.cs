using Zva.Dsl.Analysis;
using Zva.Dsl.Binding;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Lowering;
using Zva.Dsl.Syntax;

namespace Zva.Dsl;

/// <summary>A lowered model, which is null if any diagnostic is an error, and the diagnostics in the order of the text.</summary>
internal sealed record CompileResult(LoweredModel? Model, IReadOnlyList<ModelDiagnostic> Diagnostics);

/// <summary>A finite number, or null and the errors.</summary>
internal sealed record ConstantResult(double? Value, IReadOnlyList<ModelDiagnostic> Diagnostics);

/// <summary>The front end: text to syntax, to a bound model, to guarded commands. No input makes it throw.</summary>
internal static class ModelCompiler
{
    /// <summary>Compiles a model's text, which <see cref="Text.TextDecoder"/> gets from a file's bytes.</summary>
    /// <param name="text">The model.</param>
    /// <param name="estimators">Extra estimators, each <c>METHOD(options)</c> or the name of one that the model declares.</param>
    /// <param name="measures">The measures that the extra estimators must serve, or null for all. Unknown names are passed over.</param>
    /// <param name="additions">Values and measures from outside the text.</param>
    /// <param name="cancellation">Ends the work with an exception.</param>
    public static CompileResult Compile(
        string text,
        IReadOnlyList<string>? estimators = null,
        IReadOnlyCollection<string>? measures = null,
        Additions? additions = null,
        CancellationToken cancellation = default)
    {
        var diagnostics = new DiagnosticBag { Cancellation = cancellation };
        var syntax = SyntaxReader.ReadModel(text, diagnostics);
        var bound = syntax is null ? null : new ModelBinder(syntax, diagnostics).Bind(estimators ?? [], measures, additions ?? Additions.None);
        var model = bound is null ? null : Lowerer.Lower(bound);
        if (model is not null)
        {
            Doubts.Report(model, diagnostics);
        }

        return new(model, diagnostics.ToList());
    }

    /// <summary>Evaluates an expression that uses no declared name, such as <c>2 days</c> or <c>0.5%</c>.</summary>
    public static ConstantResult EvaluateConstant(string text)
    {
        var diagnostics = new DiagnosticBag();
        return new(Given.Read(text, (binder, syntax) => binder.Number(syntax), diagnostics)?.Value.Value, diagnostics.ToList());
    }
}
