using Zva.Engine;

namespace Zva.Exact;

/// <summary>What a solver found, and what there is to say about it.</summary>
internal sealed record Solution(Bounds Bounds)
{
    /// <summary>A value that needs no arithmetic, and why.</summary>
    public Solution(double value, string reason)
        : this(Bounds.Exactly(value)) => (IsCertain, Notes) = (true, [reason]);

    public bool IsCertain { get; }

    /// <summary>Whether it comes from a reduced model, and not from the chain as it stands.</summary>
    public bool IsReduced { get; init; }

    public string[] Notes { get; init; } = [];

    /// <summary>The relative half-width. That of a value which is surely out of range is 0, and that of an unknown one infinite.</summary>
    public double Width => IsCertain || Bounds.High < UnderflowException.Smallest || Bounds.Low > 1 / UnderflowException.Smallest
        ? 0
        : double.MinNumber(Bounds.RelativeHalfWidth, double.PositiveInfinity);

    public static Solution? Narrower(Solution? one, Solution? other) => one is null || other?.Width < one.Width ? other : one;

    /// <summary>The same with more notes, unless it is certain and so has its reason.</summary>
    public Solution Noting(params IEnumerable<string> notes) => IsCertain ? this : this with { Notes = [.. Notes.Union(notes)] };
}
