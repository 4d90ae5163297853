namespace Zva.Compiler;

/// <summary>A model that is ready to estimate.</summary>
public sealed class LoadedModel
{
    internal LoadedModel(IModel model, CompileDiagnostic[] warnings) => (Model, Warnings) = (model, warnings);

    /// <summary>The model, with its default parameters.</summary>
    public IModel Model { get; }

    /// <summary>What is legal, but probably not meant.</summary>
    public IReadOnlyList<CompileDiagnostic> Warnings { get; }
}
