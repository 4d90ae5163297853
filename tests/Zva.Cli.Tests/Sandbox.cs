using System.Text.Json;

namespace Zva.Cli.Tests;

/// <summary>What a command printed and returned.</summary>
internal sealed record Outcome(int ExitCode, string Out, string Error)
{
    /// <summary>The entries of <c>results</c> in the JSON that it printed.</summary>
    public JsonElement[] Results => [.. JsonDocument.Parse(Out).RootElement.GetProperty("results").EnumerateArray()];
}

/// <summary>A folder with a cache of its own, in which the command runs in process.</summary>
internal sealed class Sandbox : IDisposable
{
    public Sandbox() => Cache = CacheFolder;

    public string Folder { get; } = Directory.CreateTempSubdirectory("zva-test-").FullName;

    public string CacheFolder => Path.Join(Folder, "cache");

    public string? Cache { get; set; }

    /// <summary>Stands for Ctrl-C.</summary>
    public CancellationTokenSource Interruption { get; } = new();

    public bool IsInteractive { get; set; }

    public int Width { get; set; } = int.MaxValue;

    public static string Example(string name) => Path.Join(AppContext.BaseDirectory, "models", $"{name}.zva");

    /// <summary>Writes a file, and gives its path.</summary>
    public string Save(string text, string name = "model.zva")
    {
        string path = Path.Join(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    public Outcome Run(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int exitCode = App.Run(
            args, new(output, error) { CacheFolder = Cache, Interruption = Interruption, IsInteractive = IsInteractive, Width = Width });
        return new(exitCode, output.ToString(), error.ToString());
    }

    public void Dispose()
    {
        Interruption.Dispose();
        Directory.Delete(Folder, recursive: true);
    }
}
