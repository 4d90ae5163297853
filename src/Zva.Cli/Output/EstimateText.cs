namespace Zva.Cli.Output;

/// <summary>An estimate in words, rounded to the digits that its interval supports.</summary>
/// <param name="Value">The value, with its unit if it is a time.</param>
/// <param name="Interval">The interval in the same unit. It is empty where an exact result's bound is below the last digit.</param>
/// <param name="Error">The half-width relative to the value.</param>
/// <param name="Nines">A probability as nines, where the model uses units of time.</param>
internal sealed record EstimateText(string Value, string Interval, string Error, string Nines)
{
    /// <summary>
    /// The unit in which a value of a measure reads best, with its length in hours. It has no name unless the value is a time or a rate.
    /// </summary>
    public static (string Name, double Hours) Unit(Measure measure, double value) => measure.Kind switch
    {
        _ when !measure.UsesTimeUnits || !double.IsFinite(value) => ("", 1),
        MeasureKind.Mttf or MeasureKind.Downtime => Numbers.TimeUnit(value),
        MeasureKind.Frequency => ("per hour", 1),
        _ => ("", 1),
    };

    public static bool HasNines(Measure measure) => measure.UsesTimeUnits
        && measure.Kind is MeasureKind.Unreliability or MeasureKind.Unavailability or MeasureKind.IntervalUnavailability;

    /// <param name="measure">The measure.</param>
    /// <param name="estimate">Its estimate.</param>
    /// <param name="typical">The value that chooses the unit, where several estimates are to share one.</param>
    public static EstimateText Of(Measure measure, Estimate estimate, double? typical = null)
    {
        // Without a value there may still be a bound, which then carries the unit.
        bool isBound = double.IsNaN(estimate.Value);
        double size = isBound ? estimate.Low : estimate.Value;
        var (unit, hours) = Unit(measure, double.IsFinite(size) ? typical ?? size : size);
        int digits = Numbers.SupportedDigits(estimate.Value / hours, estimate.Low / hours, estimate.High / hours);
        string Rounded(double number) => Numbers.Significant(number / hours, digits);
        var (value, low, high) = (Rounded(estimate.Value), Rounded(estimate.Low), Rounded(estimate.High));
        bool isSharp = estimate.Runs == 0 && low == high;
        double error = (estimate.High - estimate.Low) / 2 / Math.Abs(estimate.Value);
        return new(
            isBound ? value : $"{value} {unit}".TrimEnd(),
            isSharp ? "" : $"[{low}, {high}] {(isBound ? unit : "")}".TrimEnd(),
            isSharp || !double.IsFinite(error) ? "" : $"±{Numbers.Percent(error)}",
            HasNines(measure) ? Numbers.Nines(estimate.Value) : "");
    }
}
