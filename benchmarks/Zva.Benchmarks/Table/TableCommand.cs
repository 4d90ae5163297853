using System.CommandLine;
using System.ComponentModel;
using System.Runtime.CompilerServices;
using BenchmarkDotNet.Environments;
using Zva.Benchmarks.Rows;

namespace Zva.Benchmarks.Table;

/// <summary>Prints the hardware and the end-to-end table, in Markdown.</summary>
internal static class TableCommand
{
    private static readonly (string Name, Func<Bench, IEnumerable<Line>> Measure)[] Rows =
    [
        ("cpp", CppRow.Measure),
        ("threads", ThreadsRow.Measure),
        ("clocks", ClocksRow.Measure),
        ("allocation", AllocationRow.Measure),
        ("dftres", DftresRow.Measure),
        ("scram", ScramRow.Measure),
        ("scaling", ScalingRow.Measure),
        ("size", SizeRow.Measure),
        ("startup", StartupRow.Measure),
        ("generator", GeneratorRow.Measure),
    ];

    public static int Run(string[] flags)
    {
        var dftres = new Option<FileInfo>("--dftres") { Description = "The jar of DFTRES. Without it, its rows are skipped." }.AcceptExistingOnly();
        var trees = new Option<DirectoryInfo>("--trees") { Description = "A folder of Open-PSA files, to solve beside SCRAM." }
            .AcceptExistingOnly();
        var tool = new Option<FileInfo>("--tool") { Description = "The zva command. The default is the Release build of src/Zva.Cli." }
            .AcceptExistingOnly();
        var cpp = new Option<FileInfo>("--cpp") { Description = "Another C++ loop, in place of three_types_bfb.cpp." }.AcceptExistingOnly();
        var only = new Option<string[]>("--only") { Description = "A row to measure. It may be repeated." };
        only.AcceptOnlyFromAmong([.. Rows.Select(row => row.Name)]);
        var quick = new Option<bool>("--quick") { Description = "Only show that the rows run. The figures mean little." };
        var command = new RootCommand("Measures Zva against its speed targets.") { dftres, trees, tool, cpp, only, quick };
        command.SetAction(parsed =>
        {
            var folder = Directory.CreateTempSubdirectory("zva-benchmarks-");
            try
            {
                var bench = new Bench(
                    folder.FullName,
                    parsed.GetValue(cpp)?.FullName ?? Path.Join(AppContext.BaseDirectory, "three_types_bfb.cpp"),
                    parsed.GetValue(dftres)?.FullName,
                    parsed.GetValue(trees)?.FullName,
                    parsed.GetValue(tool)?.FullName ?? BuiltTool(),
                    parsed.GetValue(quick));
                return Print(bench, parsed.GetValue(only) ?? []) ? 0 : 1;
            }
            finally
            {
                folder.Delete(recursive: true);
            }
        });
        return command.Parse(flags).Invoke();
    }

    /// <summary>Returns whether every row could be measured, whatever it showed.</summary>
    private static bool Print(Bench bench, string[] only)
    {
        foreach (string fact in HostEnvironmentInfo.GetCurrent().ToFormattedString().Select(fact => fact.Trim()).Where(fact => fact.Length > 0))
        {
            Console.WriteLine($"- {fact}");
        }

        Console.WriteLine(bench.IsQuick ? "- A quick run: the figures mean little.\n" : "");
        Console.WriteLine(Line.Header);
        bool isComplete = true;
        foreach (var (name, measure) in Rows.Where(row => only.Length == 0 || only.Contains(row.Name)))
        {
            try
            {
                foreach (var line in measure(bench))
                {
                    Console.WriteLine(line);
                }
            }
            catch (Exception failure) when (failure is BenchmarkException or ModelException or Win32Exception)
            {
                Console.WriteLine(new Line(name, "could not be measured", IsMet: false));
                Console.Error.WriteLine($"{name}: {failure.Message}");
                isComplete = false;
            }
        }

        return isComplete;
    }

    private static string BuiltTool([CallerFilePath] string thisFile = "") =>
        Path.GetFullPath("../../../src/Zva.Cli/bin/Release/net10.0/Zva.Cli.dll", Path.GetDirectoryName(thisFile)!);
}
