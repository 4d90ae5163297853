using Zva.Chains;
using Zva.CompilerServices;
using Zva.Instances;

namespace Zva.Engine;

/// <summary>What is asked of which chain.</summary>
/// <param name="Name">The measure's name.</param>
/// <param name="Built">The chain, which takes time to build for a large model.</param>
/// <param name="Quantity">What is asked.</param>
/// <param name="Options">The options that the model's text gives.</param>
/// <param name="UsesTimeUnits">Whether its times are hours.</param>
internal sealed record Question(string Name, Lazy<Chain> Built, Quantity Quantity, EstimateOptions Options, bool UsesTimeUnits)
{
    public Chain Chain => Built.Value;

    /// <summary>The model as it is written. Code from an earlier generator has none.</summary>
    public ModelTable? Table { get; init; }

    /// <summary>Whether some time is not exponential. The chain is then only the twin, whose values are not the model's.</summary>
    public bool HasClocks { get; init; }

    /// <summary>Joins a table with the model's code.</summary>
    public Func<ModelTable, Chain>? Build { get; init; }

    /// <summary>The same question, of a table that differs in what instant transitions need.</summary>
    public Question Of(ModelTable table) => this with { Table = table, Built = new(() => Build!(table)) };
}
