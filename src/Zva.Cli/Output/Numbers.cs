using System.Globalization;

namespace Zva.Cli.Output;

/// <summary>Numbers as people read them.</summary>
internal static class Numbers
{
    /// <summary>Stands for a number that does not exist.</summary>
    public const string Missing = "-";

    private const int MostDigits = 7;

    /// <summary>A number to some significant digits, as in 0.0260, 51630 or 1.727e-11.</summary>
    public static string Significant(double value, int digits)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return double.IsNaN(value) ? Missing : value == 0 ? "0" : value > 0 ? "infinite" : "-infinite";
        }

        string[] parts = value.ToString($"e{digits - 1}", CultureInfo.InvariantCulture).Split('e');
        int exponent = int.Parse(parts[1], CultureInfo.InvariantCulture);
        if (exponent is < -3 or > 5)
        {
            return string.Create(CultureInfo.InvariantCulture, $"{parts[0]}e{exponent}");
        }

        double rounded = double.Parse($"{parts[0]}e{parts[1]}", CultureInfo.InvariantCulture);
        return rounded.ToString($"f{Math.Max(0, digits - 1 - exponent)}", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// A number that someone typed, such as a parameter's value, without trailing zeros or the noise of binary fractions.
    /// </summary>
    public static string Plain(double value) =>
        value.ToString("g12", CultureInfo.InvariantCulture).Replace("e-0", "e-", StringComparison.Ordinal)
            .Replace("e+", "e", StringComparison.Ordinal);

    /// <summary>A number to at most seven digits, without trailing zeros, for a label.</summary>
    public static string Short(double value)
    {
        string[] parts = Significant(value, MostDigits).Split('e');
        parts[0] = parts[0].Contains('.', StringComparison.Ordinal) ? parts[0].TrimEnd('0').TrimEnd('.') : parts[0];
        return string.Join('e', parts);
    }

    /// <summary>The number with a decimal logarithm, even if it is beyond the range of a double.</summary>
    public static string PowerOfTen(double logarithm, int digits)
    {
        if (!double.IsFinite(logarithm) || Math.Abs(logarithm) < 300)
        {
            return Significant(Math.Pow(10, logarithm), digits);
        }

        double shift = Math.Round(logarithm) - 100;
        string[] parts = Significant(Math.Pow(10, logarithm - shift), digits).Split('e');
        return string.Create(CultureInfo.InvariantCulture, $"{parts[0]}e{int.Parse(parts[1], CultureInfo.InvariantCulture) + shift}");
    }

    /// <summary>The significant digits of a value down to the second digit of its interval's half-width.</summary>
    public static int SupportedDigits(double value, double low, double high)
    {
        double halfWidth = (high - low) / 2;
        if (!double.IsFinite(halfWidth) || !double.IsFinite(value) || value == 0)
        {
            return 2;
        }

        double digits = Math.Floor(Math.Log10(Math.Abs(value))) - Math.Floor(Math.Log10(halfWidth)) + 2;
        return halfWidth > 0 ? (int)Math.Clamp(digits, 2, MostDigits) : MostDigits;
    }

    /// <summary>A count, as in 4,096 or 3.10e21.</summary>
    public static string Count(double count) => count < 1e12 ? count.ToString("n0", CultureInfo.InvariantCulture) : Significant(count, 3);

    /// <summary>A fraction as a percentage with two significant digits, or with enough to tell it from 100%.</summary>
    public static string Percent(double fraction)
    {
        int digits = fraction is > 0.99 and < 1 - 1e-7 ? (int)Math.Ceiling(-Math.Log10(1 - fraction)) : 2;
        return double.IsFinite(fraction) ? $"{Significant(100 * fraction, digits)}%" : Missing;
    }

    /// <summary>Time spent computing.</summary>
    public static string Seconds(double seconds) => seconds < 0.9995
        ? string.Create(CultureInfo.InvariantCulture, $"{Math.Max(1, 1000 * seconds):f0} ms")
        : string.Create(CultureInfo.InvariantCulture, $"{seconds:f1} s");

    /// <summary>A probability of failure as the nines of its complement: 1e-5 is 5.0 nines. It is rounded down.</summary>
    public static string Nines(double probability) => probability is > 0 and <= 0.1
        ? string.Create(CultureInfo.InvariantCulture, $"{Math.Floor((-10 * Math.Log10(probability)) + 1e-9) / 10:f1}")
        : "";

    /// <summary>The unit in which a time of some hours reads best, with its length in hours.</summary>
    public static (string Name, double Hours) TimeUnit(double hours) => hours switch
    {
        >= 2 * 8760 => ("years", 8760),
        >= 72 => ("days", 24),
        >= 2 or 0 or double.NaN => ("hours", 1),
        >= 2.0 / 60 => ("minutes", 1.0 / 60),
        _ => ("seconds", 1.0 / 3600),
    };
}
