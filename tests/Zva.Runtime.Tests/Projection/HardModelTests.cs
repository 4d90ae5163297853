namespace Zva.Tests.Projection;

/// <summary>Models written to be unkind to projection. Each says what it is in its first lines.</summary>
[Trait("Length", "Long")]
public class HardModelTests
{
    public static TheoryData<string, string, string> Rows => ExactValues.Rows(ExactValues.Hard);

    [Theory]
    [MemberData(nameof(Rows))]
    public void The_default_estimator_is_right_to_one_percent(string model, string measure, string settings) =>
        DefaultEstimatorTests.AssertRight(
            ExactValues.Of(model, measure, settings),
            TestModels.Example(model).Measure(measure, settings).Unreduced().Estimate(DefaultEstimatorTests.Default));

    [Theory]
    [InlineData("lamps", "Out", 1.687997241e-08, "ZVA915")]
    [InlineData("relays", "Q", 1.881521063e-08, "ZVA913")]
    public void Where_it_is_far_off_it_says_so(string model, string measure, double truth, string code)
    {
        var estimate = TestModels.Example(model).Measure(measure).Unreduced().Estimate(DefaultEstimatorTests.Default);
        Assert.True(estimate.Warnings.Any(warning => warning.Code == code) || Math.Abs((estimate.Value / truth) - 1) < 0.02, $"{estimate}");
    }

    [Theory]
    [InlineData("farm", "Outage")]
    [InlineData("depot", "Mission")]
    public void The_values_of_a_large_model_come_from_its_lumped_twin(string model, string measure) => Assert.Equal(
        1, TestModels.Example($"{model}_lumped").Measure(measure).Estimate(new() { Estimator = new(Method.Exact) })
            .Value / ExactValues.Of(model, measure), 1e-8);
}
