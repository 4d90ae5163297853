using System.ComponentModel;
using Zva.Chains;

namespace Zva.CompilerServices;

/// <summary>A model's chain, from which generated code makes its measures.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class CompiledModel
{
    private readonly Chain chain;
    private readonly bool usesTimeUnits;

    internal CompiledModel(Chain chain, bool usesTimeUnits) => (this.chain, this.usesTimeUnits) = (chain, usesTimeUnits);

    /// <summary>Makes a measure.</summary>
    /// <param name="model">The model that it belongs to.</param>
    /// <param name="name">Its name in the model's text.</param>
    /// <param name="quantity">What it asks.</param>
    /// <param name="options">The estimator and options after <c>using</c>, if any.</param>
    public Measure Measure(IModel model, string name, Quantity quantity, EstimateOptions? options = null) =>
        new(model, new(name, chain, quantity, options ?? new(), usesTimeUnits));
}
