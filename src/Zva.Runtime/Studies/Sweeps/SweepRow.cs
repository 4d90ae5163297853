namespace Zva.Studies;

/// <summary>One measure at one point of a sweep. It has either an estimate or an error.</summary>
public sealed class SweepRow
{
    private readonly string where;

    internal SweepRow(string where, IReadOnlyList<double> values, string measure, Estimate? estimate, ModelException? error) =>
        (this.where, Values, Measure, Estimate, Error) = (where, values, measure, estimate, error);

    /// <summary>The value of each axis, in their order.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The measure's name.</summary>
    public string Measure { get; }

    /// <summary>The result, or null where there is an <see cref="Error"/>.</summary>
    public Estimate? Estimate { get; }

    /// <summary>Why this point has no result, or null.</summary>
    public ModelException? Error { get; }

    /// <summary>The point, and its result or error.</summary>
    public override string ToString() => $"{where}: {Estimate?.ToString() ?? $"{Measure}: {Error?.Summary}"}";
}
