namespace Zva.Compiler;

/// <summary>A model that is ready to estimate.</summary>
public sealed class LoadedModel
{
    internal LoadedModel(IModel model, NamedValue[] values, CompileDiagnostic[] warnings) =>
        (Model, Values, Warnings) = (model, values, warnings);

    /// <summary>The model, with the values that were given, and otherwise its defaults.</summary>
    public IModel Model { get; }

    /// <summary>Its parameters and constants, in the order of the text.</summary>
    public IReadOnlyList<NamedValue> Values { get; }

    /// <summary>What is legal, but probably not meant.</summary>
    public IReadOnlyList<CompileDiagnostic> Warnings { get; }
}
