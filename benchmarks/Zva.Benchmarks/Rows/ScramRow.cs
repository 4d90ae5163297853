using System.Text.Json;
using System.Xml.Linq;
using MathNet.Numerics.Statistics;
using Zva.Benchmarks.Table;

namespace Zva.Benchmarks.Rows;

/// <summary>The command on each Open-PSA file of a folder, against SCRAM's decision diagram.</summary>
internal static class ScramRow
{
    /// <summary>The seconds after which either tool counts as not solving a tree.</summary>
    private const int Patience = 15;

    public static IEnumerable<Line> Measure(Bench bench)
    {
        if (bench.Trees is null || !File.Exists(bench.Tool) || !Programs.Exists("scram"))
        {
            yield return Line.Skipped("Against SCRAM", "it needs --trees, `scram` and a Release build of the tool");
            yield break;
        }

        List<Timing> solved = [];
        foreach (string file in Directory.GetFiles(bench.Trees, "*.xml").Order(StringComparer.Ordinal))
        {
            // A tree that SCRAM does not solve is timed once.
            var first = Time(bench, file);
            Timing[] all = [first, .. Enumerable.Range(1, first.Peer is null ? 0 : bench.Repeats(3) - 1).Select(_ => Time(bench, file))];
            var tree = first with
            {
                Solving = all.Select(each => each.Solving).Median(),
                Whole = all.Select(each => each.Whole).Median(),
                Peer = all.Select(each => each.Peer).Median() is > 0 and double median ? median : null,
            };
            solved.AddRange(tree.Peer is null ? [] : [tree]);
            string what = $"{Path.GetFileNameWithoutExtension(file)}: solving, and the whole command";
            string measured =
                $"{Line.Duration(tree.Solving)}, {Line.Duration(tree.Whole)}{(tree.IsExact ? "" : $", sampled to ±{tree.Error:p1}")}";
            yield return tree.Peer is { } peer
                ? new(what, measured, $"SCRAM: {Line.Duration(peer)}", Line.Times(tree.Solving / peer))
                : new(what, measured, $"SCRAM: over {Patience} s", Target: "to 1%", IsMet: tree.Error <= 0.01);
        }

        var (ours, theirs) = (solved.Select(tree => tree.Solving).GeometricMean(), solved.Select(tree => tree.Peer!.Value).GeometricMean());
        yield return Line.AtMost(
            $"Solving, geometric mean of {solved.Count} trees", Line.Duration(ours), $"SCRAM: {Line.Duration(theirs)}", ours / theirs, 1);
        double slowest = solved.Where(tree => tree.Peer <= 1).Select(tree => tree.Whole).DefaultIfEmpty().Max();
        yield return new(
            "The slowest whole command, of the trees that SCRAM does in 1 s", Line.Duration(slowest), Target: "≤ 3 s", IsMet: slowest <= 3);
    }

    private static Timing Time(Bench bench, string file)
    {
        string[] host = Path.GetExtension(bench.Tool) == ".dll" ? ["dotnet"] : [];
        var (output, whole) = Run([.. host, bench.Tool, "run", file, "--json", "--time", $"{Patience}"], 10 * Patience);
        var result =
            JsonDocument.Parse(output ?? throw new BenchmarkException($"Zva did not end on {file}.")).RootElement.GetProperty("results")[0];
        double Number(string name) =>
            result.GetProperty(name) is { ValueKind: JsonValueKind.Number } number ? number.GetDouble() : double.NaN;

        // SCRAM always lists cut sets. Those of one event cost least.
        var (report, peer) = Run(["scram", "--bdd", "--probability", "true", "--ccf", "true", "--limit-order", "1", file], Patience);
        if (report is not null
            && (double)XDocument.Parse(report).Descendants("sum-of-products").First().Attribute("probability")! is var value
            && !(Number("low") <= value * (1 + 1e-5) && Number("high") >= value * (1 - 1e-5)) && Number("runs") == 0)
        {
            throw new BenchmarkException($"Zva gives {Number("value")} for {file}, and SCRAM {value}.");
        }

        double error = (Number("high") - Number("low")) / 2 / Number("value");
        return new(Number("seconds"), whole, report is null ? null : peer, Number("runs") == 0, error);
    }

    /// <summary>
    /// A program's output, which is null if it does not end in time, and its seconds. Exit code 2 is a result with a warning.
    /// </summary>
    private static (string? Output, double Seconds) Run(string[] command, int patience)
    {
        string? output = null;
        double seconds = Bench.Seconds(() =>
            output = Programs.TryRun(command, TimeSpan.FromSeconds(patience), null, ("ZVA_CACHE", "off")) switch
            {
                null => null,
                (0 or 2, var text, _) => text,
                var (code, _, errors) => throw new BenchmarkException($"'{string.Join(' ', command)}' ended with code {code}: {errors}"),
            });
        return (output, seconds);
    }

    private sealed record Timing(double Solving, double Whole, double? Peer, bool IsExact, double Error);
}
