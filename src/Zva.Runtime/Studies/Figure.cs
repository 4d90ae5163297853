using System.Text.Json.Serialization;
using static System.FormattableString;

namespace Zva.Studies;

/// <summary>A number that a study has found, with its interval. All three are NaN where it could not be found.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Figure
{
    internal Figure(string name, double value, double low, double high) => (Name, Value, Low, High) = (name, value, low, high);

    /// <summary>What it is about, such as a failure mode or a parameter.</summary>
    public string Name { get; }

    /// <summary>The value.</summary>
    public double Value { get; }

    /// <summary>The lower end of the interval.</summary>
    public double Low { get; }

    /// <summary>The upper end of the interval.</summary>
    public double High { get; }

    internal static Figure Around(string name, double value, double halfWidth) => new(name, value, value - halfWidth, value + halfWidth);

    internal static Figure Unknown(string name) => Around(name, double.NaN, 0);

    /// <summary>The name, the value and its interval.</summary>
    public override string ToString() => Invariant($"{Name} = {Value:g5} [{Low:g5}, {High:g5}]");
}
