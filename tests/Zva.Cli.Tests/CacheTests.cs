using Zva.Compiler.Loading;

namespace Zva.Cli.Tests;

public sealed class CacheTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    private string[] Entries => Directory.GetFiles(sandbox.CacheFolder);

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void A_second_run_writes_nothing_and_an_edit_is_noticed()
    {
        AssertRight();
        AssertRight("--set", "n=2");
        var written = Entries.Select(File.GetLastWriteTimeUtc).ToList();
        AssertRight("--seed", "3", "--measure", "Life");
        AssertRight("--set", "n=2", "--seed", "3");
        Assert.Equal(written, Entries.Select(File.GetLastWriteTimeUtc));

        var edited = sandbox.Run("run", sandbox.Save(RunTests.Pair.Replace("1000 hours", "2000 hours", StringComparison.Ordinal)), "--json");
        Assert.Equal(203000, edited.Results[0].GetProperty("value").GetDouble(), 1e-3);
    }

    [Fact]
    public void A_damaged_entry_is_compiled_again()
    {
        Func<byte[], byte[]>[] damages =
        [
            _ => [],
            bytes => bytes[..(bytes.Length / 2)],
            bytes => [.. bytes[..^2000], (byte)~bytes[^2000], .. bytes[^1999..]],
        ];
        AssertRight();
        var sound = Entries.Select(entry => new FileInfo(entry).Length).ToList();
        foreach (var damage in damages)
        {
            Array.ForEach(Entries, entry => File.WriteAllBytes(entry, damage(File.ReadAllBytes(entry))));
            AssertRight();
            Assert.Equal(sound, Entries.Select(entry => new FileInfo(entry).Length));
        }
    }

    [Fact]
    public void A_cache_that_cannot_be_written_only_costs_time()
    {
        sandbox.Cache = Path.Join(sandbox.Save("a file, where a folder should be", "blocked"), "cache");
        AssertRight();
    }

    [Fact]
    public void An_entry_under_the_wrong_name_is_not_used()
    {
        var cache = new ModelCache(sandbox.CacheFolder);
        cache.Keep([1], [10]);
        string first = Entries.Single();
        cache.Keep([2], [20]);
        File.Copy(Entries.Single(entry => entry != first), first, overwrite: true);

        Assert.Null(cache.Find([1]));
        Assert.Equal([20], cache.Find([2]));
    }

    [Fact]
    public void Overlapping_writers_and_readers_see_whole_entries()
    {
        var cache = new ModelCache(sandbox.CacheFolder);
        Parallel.For(0, 200, new() { MaxDegreeOfParallelism = 8 }, i =>
        {
            cache.Keep([1], [.. Enumerable.Repeat((byte)i, 20_000)]);
            Assert.True(cache.Find([1]) is not { } value || (value.Length == 20_000 && value.All(b => b == value[0])));
        });
        Assert.NotNull(cache.Find([1]));
        Assert.Single(Entries);
    }

    [Fact]
    public void The_entries_that_were_used_longest_ago_make_room()
    {
        var cache = new ModelCache(sandbox.CacheFolder, mostBytes: 2500);
        cache.Keep([1], new byte[1000]);
        cache.Keep([2], new byte[1000]);
        Array.ForEach(Entries, entry => File.SetLastWriteTimeUtc(entry, DateTime.UtcNow.AddDays(-1)));
        cache.Find([1]);
        cache.Keep([3], new byte[1000]);

        Assert.Equal([true, false, true], new byte[] { 1, 2, 3 }.Select(key => cache.Find([key]) is not null));
    }

    private void AssertRight(params string[] flags)
    {
        var outcome = sandbox.Run(["run", sandbox.Save(RunTests.Pair), "--json", .. flags]);
        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.Equal(51500, outcome.Results[0].GetProperty("value").GetDouble(), 1e-3);
    }
}
