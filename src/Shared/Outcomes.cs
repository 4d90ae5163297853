namespace Zva.Shared;

/// <summary>What the compiler and the runtime agree on about the outcomes of a transition.</summary>
internal static class Outcomes
{
    /// <summary>The rate of each, in a state where their probabilities are negative or add up to more than 1.</summary>
    public const double FaultyRate = -1e300;
}
