using System.ComponentModel;
using System.Diagnostics;
using Zva.Cli.Output;

namespace Zva.Cli.Stores;

/// <summary>Runs shards of a study as a Slurm job array, and waits for it.</summary>
internal static class Slurm
{
    /// <summary>The queue is asked often at first and then seldom, since a site's controller serves everyone.</summary>
    private const double FirstWait = 0.5, LongestWait = 30, Growth = 1.2;

    private const int MostFailedQueries = 10;

    /// <summary>The job's script, in which every word of the user's is quoted.</summary>
    public static string Script(Store store, Manifest study, int count)
    {
        string host = Environment.ProcessPath!;
        string[] self = Path.GetFileNameWithoutExtension(host) == "dotnet" ? [host, Environment.GetCommandLineArgs()[0]] : [host];
        string[] words = [.. self, study.Command, Path.GetFullPath(store.ModelPath), .. study.Flags, "--store", Path.GetFullPath(store.Folder)];
        return $"#!/bin/sh\nexec {string.Join(' ', words.Select(Words.ForShell))} --shard \"$SLURM_ARRAY_TASK_ID/{count}\"\n";
    }

    /// <param name="store">The store, which also takes each shard's output.</param>
    /// <param name="script">The job's script.</param>
    /// <param name="shards">The shards to run.</param>
    /// <param name="options">The site's options for <c>sbatch</c>, which come after Zva's own, and so override them.</param>
    /// <param name="watch">Told the job's number after each wait.</param>
    /// <param name="cancellation">Cancels the job.</param>
    /// <exception cref="CommandException">Slurm cannot be reached, or refuses the job.</exception>
    public static void Run(Store store, string script, int[] shards, string[] options, Action<string> watch, CancellationToken cancellation)
    {
        string[] own = ["--parsable", "--job-name=zva", $"--array={Shard.Ranges(shards)}", $"--chdir={Path.GetFullPath(store.Folder)}",
            "--output=shard-%a.log"];
        var (code, output, error) = Start("sbatch", [.. own, .. options], script);
        string[] submitted = code == 0 && output.Trim().Split('\n')[^1].Split(';') is var parts && long.TryParse(parts[0], out _) ? parts
            : throw Errors.Slurm($"sbatch took no job: {Words.OneLine(error)}");
        string[] cluster = [.. submitted.Skip(1).Select(name => $"--clusters={name}")];
        var (wait, failures) = (FirstWait, 0);
        for (watch(submitted[0]); !cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(wait)); wait = Math.Min(LongestWait, Growth * wait))
        {
            (code, output, error) = Start("squeue", ["--noheader", "--format=job:%i", $"--jobs={submitted[0]}", .. cluster]);
            watch(submitted[0]);
            if (code == 0 ? !output.Contains("job:", StringComparison.Ordinal) : error.Contains("Invalid job id", StringComparison.Ordinal))
            {
                return;
            }

            failures = code == 0 ? 0 : failures < MostFailedQueries ? failures + 1
                : throw Errors.Slurm($"squeue keeps failing: {Words.OneLine(error)} Job {submitted[0]} may still be running.");
        }

        Start("scancel", [.. cluster, submitted[0]]);
    }

    private static (int Code, string Output, string Error) Start(string program, string[] arguments, string input = "")
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            try
            {
                process.StandardInput.Write(input);
                process.StandardInput.Close();
            }
            catch (IOException)
            {
                // It has refused its options already, and says why.
            }

            process.WaitForExit();
            return (process.ExitCode, output.Result, error.Result);
        }
        catch (Win32Exception)
        {
            throw Errors.Slurm($"'{program}' cannot be started. Run this on a node that submits jobs, or run the parts with --shard.");
        }
    }
}
