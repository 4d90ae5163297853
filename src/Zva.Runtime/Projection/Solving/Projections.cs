using Zva.CompilerServices;
using Zva.Projection.Structure;

namespace Zva.Projection.Solving;

/// <summary>A failure mode, and how it sees a state.</summary>
/// <param name="Shape">Where it holds, or null if it always does.</param>
/// <param name="Aggregation">How it sees a state.</param>
/// <param name="Group">The number of the chain of cells that it shares with alike modes.</param>
/// <param name="Unlisted">What the cuts of a network that are not modes may add, for each unit of its value.</param>
internal sealed record Mode(Shape? Shape, Aggregation Aggregation, int Group, double Unlisted);

/// <summary>The projections of one expectation at one level of detail: a chain of cells for each group of modes.</summary>
internal sealed record Projections(Expectation Expectation, Detail Detail, Mode[] Modes, CellChain[] CellChains)
{
    /// <summary>Whether the one chain is the true one, with no state left out.</summary>
    public bool IsExact => Detail.IsWhole && CellChains[0].IsComplete;

    public IEnumerable<Mode> OnePerGroup => Modes.DistinctBy(mode => mode.Group);

    /// <summary>Whether any of them can earn anything.</summary>
    public bool HasRoute => CellChains.Any(cells => cells.HasRoute);
}
