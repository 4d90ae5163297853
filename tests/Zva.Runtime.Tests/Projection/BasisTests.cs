using Zva.Choice;
using Zva.Engine;

namespace Zva.Tests.Projection;

public class BasisTests
{
    private static readonly EstimateOptions Few = DefaultEstimatorTests.Default with { Runs = 16 };

    [Theory]
    [InlineData("three_types", "Mu", Method.Exact, Basis.Exact)]
    [InlineData("three_types", "Mu", Method.Zva, Basis.Bounded)]
    [InlineData("three_types", "Mu", Method.Bfb, Basis.Sampled)]
    [InlineData("fleet", "Loss", Method.Zva, Basis.Audited)]
    [InlineData("datacenter", "Mttdl", Method.Zva, Basis.Audited)]
    [InlineData("lost", "Down", Method.Zva, Basis.Exact)]
    public void Each_result_says_what_it_rests_on(string model, string measure, Method method, Basis basis) =>
        Assert.Equal(basis, TestModels.Example(model).Measure(measure).Estimate(new() { Estimator = new(method), Precision = 0.1 }).Basis);

    [Theory]
    [Trait("Length", "Long")]
    [InlineData("thrash", "Down", "is repaired' on line 4")]
    [InlineData("firmware", "Life", "'Progress' on line 6")]
    public void A_result_that_is_neither_bounded_nor_audited_names_the_doubtful_line(string model, string measure, string line)
    {
        var question = TestModels.Example(model).Measure(measure).Unreduced().Question;
        var estimate = Estimation.Run(new Job(question, Few, null, default) { Allowance = 100_000 });
        Assert.Equal(Basis.Sampled, estimate.Basis);
        Assert.Contains(line, estimate.Warnings.Single(warning => warning.Code == "ZVA915").Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_cross_check_clears_a_correct_crude_result() => Assert.Empty(
        TestModels.Example("array").Measure("Life").Estimate(new() { Estimator = new(Method.Crude), Precision = 0.02 }).Warnings);

    [Fact]
    public void A_stage_of_preparation_that_would_never_end_is_cut_short()
    {
        var job = new Job("Test", new() { Time = TimeSpan.FromSeconds(0.05) }, null, default);
        job.Prepare(() => SpinWait.SpinUntil(() =>
        {
            job.Budget.ThrowIfSpent();
            return false;
        }));
        Assert.StartsWith("Preparation was cut short", Assert.Single(job.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Cancellation_is_not_taken_for_the_end_of_a_stage()
    {
        var job = new Job("Test", new(), null, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => job.Prepare(job.Budget.ThrowIfSpent));
    }
}
