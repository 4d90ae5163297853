using System.ComponentModel;
using System.Diagnostics;

namespace Zva.Benchmarks.Support;

/// <summary>Runs other programs.</summary>
internal static class Programs
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    public static bool Exists(string program)
    {
        try
        {
            Run([program, "--version"]);
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    /// <summary>Runs a program and its arguments to the end, and returns its standard output.</summary>
    /// <exception cref="BenchmarkException">It fails, or does not end.</exception>
    public static string Run(string[] command, params (string Name, string Value)[] environment) => Run(command, null, environment);

    /// <summary>The same, showing the process to an observer once it has started.</summary>
    public static string Run(string[] command, Action<Process>? watch, params (string Name, string Value)[] environment) =>
        TryRun(command, Patience, watch, environment) switch
        {
            null => throw new BenchmarkException($"'{string.Join(' ', command)}' did not end within {Patience.TotalMinutes} minutes."),
            (0, var output, _) => output,
            var (code, output, errors) =>
                throw new BenchmarkException($"'{string.Join(' ', command)}' ended with code {code}: {errors}{output}"),
        };

    /// <summary>How a program ended, or null if it was stopped for taking too long.</summary>
    public static (int ExitCode, string Output, string Errors)? TryRun(
        string[] command, TimeSpan patience, Action<Process>? watch, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        watch?.Invoke(process);
        if (!process.WaitForExit(patience))
        {
            process.Kill(entireProcessTree: true);
            return null;
        }

        return (process.ExitCode, output.Result, errors.Result);
    }
}
