namespace Zva.Studies;

/// <summary>One measure at one point of a sweep. It has either an estimate or an error.</summary>
public sealed class SweepRow
{
    private readonly string where;

    private SweepRow(string where, IReadOnlyList<double> values, string measure, Estimate? estimate, ModelException? error) =>
        (this.where, Values, Measure, Estimate, Error) = (where, values, measure, estimate, error);

    /// <summary>The value of each axis, in their order.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The measure's name.</summary>
    public string Measure { get; }

    /// <summary>The result, or null where there is an <see cref="Error"/>.</summary>
    public Estimate? Estimate { get; }

    /// <summary>Why this point has no result, or null.</summary>
    public ModelException? Error { get; }

    /// <summary>Estimates a measure of a point's model. A fault of the model there becomes the row's error.</summary>
    internal static SweepRow Of(string where, IReadOnlyList<double> values, string measure, Lazy<IModel> model, Func<Measure, Estimate> estimate)
    {
        try
        {
            return new(where, values, measure, estimate(model.Value.Measures.First(other => other.Name == measure)), null);
        }
        catch (ModelException error)
        {
            return new(where, values, measure, null, error);
        }
    }

    /// <summary>The point, and its result or error.</summary>
    public override string ToString() => $"{where}: {Estimate?.ToString() ?? $"{Measure}: {Error?.Summary}"}";
}
