using System.Diagnostics;
using System.Runtime.Versioning;

namespace Zva.Cli.Tests;

/// <summary>What <c>-o</c> and <c>--report</c> do to whatever is at their path already.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class OutputFileTests : IDisposable
{
    private static readonly string[] Export = ["export", Sandbox.Example("two_state"), "--to", "prism"];

    private readonly Sandbox sandbox = new();

    private string Exported => sandbox.Run(Export).Out;

    public void Dispose() => sandbox.Dispose();

    [UnixFact]
    public void A_link_is_followed_from_its_real_folder_whether_or_not_its_target_exists()
    {
        Directory.CreateDirectory(At("deep/er"));
        Directory.CreateSymbolicLink(At("short"), "deep/er");
        File.CreateSymbolicLink(At("short/link"), "../target");

        Assert.Equal(0, sandbox.Run([.. Export, "-o", At("short/link")]).ExitCode);
        Assert.Equal(Exported, File.ReadAllText(At("deep/target")));
        Assert.Equal(0, sandbox.Run("run", Sandbox.Example("bridge"), "--report", At("short/link")).ExitCode);
        Assert.Contains("</html>", File.ReadAllText(At("deep/target")), StringComparison.Ordinal);
        Assert.Equal("../target", new FileInfo(At("short/link")).LinkTarget);
    }

    [UnixFact]
    public void A_loop_of_links_is_refused()
    {
        File.CreateSymbolicLink(At("loop"), "loop");
        Assert.Contains("error ZVA603", sandbox.Run([.. Export, "-o", At("loop")]).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void The_name_of_a_missing_folder_is_refused() =>
        Assert.Contains("error ZVA603", sandbox.Run([.. Export, "-o", At("missing/")]).Error, StringComparison.Ordinal);

    [UnixFact]
    public void A_file_is_replaced_whole_and_keeps_its_mode()
    {
        const UnixFileMode Mode = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        foreach (string old in (string[])["old", ""])
        {
            string path = sandbox.Save(old, "out");
            File.SetUnixFileMode(path, Mode);
            using var reader = new StreamReader(path);

            Assert.Equal(0, sandbox.Run([.. Export, "-o", path]).ExitCode);
            Assert.Equal((Exported, Mode, old), (File.ReadAllText(path), File.GetUnixFileMode(path), reader.ReadToEnd()));
        }
    }

    [UnixFact]
    public async Task A_named_pipe_is_written_to()
    {
        using var mkfifo = Process.Start("mkfifo", [At("pipe")]);
        await mkfifo.WaitForExitAsync();
        var reading = Task.Run(() => File.ReadAllText(At("pipe")));
        var writing = Task.Run(() => sandbox.Run([.. Export, "-o", At("pipe")]));

        Assert.Equal(Exported, await reading.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal((0, 0), ((await writing).ExitCode, new FileInfo(At("pipe")).Length));
    }

    [UnixFact]
    public async Task A_pipe_with_no_name_is_written_to()
    {
        using var process = Processes.Start(typeof(App).Assembly, sandbox, [.. Export, "-o", "/dev/fd/1"]);
        Assert.Equal(new(0, Exported, ""), await Processes.Finish(process));
    }

    private string At(string name) => Path.Join(sandbox.Folder, name);

    private sealed class UnixFactAttribute : FactAttribute
    {
        public UnixFactAttribute() => Skip = OperatingSystem.IsWindows() ? "It needs the links, modes and pipes of Unix." : null;
    }
}
