using System.Globalization;
using System.Text.RegularExpressions;
using Zva.Compiler;

namespace Zva.Benchmarks.Rows;

/// <summary>What one run of DFTRES reports, with its Path-ZVA method on one thread.</summary>
/// <param name="Value">The estimate.</param>
/// <param name="Runs">The number of runs.</param>
/// <param name="HalfWidth">The relative half-width of its 95% interval.</param>
/// <param name="SamplingSeconds">The time of the runs.</param>
/// <param name="Seconds">The time with preparation.</param>
internal sealed record Dftres(double Value, double Runs, double HalfWidth, double SamplingSeconds, double Seconds)
{
    private const double Quantile = 1.959964;

    /// <summary>The relative variance of the estimate, as its interval states it.</summary>
    public double Variance => Math.Pow(HalfWidth / Quantile, 2);

    /// <summary>
    /// Writes a model as JANI with one measure. The export of cycle_failure has a starting state that never recurs, which DFTRES needs
    /// for unavailability.
    /// </summary>
    public static string Export(string example, string measure, string folder)
    {
        string path = Path.Join(folder, $"{measure}.jani");
        File.WriteAllText(path, Examples.File(example).Check().Export(ExportFormat.Jani, measures: [measure]).Model);
        return path;
    }

    public static Dftres Run(string jar, string jani, string measure, long runs, int seed)
    {
        string report = Programs.Run(["java", "-jar", jar, "--json", "-s", $"{seed}", "-p", "1", "-n", $"{runs}", "--zvav", "--prop", measure, jani]);

        // The report lacks a comma, so a JSON parser refuses it.
        double After(string pattern) => Regex.Match(report, pattern + @"\s*([0-9][0-9.E+-]*)") is { Success: true } match
            ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : throw new BenchmarkException($"The report of DFTRES has no number after {pattern}: {report}");
        double Named(string name) => After($"\"{name}\", \"value\":");
        return new(
            After("\"property\": \"[^\"]*\",\\s*\"value\":"),
            Named("Number of simulation traces"),
            Named("Relative error"),
            Named("Time"),
            After("\n\\s*\"time\":"));
    }

    /// <summary>The time after which its interval would be this narrow, by the square-root law.</summary>
    public double SecondsTo(double precision) => Seconds - SamplingSeconds + (SamplingSeconds * Math.Pow(HalfWidth / precision, 2));
}
