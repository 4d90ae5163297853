using Zva.Budgets;
using Zva.Statistics;

namespace Zva.Projection.Sampling;

/// <summary>A run at the moment of a jump.</summary>
/// <param name="moves">The enabled commands.</param>
/// <param name="rates">The true rate of each command.</param>
/// <param name="state">The state.</param>
/// <param name="here">Where the values of its cell begin.</param>
/// <param name="tilt">How the sampler draws the jump.</param>
/// <param name="weight">The likelihood ratio so far.</param>
internal readonly ref struct Junction(ReadOnlySpan<Move> moves, double[] rates, int[] state, int here, Tilt tilt, double weight)
{
    public ReadOnlySpan<Move> Moves { get; } = moves;

    public double[] Rates { get; } = rates;

    public int[] State { get; } = state;

    public Tilt Tilt { get; } = tilt;

    public double Weight { get; } = weight;

    /// <summary>The guess in the state.</summary>
    public double Value { get; } = tilt.Values[here + tilt.Slice];
}

/// <summary>Sees each choice of a run, and may replace it. The runs that count have none.</summary>
internal abstract class Supervisor
{
    /// <summary>The mode to aim at, given the one that was drawn.</summary>
    public abstract int Start(int mode);

    /// <summary>The hazard that a mission passes before its next jump, which is otherwise a standard exponential.</summary>
    public abstract double Wait(ref RandomStream random);

    /// <summary>A mission has reached its horizon.</summary>
    /// <param name="hazard">What it passed since its last jump.</param>
    /// <param name="weight">Its likelihood ratio.</param>
    /// <param name="value">The guess in its state.</param>
    /// <param name="hasEarned">Whether it is worth anything.</param>
    public abstract void End(double hazard, double weight, double value, bool hasEarned);

    /// <summary>Whether the run goes on without playing a roulette that it would survive with some chance.</summary>
    public abstract bool Spares(double survival);

    /// <summary>The command to fire, given the one that was drawn.</summary>
    public abstract int Jump(in Junction junction, int command, ref RandomStream random, ref Meter meter);
}
