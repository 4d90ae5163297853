using System.Text.Json;
using Zva.Studies;

namespace Zva.Tests;

/// <summary>What a .NET program expects of results and calls.</summary>
public class ApiTests
{
    private static readonly Measure Mu = TestModels.Example("three_types").Measure("Mu");

    [Fact]
    public void Results_serialize_as_JSON_with_NaN_and_errors()
    {
        var exact = JsonSerializer.SerializeToElement(Mu.Estimate());
        var rows = JsonSerializer.SerializeToElement(Study.Sweep([Mu], [new("n", 2, -1)]));
        object[] studies = [Study.Explain(Mu), Study.Compare(Mu, [new(Method.Crude)], new() { Runs = 100 }), Robustness()];

        Assert.Equal("NaN", exact.GetProperty("RelativeVariance").GetString());
        Assert.Equal(Mu.Estimate().Value, exact.GetProperty("Value").GetDouble());
        Assert.Equal("three_types.zva", rows[1].GetProperty("Error").GetProperty("File").GetString());
        Assert.All(studies, study => Assert.Contains("\"Measure\":\"Mu\"", JsonSerializer.Serialize(study), StringComparison.Ordinal));
        Assert.All(studies, study => Assert.Contains("Mu = ", study.ToString(), StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_asynchronous_estimate_gives_the_same_result_and_a_warning_if_cancelled()
    {
        var options = new EstimateOptions { Estimator = new(Method.Bfb), Runs = 1000, Time = Timeout.InfiniteTimeSpan };

        Assert.Equal(Mu.Estimate(options).Value, (await Mu.EstimateAsync(options)).Value);
        Assert.Contains((await Mu.EstimateAsync(options, null, new(canceled: true))).Warnings, warning => warning.Code == "ZVA902");
    }

    [Fact]
    public void A_sweep_reports_its_progress_and_prints_its_rows()
    {
        var reports = new Reports();
        var rows = Study.Sweep([Mu], [new("n", 2, 3)], new() { Estimator = new(Method.Zva) }, reports, default).ToList();

        Assert.Equal(["Mu at n = 2", "Mu at n = 3"], reports.Select(report => report.Step).Distinct());
        Assert.Equal((0, 1), (reports[0].Fraction, reports[^1].Fraction));
        Assert.StartsWith("n = 3: Mu = ", rows[1].ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void A_model_gives_its_own_parameters()
    {
        var model = new ThreeTypes(new() { N = 5 });
        var variant = model.GetParameters() with { Epsilon = 0.25 };

        Assert.Equal((5, 0.25), (variant.N, variant.Epsilon));
    }

    [Fact]
    public void An_option_that_its_method_ignores_runs_with_a_note()
    {
        Estimate With(Estimator estimator) => Mu.Estimate(new() { Estimator = estimator, Runs = 1000 });
        var biased = With(new(Method.Crude) { Bias = 0.9 });

        Assert.Equal(With(new(Method.Crude)).High, biased.High);
        Assert.Contains("The option 'bias' has no effect on 'crude' here.", biased.Notes);
        Assert.Empty(With(new(Method.Bfb) { Bias = 0.9 }).Notes);
        Assert.Equal("ZVA806", Assert.Throws<ModelException>(() => With(new(Method.Crude) { Control = Control.Plus })).Code);
    }

    private static Robustness Robustness() => Study.Robustness(Mu, [0.01, 0.001, 0.0001], new() { Runs = 1000 });

    private sealed class Reports : List<StudyProgress>, IProgress<StudyProgress>
    {
        public void Report(StudyProgress value) => Add(value);
    }
}
