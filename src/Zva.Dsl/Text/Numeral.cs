using System.Globalization;

namespace Zva.Dsl.Text;

/// <summary>Numbers as text.</summary>
internal static class Numeral
{
    private static readonly string[] Precisions = ["G15", "G16"];

    /// <summary>The shortest text that reads back as the same number, and the same on every runtime.</summary>
    public static string Of(double value)
    {
        bool IsExact(string text) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double read) && read == value;
        string Written(string format) => value.ToString(format, CultureInfo.InvariantCulture);
        return value == 0 ? "0" : (Precisions.Select(Written).FirstOrDefault(IsExact) ?? Written("G17")).Replace('E', 'e');
    }
}
