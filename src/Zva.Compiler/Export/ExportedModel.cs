namespace Zva.Compiler;

/// <summary>A model checker's format.</summary>
public enum ExportFormat
{
    /// <summary>JANI 1, for Storm, Modest and DFTRES.</summary>
    Jani,

    /// <summary>The PRISM language.</summary>
    Prism,
}

/// <summary>A model in a model checker's format.</summary>
public sealed class ExportedModel
{
    internal ExportedModel(string model, string? properties) => (Model, Properties) = (model, properties);

    /// <summary>The model's file.</summary>
    public string Model { get; }

    /// <summary>PRISM's properties file. It is null for JANI, which holds its own properties.</summary>
    public string? Properties { get; }
}
