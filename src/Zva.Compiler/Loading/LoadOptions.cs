namespace Zva.Compiler;

/// <summary>How to load a model.</summary>
public sealed record LoadOptions
{
    /// <summary>Texts such as <c>bfb(bias = 0.3)</c>. Each becomes a key of <see cref="IModel.Estimators"/>.</summary>
    public IReadOnlyList<string> Estimators { get; init; } = [];

    /// <summary>The measures that those estimators must be able to serve. The default is all.</summary>
    public IReadOnlyCollection<string>? Measures { get; init; }

    /// <summary>
    /// A folder in which to keep compiled models. What it holds is run as code, so nobody else may be able to write to it.
    /// </summary>
    public string? CacheFolder { get; init; }

    /// <summary>
    /// Whether the model's code is freed once nothing uses it. It then starts more slowly. Otherwise it stays until the process ends.
    /// </summary>
    public bool IsCollectible { get; init; }
}
