using Zva.Chains;
using Zva.CompilerServices;

namespace Zva.Engine;

/// <summary>What is asked of which chain.</summary>
/// <param name="Name">The measure's name.</param>
/// <param name="Chain">The chain.</param>
/// <param name="Quantity">What is asked.</param>
/// <param name="Options">The options that the model's text gives.</param>
/// <param name="UsesTimeUnits">Whether its times are hours.</param>
internal sealed record Question(string Name, Chain Chain, Quantity Quantity, EstimateOptions Options, bool UsesTimeUnits);
