using System.Diagnostics;
using Zva.Benchmarks.Table;
using static System.FormattableString;

namespace Zva.Benchmarks.Rows;

/// <summary>The command without its cache, from start to exit, on models of growing size.</summary>
internal static class SizeRow
{
    private const string Measures = "measure Down = unavailability\nmeasure Loss = unreliability(1 year)\n";

    public static IEnumerable<Line> Measure(Bench bench)
    {
        if (!File.Exists(bench.Tool))
        {
            yield return Line.Skipped("`zva run`", "the tool has no Release build");
            yield break;
        }

        (string What, string Text, double? Most)[] models =
        [
            ("one declaration", Flat(1), null),
            .. ((int[])[100, 10_000, 1_000_000]).Select(groups => ($"{groups:n0} groups", Fleet(groups, ""), (double?)null)),
            ("10,000 groups that all differ", Fleet(10_000, "(1 + g / 10000) * "), null),
            ("200 declarations", Flat(200), null),
            ("2,000 declarations", Flat(2000), 4),
            ("20,000 declarations", Flat(20_000), null),
        ];
        long[] peaks = new long[models.Length];
        double[] times = bench.Medians(3, [.. models.Select((model, i) => (Func<double>)(() => Run(bench, model.Text, out peaks[i])))]);
        foreach (var (i, (what, _, most)) in models.Index())
        {
            string measured = $"{Line.Duration(times[i])}, {peaks[i] / 1e6:f0} MB";
            var line = Line.AtMost($"`zva run` on {what}, not cached", measured, "one declaration", times[i] / times[0], most ?? 0);
            yield return i == 0 ? new(line.What, measured) : most is null ? line with { Target = "", IsMet = null } : line;
        }
    }

    private static string Fleet(int groups, string factor) => Invariant($$"""
        model Fleet
        component Group(g in 1..{{groups}})[12] { fail {{factor}}2% / year  repair 1 / 1 day }
        down when any(g in 1..{{groups}}: Group(g).failed > 3)
        {{Measures}}
        """);

    private static string Flat(int count)
    {
        var all = Enumerable.Range(1, count).ToList();
        string Pair(int i) => Invariant($"component C{i}[2] {{ fail {1 + (i / 1e4)}% / year  repair 1 / {4 + (i % 13)} hours }}\n");
        string down = string.Join(" or ", all.Select(i => Invariant($"C{i}.up == 0")));
        return $"model Flat\n{string.Concat(all.Select(Pair))}down when {down}\n{Measures}";
    }

    private static double Run(Bench bench, string text, out long peak)
    {
        string path = Path.Join(bench.Folder, "size.zva");
        File.WriteAllText(path, text);
        string[] host = Path.GetExtension(bench.Tool) == ".dll" ? ["dotnet"] : [];
        long most = 0;
        double seconds = Bench.Seconds(() =>
            Programs.Run([.. host, bench.Tool, "run", path], process => most = Peak(process), ("ZVA_CACHE", "off")));
        peak = most;
        return seconds;
    }

    /// <summary>The most resident memory, as last seen before the process ends.</summary>
    private static long Peak(Process process)
    {
        long peak = 0;
        try
        {
            for (; !process.WaitForExit(10); process.Refresh())
            {
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
        }
        catch (InvalidOperationException)
        {
            // It ended between the two calls.
        }

        return peak;
    }
}
