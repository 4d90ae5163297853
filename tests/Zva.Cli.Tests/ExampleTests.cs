using System.Reflection;
using System.Text.Json;

namespace Zva.Cli.Tests;

/// <summary>Runs the examples as their readers would.</summary>
public sealed class ExampleTests : IDisposable
{
    private readonly Sandbox sandbox = new();

    public static TheoryData<string> Systems { get; } = [.. Repository.Files("examples/systems", "*.zva")];

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Systems))]
    public void A_system_gives_every_measure_without_a_warning(string file)
    {
        var outcome = sandbox.Run("run", Repository.Locate(file), "--precision", "5%", "--json");

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.NotEmpty(outcome.Results);
        Assert.All(outcome.Results, result => Assert.True(Value(result) > 0));
    }

    [Fact]
    public async Task The_search_passes_over_cheaper_designs_that_miss_the_target()
    {
        var outcome = await Run("DesignSearch", "1e-6");
        string[] lines = outcome.Out.TrimEnd().Split(Environment.NewLine);

        Assert.Equal(0, outcome.ExitCode);
        Assert.NotEmpty(lines[..^2]);
        Assert.All(lines[..^2], line => Assert.Contains("Misses", line, StringComparison.Ordinal));
        Assert.StartsWith("Cheapest: 6 groups of 16+3, streams = 1,", lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_papers_tables_are_printed()
    {
        var outcome = await Run("Papers", "1024");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Contains("n = 12, ε = 0.1: exactly 1.3867e-7", outcome.Out, StringComparison.Ordinal);
        Assert.Contains("Dodecahedron", outcome.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_hand_written_chain_gives_its_results_without_a_warning()
    {
        var outcome = await Run("CustomChain");

        Assert.Equal(0, outcome.ExitCode);
        Assert.Matches(@"^(Room for +\d+: \w+ = \d.*\]\s+){3}$", outcome.Out);
    }

    private static double Value(JsonElement result) => result.GetProperty("value").GetDouble();

    private async Task<Outcome> Run(string program, params string[] args)
    {
        using var process = Processes.Start(Assembly.Load(program), sandbox, args);
        return await Processes.Finish(process);
    }
}
