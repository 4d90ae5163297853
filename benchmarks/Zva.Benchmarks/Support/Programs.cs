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
    public static string Run(string[] command, Action<Process>? watch, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        using var process = Process.Start(start)!;
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        watch?.Invoke(process);
        if (!process.WaitForExit(Patience))
        {
            process.Kill(entireProcessTree: true);
            throw new BenchmarkException($"'{string.Join(' ', command)}' did not end within {Patience.TotalMinutes} minutes.");
        }

        return process.ExitCode == 0
            ? output.Result
            : throw new BenchmarkException($"'{string.Join(' ', command)}' ended with code {process.ExitCode}: {errors.Result}{output.Result}");
    }
}
