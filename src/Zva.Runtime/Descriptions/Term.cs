using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>One summand of a <see cref="Shape.Test"/>: a member of a sum or count, or a whole side of a comparison.</summary>
/// <param name="reads">The variables that it reads.</param>
/// <param name="value">Its value, with its sign and constant factor. A counted condition gives 1 or 0.</param>
/// <param name="basis">For a counted condition that has parts of its own: a shape whose truth alone decides the value.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Term(Slots reads, Func<int[], double> value, Shape? basis = null)
{
    internal Slots Reads { get; } = reads;

    internal Func<int[], double> Value { get; } = value;

    internal Shape? Basis { get; } = basis;
}
