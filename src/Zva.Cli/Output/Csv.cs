using System.Globalization;
using System.Text.RegularExpressions;

namespace Zva.Cli.Output;

/// <summary>Comma-separated values, with numbers in full, and text that no spreadsheet takes for a formula.</summary>
/// <remarks>Cells are quoted as in RFC 4180, but a row ends with the system's line ending, and not always with CRLF.</remarks>
internal static partial class Csv
{
    /// <summary>The headings of <see cref="Cells"/>.</summary>
    public static readonly string[] EstimateHeadings =
        ["value", "low", "high", "confidence", "runs", "relativeVariance", "seconds", "warnings"];

    /// <summary>Writes a row of texts and numbers. Null and NaN are empty cells.</summary>
    public static void WriteRow(TextWriter writer, IEnumerable<object?> cells)
    {
        writer.WriteLine(string.Join(',', cells.Select(Cell)));
        writer.Flush();
    }

    public static void WriteRows(TextWriter writer, IEnumerable<object?[]> rows) => rows.ToList().ForEach(row => WriteRow(writer, row));

    /// <summary>An estimate's numbers and the codes of its warnings, or as many empty cells.</summary>
    public static object?[] Cells(Estimate? estimate) => estimate is null
        ? new object?[EstimateHeadings.Length]
        : [estimate.Value, estimate.Low, estimate.High, estimate.Confidence, estimate.Runs, estimate.RelativeVariance, estimate.Seconds,
            Codes(estimate.Warnings)];

    public static string Codes(IEnumerable<Warning> warnings) => string.Join(' ', warnings.Select(warning => warning.Code));

    private static string Cell(object? cell) => cell switch
    {
        null or double.NaN => "",
        double number => number.ToString(CultureInfo.InvariantCulture),
        bool truth => truth ? "true" : "false",
        _ => Quoted(FormulaStart().Replace(Words.OneLine($"{cell}"), "$0'")),
    };

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny(",\";") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;

    /// <summary>Where a formula could start: in a cell, or after a semicolon, which some locales take for the separator.</summary>
    [GeneratedRegex("""(^|;)(?=[\s"]*[=+\-@＝＋－＠])""")]
    private static partial Regex FormulaStart();
}
