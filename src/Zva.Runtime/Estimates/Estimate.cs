using System.Globalization;
using System.Text.Json.Serialization;

namespace Zva;

/// <summary>A measure's value, with its interval and the reasons, if any, to doubt it.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Estimate
{
    internal Estimate()
    {
    }

    /// <summary>The measure's name.</summary>
    public string Measure { get; internal init; } = "";

    /// <summary>The estimator that ran, which is never <c>auto</c>.</summary>
    public Estimator Estimator { get; internal init; } = new(Method.Exact);

    /// <summary>What the interval rests on.</summary>
    public Basis Basis { get; internal init; } = Basis.Sampled;

    /// <summary>The value. It may be infinite, and it is NaN where there is none; a warning or a note then says why.</summary>
    public double Value { get; internal init; } = double.NaN;

    /// <summary>The lower end of the confidence interval, or of an exact result's error bound.</summary>
    public double Low { get; internal init; } = double.NaN;

    /// <summary>The upper end of the confidence interval, or of an exact result's error bound. It is NaN where none is known.</summary>
    public double High { get; internal init; } = double.NaN;

    /// <summary>The confidence level of the interval, which is 1 for an exact result.</summary>
    public double Confidence { get; internal init; } = 1;

    /// <summary>The number of runs, without pilot runs: 0 for an exact result, and possibly past 2^63 for <c>geometric</c>.</summary>
    public double Runs { get; internal init; }

    /// <summary>One run's variance over the squared value, or NaN where there is none.</summary>
    public double RelativeVariance { get; internal init; } = double.NaN;

    /// <summary>The time taken by preparation, sampling and checking.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The reasons to doubt the result. A sound result has none.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>Facts about how the result came about, such as why it is 0 or infinite. They cast no doubt on it.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The part of <see cref="Seconds"/> spent on the runs that count.</summary>
    internal double SamplingSeconds { get; init; }

    /// <summary>The counted work of the runs that count.</summary>
    internal long Steps { get; init; }

    /// <summary>The half-width of the interval, relative to the value.</summary>
    internal double RelativeHalfWidth => (High - Low) / 2 / Value;

    /// <summary>Reads what <see cref="ToRecord"/> wrote, in this release or an earlier one. A guess's expression keeps only its text.</summary>
    /// <exception cref="FormatException">It is no such record.</exception>
    public static Estimate FromRecord(string record) => EstimateRecord.Read(record);

    /// <summary>One line of JSON that keeps every bit of it.</summary>
    public string ToRecord() => EstimateRecord.Write(this);

    /// <summary>The value and its interval, followed by any warnings.</summary>
    public override string ToString() => string.Create(
        CultureInfo.InvariantCulture,
            $"{Measure} = {Value:g5} [{Low:g5}, {High:g5}]{string.Concat(Warnings.Select(warning => $"{Environment.NewLine}{warning}"))}");
}
