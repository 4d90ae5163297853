using System.Text.Json;

namespace Zva.Cli.Tests;

/// <summary>What flags add to a model, and how doubts about either are shown.</summary>
public sealed class SlipTests : IDisposable
{
    private const string Fleet = """
        model Fleet
        const n = 3
        param life = 2 years
        component Unit(i in 1..n) { mttf life }
        down when any(i in 1..n: Unit(i).up == 0)
        measure Life = mttf
        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [InlineData("run", "--set", "life=6.5")]
    [InlineData("run", "--set", "life=2 per year")]
    [InlineData("sweep", "--vary", "life=1 year,3")]
    public void A_flag_in_other_units_is_warned_of_everywhere_and_refused_when_strict(string command, string flag, string value)
    {
        string[] args = [command, sandbox.Save(Fleet), flag, value, "--json"];
        string report = Path.Join(sandbox.Folder, "report.html");
        var outcome = sandbox.Run([.. args, "--report", report]);
        var strict = sandbox.Run([.. args, "--strict"]);

        var warning = Assert.Single(JsonDocument.Parse(outcome.Out).RootElement.GetProperty("diagnostics").EnumerateArray());
        Assert.Equal("ZVA510", warning.GetProperty("code").GetString());
        Assert.Contains("warning ZVA510", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("ZVA510", File.ReadAllText(report), StringComparison.Ordinal);
        Assert.Equal((1, ""), (strict.ExitCode, strict.Out));
        Assert.Contains("error ZVA510", strict.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Two_flags_with_the_same_text_each_get_their_warning()
    {
        string path = sandbox.Save(
            "model M param a = 2 days param b = 3 years component A[2] { mttf b  mttr a } down when A.up == 0 measure U = unavailability");

        var outcome = sandbox.Run("run", path, "--set", "a=5", "--set", "b=5");

        Assert.Contains("ZVA510: 'a' is declared as '2 days'", outcome.Error, StringComparison.Ordinal);
        Assert.Contains("ZVA510: 'b' is declared as '3 years'", outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("emit")]
    [InlineData("run")]
    [InlineData("explain")]
    [InlineData("export", "--to", "jani")]
    public void Strict_refuses_a_doubtful_model_even_from_the_cache(string command, params string[] flags)
    {
        string[] args = [command, sandbox.Save($"{Fleet} crew Idle shared"), .. flags];

        Assert.Equal(0, sandbox.Run(args).ExitCode);
        Assert.Equal(1, sandbox.Run([.. args, "--strict"]).ExitCode);
    }

    [Fact]
    public void A_constant_can_be_set_and_varied()
    {
        string path = sandbox.Save(Fleet);
        double[] Values(params string[] args) =>
            [.. sandbox.Run([.. args, path, "--json"]).Results.Select(result => Math.Round(result.GetProperty("value").GetDouble(), 6))];

        Assert.Equal([1752], Values("run", "--set", "n=10"));
        Assert.Equal([8760, 4380, 2190, 1095], Values("sweep", "--vary", "n=1,4", "--vary", "life=1 yr,6 months"));
    }

    [Fact]
    public void A_sweep_keeps_the_nines_of_a_constant_and_checks_every_corner_for_lost_digits()
    {
        string nines = sandbox.Save("model M const a = 99.9% component A { availability a } down when A.up == 0 measure Q = unreliability");
        var row = Assert.Single(sandbox.Run("sweep", nines, "--vary", "a=0.99999999999999999", "--json").Results);
        Assert.Equal(1, row.GetProperty("value").GetDouble() / 1e-17, 1e-9);

        string standby = sandbox.Save("""
            model M  param a = 0.1  param b = 0.1
            component A { unreliability 1 - (1 + a * b) * exp(-a * b) }  down when A.up == 0  measure Q = unreliability
            """);
        Assert.Contains("ZVA514", sandbox.Run("sweep", standby, "--vary", "a=0.1,1e-6,1", "--vary", "b=1e-6,0.1").Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_measure_may_be_given_as_text()
    {
        var outcome = sandbox.Run("run", sandbox.Save(Fleet), "--json", "--measure", "unreliability(10 years)");
        var mistaken = sandbox.Run("run", sandbox.Save(Fleet), "--measure", "probability(Unit(4).up == 0 at 1 day)");

        Assert.Equal(1 - Math.Exp(-15), Assert.Single(outcome.Results).GetProperty("value").GetDouble(), 1e-10);
        Assert.StartsWith("--measure(1,18): error ZVA207", mistaken.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_infinite_value_is_marked_in_json() => Assert.True(sandbox
        .Run("run", sandbox.Save("model M component A { fail 1 } down when A.up == 2 measure Life = mttf"), "--json")
        .Results[0].GetProperty("infinite").GetBoolean());

    [Theory]
    [InlineData("run", "--estimator", "bfb")]
    [InlineData("sweep", "--estimator", "bfb", "--vary", "n=2,3", "--vary", "mend=8 hours,1 day")]
    [InlineData("explain")]
    public void Output_fits_a_narrow_terminal(string command, params string[] flags)
    {
        sandbox.Width = 80;
        var outcome = sandbox.Run([command, sandbox.Save(RunTests.Pair), "--measure", "Outage", .. flags]);

        Assert.Contains("Outage", outcome.Out, StringComparison.Ordinal);
        Assert.All(outcome.Out.Split('\n'), line => Assert.InRange(line.Length, 0, 80));
    }
}
