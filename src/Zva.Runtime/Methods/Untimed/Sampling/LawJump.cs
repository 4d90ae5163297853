using Zva.Chains;

namespace Zva.Methods.Untimed.Sampling;

/// <summary>One jump out of the state that a <see cref="LawReader"/> has read.</summary>
internal struct LawJump
{
    /// <summary>The command, or the edge's place in its row where the state was read from a graph.</summary>
    public int Source;

    /// <summary>Its probability in the chain.</summary>
    public double P;

    /// <summary>Its probability under the law.</summary>
    public double Q;

    public bool IsFailure;

    /// <summary>Whether the run ends with it.</summary>
    public bool Ends;

    /// <summary>What its state means for the steered part of the run.</summary>
    public Arrival Arrival;

    /// <summary>Whether the target is known to be out of reach after it.</summary>
    public bool IsHopeless;

    /// <summary>The stage of the run after it.</summary>
    public Stage Stage;

    /// <summary>What it earns, per unit of the weight after it.</summary>
    public double Reward;

    /// <summary>The logarithm of the guess at its state.</summary>
    public double LogGuess;
}
