using Zva.Chains;

namespace Zva.Projection.Structure;

/// <summary>What the chain's structure can rule out.</summary>
internal enum Finding
{
    /// <summary>No run earns anything.</summary>
    Unreachable,

    /// <summary>A run can go on earning for ever.</summary>
    Endless,

    /// <summary>A run can stay for ever where it earns nothing, so cycles do not always end.</summary>
    Trapped,
}

/// <summary>Preparation or a run has proved something about the chain that makes the planned sampling pointless or wrong.</summary>
internal sealed class StructureException(Finding finding, string reason) : Exception(reason)
{
    public Finding Finding => finding;

    public static StructureException Absorbed(Passage passage, int[] state) => new(
        passage.RewardRate(state) > 0 ? Finding.Endless : Finding.Trapped,
        $"The chain can reach {passage.Chain.Describe(state)}, and never leaves it.");
}
