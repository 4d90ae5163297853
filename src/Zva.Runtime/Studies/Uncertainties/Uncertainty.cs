namespace Zva.Studies;

/// <summary>The distribution of a measure over the uncertain parameters. Each interval covers the choice of draws, and each draw's own error.</summary>
public sealed record Uncertainty
{
    internal Uncertainty(string measure) => Measure = measure;

    /// <summary>The measure's name.</summary>
    public string Measure { get; }

    /// <summary>The mean.</summary>
    public Figure Mean { get; internal init; } = Figure.Unknown("mean");

    /// <summary>The 5th percentile.</summary>
    public Figure P5 { get; internal init; } = Figure.Unknown("p5");

    /// <summary>The median.</summary>
    public Figure Median { get; internal init; } = Figure.Unknown("median");

    /// <summary>The 95th percentile.</summary>
    public Figure P95 { get; internal init; } = Figure.Unknown("p95");

    /// <summary>The probability of a value above the limit, if one was given.</summary>
    public Figure? Exceedance { get; internal init; }

    /// <summary>For each parameter, largest first, the share of the variance of the value's logarithm that it explains by itself.</summary>
    public IReadOnlyList<Figure> Shares { get; internal init; } = [];

    /// <summary>The value of each draw that has one, in ascending order.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>The number of draws that have a warning, or no value.</summary>
    public int Doubtful { get; internal init; }

    /// <summary>The reasons to doubt the result. A sound result has none.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The figures, followed by any warnings.</summary>
    public override string ToString() =>
        string.Join(Environment.NewLine, new object?[] { Measure, Mean, P5, Median, P95, Exceedance }.OfType<object>().Concat(Shares)
            .Concat(Warnings));
}
