namespace Zva.Cli.Tests;

/// <summary>The commands on models with clocks, and the manual's recipes against their formulas.</summary>
public sealed class ClockTests : IDisposable
{
    private const string Array = """
        model Array
        param parity: int = 2
        crew Controller priority
        component Disk[12] { fail 2% per year  repair after fixed(1 day) by Controller }
        down when Disk.failed > parity
        measure Loss = unreliability(5 years)
        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void An_exponential_rebuild_overstates_the_loss_by_a_factorial()
    {
        double[] Losses(string text) => Values("sweep", sandbox.Save(text), "--vary", "parity=1..3");
        double[] ratios = [.. Losses(Array.Replace("fixed(", "exponential(mean = ", StringComparison.Ordinal)).Zip(Losses(Array), (a, b) => a / b)];
        Assert.Equal([1, 2, 6], ratios, (expected, found) => Math.Abs((found / expected) - 1) < 0.01);
    }

    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(3, 2, 3)]
    public void Voting_channels_are_near_the_simplified_formulas(int channels, int need, int pairs)
    {
        const double Single = 0.98 * 500e-9, Common = 0.02 * 500e-9, Test = 8760;
        double[] values = Values(
            "run", Repository.Locate("examples/systems/voting_channels.zva"), "--set", $"channels={channels}", "--set", $"need={need}");
        Assert.Equal(1, values[0] / ((pairs * Single * Single * Test * Test / 3) + (Common * Test / 2)), 0.005);
        Assert.Equal(1, values[1] / ((pairs * Single * Single * Test) + Common), 0.005);
    }

    [Theory]
    [InlineData("explain")]
    [InlineData("run")]
    public void A_report_is_written(string command)
    {
        string report = Path.Join(sandbox.Folder, "report.html");
        Assert.Equal(0, sandbox.Run(command, sandbox.Save(Array), "--precision", "5%", "--report", report).ExitCode);
        Assert.Contains("1.98", File.ReadAllText(report), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("ZVA314", "'zva run'", "export", "--to", "jani")]
    [InlineData("ZVA407", "'auto'", "run", "--estimator", "bfb")]
    [InlineData("ZVA407", "'auto'", "run", "--estimator", "zva(guess = first_visit)")]
    public void What_needs_a_Markov_chain_refuses_and_names_another_way(string code, string other, params string[] args)
    {
        var outcome = sandbox.Run([args[0], sandbox.Save(Array), .. args[1..]]);
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches($"{code}.*{other}", outcome.Error);
    }

    private double[] Values(params string[] args) =>
        [.. sandbox.Run([.. args, "--json"]).Results.Select(result => result.GetProperty("value").GetDouble())];
}
