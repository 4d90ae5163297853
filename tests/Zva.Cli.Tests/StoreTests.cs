using System.Text.RegularExpressions;

namespace Zva.Cli.Tests;

public sealed partial class StoreTests : IDisposable
{
    private const string Model = """
        model Pair
        param p = 0.1 ~ uniform(0.05, 0.2)
        component A[2] { unreliability p }
        down when A.up == 0
        measure Q = unreliability
        measure Sampled = unreliability using crude(runs = 20000)
        """;

    private readonly Sandbox sandbox = new();

    public static TheoryData<string[]> Studies => [["sweep", "--vary", "p=0.1,0.2,2,0.4,0"], ["uncertainty", "--samples", "32", "--limit", "1%"]];

    private string Folder => Path.Join(sandbox.Folder, "a store");

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Studies))]
    public void Merged_shards_are_one_run(string[] study)
    {
        foreach (string shard in (string[])["3/3", "1/3", "2/3"])
        {
            Assert.Matches(shard == "3/3" ? "ZVA611" : "ZVA612.*in shards (1-)?2 of 3", sandbox.Run("merge", Folder).Error);
            Run(study, "--store", Folder, "--shard", shard);
        }

        var (whole, merged) = (Run(study, "--json"), sandbox.Run("merge", Folder, "--json"));
        Assert.Equal((whole.ExitCode, Timeless(whole)), (merged.ExitCode, Timeless(merged)));
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void A_torn_record_is_made_again_and_no_other(string[] study)
    {
        var first = Run(study, "--store", Folder, "--json");
        string path = Directory.GetFiles(Folder, "*.jsonl").Single();
        File.WriteAllText(path, File.ReadAllText(path)[..^20]);
        Assert.Equal(1, sandbox.Run("merge", Folder).ExitCode);
        Assert.Equal(Timeless(first), Timeless(Run(study, "--store", Folder, "--json")));
        Assert.Single(File.ReadAllLines(Directory.GetFiles(Folder, "*.jsonl").Single(other => other != path)));
    }

    [Theory]
    [InlineData("without --seed", "sweep", "--vary", "p=0.1,0.2", "--seed", "2")]
    [InlineData("with --vary=p=0.1,0.2", "sweep", "--vary", "p=0.1,0.3")]
    [InlineData("by 'zva sweep'", "uncertainty")]
    public void The_store_of_another_study_is_refused(string says, params string[] other)
    {
        Run(["sweep", "--vary", "p=0.1,0.2"], "--store", Folder);
        Assert.Matches($"ZVA611.*{says}", Run(other, "--store", Folder).Error);
        Assert.Matches(
            "ZVA611.*another model", sandbox.Run("sweep", sandbox.Save(Model + " param r = 1"), "--vary", "p=0.1,0.2", "--store", Folder).Error);
    }

    [Fact]
    public void A_changed_record_and_that_of_another_study_are_passed_over()
    {
        string[] study = ["sweep", "--measure", "Q", "--vary", "p=0.25,0.5"];
        Run(study, "--store", Folder);
        string path = Directory.GetFiles(Folder, "*.jsonl").Single();
        File.WriteAllText(path, File.ReadAllText(path).Replace("\"point\":1", "\"point\":0", StringComparison.Ordinal));
        Assert.Contains("lacks 1 of 2", sandbox.Run("merge", Folder).Error, StringComparison.Ordinal);
        File.Delete(Path.Join(Folder, "study.json"));
        Assert.Equal(0.01, Run([.. study[..^1], "p=0.1,0.2"], "--store", Folder, "--json").Results[0].GetProperty("value").GetDouble(), 1e-12);
    }

    [Fact]
    public void A_merge_keeps_the_warnings_of_the_import()
    {
        string tree = Path.Join(sandbox.Folder, "a (1,2) tree.dft");
        File.WriteAllText(tree, "toplevel Top;\nTop and A B;\nA lambda=0.5;\nB lambda=0.5;\nUnused lambda=1;\n");
        var whole = sandbox.Run("sweep", tree, "--vary", "mission=1,2", "--store", Folder, "--json");
        Assert.Contains("ZVA7", whole.Out, StringComparison.Ordinal);
        Assert.Equal(Timeless(whole), Timeless(sandbox.Run("merge", Folder, "--json")));
    }

    /// <summary>The stores in Released were written by the release that brought their format. The draws must stay what they were, too.</summary>
    [Theory]
    [InlineData("sweep")]
    [InlineData("uncertainty")]
    public void A_store_of_version_1_opens(string study)
    {
        Directory.CreateDirectory(Folder);
        foreach (string file in Directory.GetFiles(Repository.Locate($"tests/Zva.Cli.Tests/Released/stores/{study}")))
        {
            File.Copy(file, Path.Join(Folder, Path.GetFileName(file)));
        }

        string expected = File.ReadAllText(Path.Join(Folder, "merged.csv"));
        Assert.Equal(expected.ReplaceLineEndings("\n"), sandbox.Run("merge", Folder, "--csv").Out);
    }

    private static string Timeless(Outcome outcome) => Seconds().Replace(outcome.Out, "");

    [GeneratedRegex("\"seconds\".*")]
    private static partial Regex Seconds();

    private Outcome Run(string[] study, params string[] flags) => sandbox.Run([study[0], sandbox.Save(Model), .. study[1..], .. flags]);
}
