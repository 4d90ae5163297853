using System.Diagnostics;
using System.Text.Json;

namespace Zva.Cli.Tests;

public sealed class RunTests : IDisposable
{
    /// <summary>Two units: the mean time to failure is (3λ + μ) / 2λ².</summary>
    internal const string Pair = """
        model Pair
        param lambda = 1 / 1000 hours
        param mend = 10 hours
        param n: int = 2
        component Unit[n] { fail lambda  repair 1 / mend }
        down when Unit.up == 0
        estimator Brief = bfb(runs = 3000, seed = 5)
        measure Life = mttf
        measure Outage = unavailability
        """;

    private readonly Sandbox sandbox = new();

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_table_has_fitting_units_and_nines()
    {
        var outcome = sandbox.Run("run", sandbox.Save(Pair));

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        Assert.StartsWith("Pair (lambda = 1 / 1000 hours, mend = 10 hours, n = 2)\n", outcome.Out, StringComparison.Ordinal);
        Assert.Matches(@"\nLife +5\.878995 years +exact", outcome.Out);
        Assert.Matches(@"\nOutage +9\.802960e-5 +4\.0 +exact", outcome.Out);
    }

    [Fact]
    public void Json_has_the_agreed_fields_and_settings_take_expressions()
    {
        var result = Assert.Single(
            sandbox.Run("run", sandbox.Save(Pair), "--json", "--measure", "Life", "--set", "mend=1 day", "--set", "lambda=10⁻⁴").Results);

        Assert.Equal(
            "measure estimator value low high confidence runs relativeVariance seconds warnings notes basis infinite",
            string.Join(' ', result.EnumerateObject().Select(member => member.Name)));
        Assert.Equal("exact", result.GetProperty("basis").GetString());
        Assert.Equal(1, result.GetProperty("value").GetDouble() / ((3e-4 + (1.0 / 24)) / 2e-8), 1e-9);
        Assert.Equal("0", result.GetProperty("runs").GetRawText());
    }

    [Fact]
    public void An_infinite_value_is_null_with_a_note()
    {
        var result = sandbox.Run("run", sandbox.Save(Pair), "--json", "--set", "lambda=0").Results[0];
        Assert.Equal(JsonValueKind.Null, result.GetProperty("value").ValueKind);
        Assert.NotEqual(0, result.GetProperty("notes").GetArrayLength());
    }

    [Fact]
    public void Flags_override_an_estimator_and_the_seed_alone_decides_the_result()
    {
        string path = sandbox.Save(Pair.Replace("mttf", "cycle_failure", StringComparison.Ordinal));
        (double Value, long Runs) Run(params string[] flags)
        {
            var result = sandbox.Run(["run", path, "--json", "--measure", "Life", "--estimator", "Brief", .. flags]).Results[0];
            return (result.GetProperty("value").GetDouble(), result.GetProperty("runs").GetInt64());
        }

        Assert.Equal(3000, Run().Runs);
        Assert.Equal(4096, Run("--runs", "2^12").Runs);
        Assert.NotEqual(3000, Run("--precision", "1%").Runs);
        Assert.Equal(Run("--threads", "1"), Run("--threads", "3", "--seed", "5"));
        Assert.NotEqual(Run(), Run("--seed", "-6"));
    }

    [Fact]
    public void A_result_with_a_warning_gives_exit_code_2()
    {
        var outcome = sandbox.Run("run", Sandbox.Example("three_types"), "--measure", "Mu", "--estimator", "crude", "--runs", "100");
        Assert.Equal(2, outcome.ExitCode);
        Assert.Matches(@"\nMu \(!\) .*\n\nMu: warning ZVA9\d\d: ", outcome.Out);
    }

    [Fact]
    public void A_warning_about_the_model_is_printed_on_every_run_and_leaves_the_exit_code()
    {
        string path = sandbox.Save(Pair + "\nparam spare = 1");
        var (first, cached) = (sandbox.Run("run", path), sandbox.Run("run", path));

        Assert.Equal((0, 0), (first.ExitCode, cached.ExitCode));
        Assert.Matches(@"model\.zva\(10,7\): warning ZVA\d+: .*\n +10 \| param spare = 1\n +\|       \^{5}\n$", first.Error);
        Assert.Equal(first.Error, cached.Error);
    }

    [Fact]
    public void One_failing_measure_is_located_and_does_not_lose_the_others()
    {
        var outcome = sandbox.Run("run", sandbox.Save(Pair.Replace("measure Life",
            "measure Bad = accumulated(Unit.up - 2 until down)\nmeasure Life", StringComparison.Ordinal)), "--json");

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"model\.zva\(8,27\): error ZVA804: .*Bad.*\n +8 \| measure Bad", outcome.Error);
        Assert.Equal(["Life", "Outage"], outcome.Results.Select(result => result.GetProperty("measure").GetString()));
    }

    [Theory]
    [InlineData("--measure Lief", "ZVA604: .*Did you mean 'Life'")]
    [InlineData("--set lamda=1", "ZVA604: .*Did you mean 'lambda'")]
    [InlineData("--set lambda", "ZVA605: .*NAME=VALUE")]
    [InlineData("--set n=2.5", "ZVA605: .*whole number")]
    [InlineData("--set n=-1", @"model\.zva\(5,16\): error ZVA803")]
    [InlineData("--set mend=0,5", @"--set mend\(1,\d\): error ZVA\d+: .*0\.5")]
    [InlineData("--set mend=NaN", @"--set mend\(1,1\): error")]
    [InlineData("--estimator bfb(bais=0.3)", @"--estimator\(1,5\): error ZVA\d+: .*bias")]
    [InlineData("--estimator geometric", @"--estimator\(1,1\): error")]
    [InlineData("--estimator crude --estimator bfb", "ZVA605")]
    [InlineData("--runs 0", "ZVA605: --runs")]
    [InlineData("--precision 5", "ZVA605: --precision")]
    [InlineData("--confidence 95", "ZVA605: .*0.95")]
    [InlineData("--time 2minutes", "ZVA605: .*seconds")]
    [InlineData("--threads 0", "ZVA605: --threads")]
    [InlineData("--seed", "ZVA601")]
    [InlineData("--jsno", "ZVA601: .*Did you mean '--json'")]
    public void A_bad_flag_is_explained(string flags, string pattern)
    {
        var outcome = sandbox.Run(["run", sandbox.Save(Pair), .. flags.Split(' ')]);
        Assert.Equal((1, ""), (outcome.ExitCode, outcome.Out));
        Assert.Matches(pattern, outcome.Error);
    }

    [Fact]
    public void A_file_that_cannot_be_run_is_explained()
    {
        Assert.Matches("ZVA602: .*no such file", sandbox.Run("run", Path.Join(sandbox.Folder, "none.zva")).Error);
        Assert.Matches("ZVA602: .*folder", sandbox.Run("run", sandbox.Folder).Error);
        Assert.Matches("ZVA602: .*valid path", sandbox.Run("run", "").Error);
        Assert.Matches("ZVA602: .*limit", sandbox.Run("run", sandbox.Save(new(' ', 9_000_000))).Error);
        Assert.Matches("ZVA606|measure", sandbox.Run("run", sandbox.Save("model M component A { fail 1 } down when A.up == 0")).Error);
        Assert.Matches("ZVA601: .*zva run x.zva", sandbox.Run("x.zva").Error);
    }

    [Fact]
    public void An_interruption_prints_the_result_so_far_and_erases_the_progress_bar()
    {
        sandbox.IsInteractive = true;
        string[] args = ["run", sandbox.Save(Pair), "--estimator", "crude", "--json"];
        sandbox.Run([.. args, "--runs", "10"]);
        sandbox.Interruption.CancelAfter(700);
        var outcome = sandbox.Run([.. args, "--runs", "1e15"]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.NotEqual(0, Assert.Single(outcome.Results).GetProperty("warnings").GetArrayLength());
        Assert.Contains("ZVA609: Outage", outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_process_answers_Ctrl_C_with_its_result()
    {
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        // The first measure's error shows that the second has begun.
        string path = sandbox.Save(
            Pair.Replace("measure Life", "measure Bad = accumulated(Unit.up - 3 until down)\nmeasure Life", StringComparison.Ordinal));
        using var process =
            Processes.Start(typeof(App).Assembly, sandbox, "run", path, "--estimator", "crude", "--runs", "1e15", "--time", "100", "--json");
        Assert.Contains("ZVA804", await process.StandardError.ReadLineAsync(), StringComparison.Ordinal);
        await Task.Delay(200);
        using var signal = Process.Start("sh", ["-c", $"kill -INT {process.Id}"]);
        var outcome = await Processes.Finish(process);

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("cancel", outcome.Results[0].GetProperty("warnings").GetRawText(), StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public async Task The_example_project_and_the_tool_give_the_published_value()
    {
        using var process = Processes.Start(typeof(ThreeTypes).Assembly, sandbox);
        Assert.Matches(@"n = 6, ε = 0.001\s+Mu = 1.7271e-11 ", (await Processes.Finish(process)).Out);
        Assert.Contains(
            "1.727083e-11",
            sandbox.Run("run", Sandbox.Example("three_types"), "--measure", "Mu", "--set", "ε=0.001").Out,
            StringComparison.Ordinal);
    }
}
