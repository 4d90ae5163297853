using System.Text.Json.Serialization;
using static System.FormattableString;

namespace Zva.Studies;

/// <summary>How several estimators fare on one measure.</summary>
public sealed class Comparison
{
    internal Comparison(Estimate reference, IReadOnlyList<ComparisonRow> rows) => (Reference, Rows) = (reference, rows);

    /// <summary>The exact value where that is cheap, and otherwise an independent run of the default estimator.</summary>
    public Estimate Reference { get; }

    /// <summary>The estimators, in the order in which they ran.</summary>
    public IReadOnlyList<ComparisonRow> Rows { get; }

    /// <summary>The reference, and a line for each estimator.</summary>
    public override string ToString() => Outline.Of(Reference, ("Estimators", Rows));
}

/// <summary>One estimator in a <see cref="Comparison"/>. A number that does not exist is NaN.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record ComparisonRow
{
    internal ComparisonRow(Estimator estimator, Estimate? estimate, ModelException? error) =>
        (Estimator, Estimate, Error) = (estimator, estimate, error);

    /// <summary>The estimator as it was asked for.</summary>
    public Estimator Estimator { get; }

    /// <summary>The result, or null where there is an <see cref="Error"/>. It has a warning if it disagrees with the reference.</summary>
    public Estimate? Estimate { get; }

    /// <summary>Why the estimator gave no result, or null.</summary>
    public ModelException? Error { get; }

    /// <summary>
    /// One run's variance σ². Where it is too small or large for a double, see <see cref="Zva.Estimate.RelativeVariance"/>.
    /// </summary>
    public double Variance => Estimate is { } found && found.RelativeVariance * found.Value * found.Value is var variance
        && (double.IsNormal(variance) || found.RelativeVariance == 0) ? variance : double.NaN;

    /// <summary>The time that the estimator took to prepare, which its efficiency leaves out.</summary>
    public double SetupSeconds => Estimate is { } found ? found.Seconds - found.SamplingSeconds : double.NaN;

    /// <summary>The time t of one run on all the threads together, without preparation.</summary>
    public double SecondsPerRun { get; internal init; } = double.NaN;

    /// <summary>γ² / (σ² t), per second. It takes σ² / γ² as at least 1 / runs, since the runs cannot show that it is less.</summary>
    public double RelativeEfficiency =>
        Estimate is { } found ? 1 / (Math.Max(found.RelativeVariance, 1 / found.Runs) * SecondsPerRun) : double.NaN;

    /// <summary>The relative efficiency over that of plain simulation.</summary>
    public double Gain { get; internal init; } = double.NaN;

    /// <summary>
    /// Whether the gain may be higher, because plain simulation saw too few failures and its variance has only a lower bound.
    /// </summary>
    public bool GainIsLowerBound { get; internal init; }

    /// <summary>The estimator, its gain, and its result or error.</summary>
    public override string ToString() =>
        Estimate is null ? $"{Estimator}: {Error?.Summary}" : Invariant($"{Estimator}, gain {Gain:g3}: {Estimate}");
}
