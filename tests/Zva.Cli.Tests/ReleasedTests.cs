using System.Globalization;
using System.Text.Json;

namespace Zva.Cli.Tests;

/// <summary>What worked with a release still works. Released/README.md describes the records.</summary>
public sealed class ReleasedTests(ReleasedTests.Fixture fixture) : IClassFixture<ReleasedTests.Fixture>
{
    private const string Folder = "tests/Zva.Cli.Tests/Released/";

    /// <summary>The fields of which only the type is promised.</summary>
    private static readonly string[] Free =
    [
        "message", "notes", "reason", "seconds", "setupSeconds", "secondsPerRun", "runs", "variance", "relativeVariance", "work",
        "relativeEfficiency", "gain",
    ];

    public static TheoryData<string> Commands => [.. Lines(Folder + "commands.txt")];

    [Theory]
    [MemberData(nameof(Commands))]
    public void A_released_command_gives_what_it_gave(string line)
    {
        string[] words = line.Split(' ');
        var outcome = fixture.Sandbox.Run([.. words[2..].Select(word => word.EndsWith(".zva", StringComparison.Ordinal)
            ? Repository.Locate(Folder + word)
            : word.Replace("OUT", fixture.Sandbox.Folder, StringComparison.Ordinal))]);

        Assert.True(
            outcome.ExitCode == int.Parse(words[1], CultureInfo.InvariantCulture), $"Exit code {outcome.ExitCode}: {outcome.Error}");
        if (words[0] != "-")
        {
            Assert.Empty(Breaks(Repository.Read($"{Folder}{words[0]}.json"), outcome.Out));
        }
    }

    [Fact]
    public void A_released_program_gives_what_it_gave() =>
        Assert.Empty(Breaks(Repository.Read(Folder + "program.json"), Released.UserProgram.Run()));

    /// <summary>The build's analyzer holds the code to these two lists.</summary>
    [Fact]
    public void The_released_api_is_all_still_shipped()
    {
        string[] listed = [.. Lines("src/Zva.Runtime/PublicAPI.Shipped.txt"), .. Lines("src/Zva.Runtime/PublicAPI.Unshipped.txt")];
        Assert.Empty(Lines(Folder + "api.txt").Except(listed));
        Assert.DoesNotContain(listed, line => line.StartsWith("*REMOVED*", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("\"runs\": 9", "\"runs\": 20, \"new\": 1", null)]
    [InlineData("\"value\": 2", "\"value\": 2.1", null)]
    [InlineData("\"runs\": 9", "\"run\": 9", "$.runs")]
    [InlineData("\"runs\": 9", "\"runs\": \"9\"", "$.runs")]
    [InlineData("\"value\": 2", "\"value\": 3", "$")]
    [InlineData("\"low\": 1.9, \"high\": 2.1", "\"low\": 2.2, \"high\": 2.3", "$")]
    [InlineData("[0.5]", "[0.6]", "$.list[0]")]
    [InlineData("[0.5]", "[]", "$.list")]
    [InlineData("Mu", "mu", "$.measure")]
    public void The_comparison_tells_a_break_from_an_allowed_change(string old, string changed, string? place)
    {
        const string Then = """{ "measure": "Mu", "value": 2, "low": 1.9, "high": 2.1, "runs": 9, "list": [0.5] }""";
        Assert.Equal(place, Breaks(Then, Then.Replace(old, changed, StringComparison.Ordinal)).SingleOrDefault()?.Split(':')[0]);
    }

    private static string[] Lines(string path) => File.ReadAllLines(Repository.Locate(path));

    private static IEnumerable<string> Breaks(string then, string now) =>
        Breaks(JsonElement.Parse(then), JsonElement.Parse(now), "$", false);

    private static IEnumerable<string> Breaks(JsonElement then, JsonElement now, string place, bool isFree)
    {
        string[] Unless(bool holds) => holds ? [] : [$"{place}: {then} became {(now.ValueKind == default ? "nothing" : now)}"];
        if (then.ValueKind != now.ValueKind)
        {
            return Unless(false);
        }

        return then.ValueKind switch
        {
            JsonValueKind.Object => Unless(Agree(then, now)).Concat(then.EnumerateObject().SelectMany(field => Breaks(
                field.Value,
                Field(now, field.Name),
                $"{place}.{field.Name}",
                Free.Contains(field.Name) || (field.Name is "value" or "low" or "high" && HasInterval(then))))),
            JsonValueKind.Array => Unless(isFree || then.GetArrayLength() == now.GetArrayLength()).Concat(then.EnumerateArray()
                .Zip(now.EnumerateArray()).SelectMany((pair, i) => Breaks(pair.First, pair.Second, $"{place}[{i}]", isFree))),
            JsonValueKind.Number => Unless(isFree || Math.Abs(now.GetDouble() - then.GetDouble()) <= 1e-6 * Math.Abs(then.GetDouble())),
            _ => Unless(isFree || JsonElement.DeepEquals(then, now)),
        };
    }

    /// <summary>The intervals overlap. The value also moves by at most the old one's width, so a wide new one excuses nothing.</summary>
    private static bool Agree(JsonElement then, JsonElement now)
    {
        if (!HasInterval(then) || !HasInterval(now))
        {
            return true;
        }

        var (old, fresh) = (Interval(then), Interval(now));
        double rounding = 1e-9 * Math.Abs(old.Value);
        return fresh.Low <= old.High + rounding && fresh.High >= old.Low - rounding
            && Math.Abs(fresh.Value - old.Value) <= old.High - old.Low + rounding;
    }

    private static (double Value, double Low, double High) Interval(JsonElement estimate) =>
        (Field(estimate, "value").GetDouble(), Field(estimate, "low").GetDouble(), Field(estimate, "high").GetDouble());

    private static bool HasInterval(JsonElement owner) =>
        Array.TrueForAll(["value", "low", "high"], name => Field(owner, name).ValueKind == JsonValueKind.Number);

    private static JsonElement Field(JsonElement owner, string name) => owner.TryGetProperty(name, out var field) ? field : default;

    /// <summary>One cache for all commands, so that each model compiles once.</summary>
    public sealed class Fixture : IDisposable
    {
        internal Sandbox Sandbox { get; } = new();

        public void Dispose() => Sandbox.Dispose();
    }
}
