using Zva.Engine;
using Zva.Methods.Untimed;
using Zva.Methods.Untimed.Sampling;
using static Zva.Tests.Untimed.Trials;

namespace Zva.Tests.Untimed;

public class EndlessTests
{
    /// <summary>Once retired, the system can neither fail nor return. With a spin it keeps jumping; without, it is absorbed.</summary>
    private const string Retiring = """
        model Retiring
        param spin = 1
        var retired: 0..2 = 0
        component U[3] { fail if retired == 0 then 0.2 else 0  repair 1 when retired == 0 }
        event Retire { when retired == 0 and U.failed == 1  rate 0.1  set retired = 1 }
        event Spin   { when retired > 0  rate spin  set retired = 3 - retired }
        down when U.up == 0
        measure Mu = cycle_failure
        measure Life = mttf
        measure Cost = accumulated(if retired == 0 then 1 else 0 until down)
        """;

    public static TheoryData<string, string, int> Cases()
    {
        var cases = new TheoryData<string, string, int>();
        foreach (string estimator in new[] { "Crude", "Bfb", "Sblr", "SingleType", "BestPath", "Dominant PlusPlus" })
        {
            foreach (string spin in new[] { "spin=0", "spin=1" })
            {
                cases.Add(estimator, spin, 0);
                cases.Add(estimator, spin, LawTable.MostCells);
            }
        }

        return cases;
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_run_that_can_never_end_misses_the_target(string estimator, string spin, int cells)
    {
        var measure = TestModels.Compile(Retiring).Measure("Mu", spin);

        AssertNear(measure.Exact(), measure.Sample(estimator, 4000, cells), widest: 0.25);
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_ratio_over_cycles_that_can_go_on_for_ever_is_refused(string estimator, string spin, int cells) =>
        Assert.All(["Life", "Cost"], name =>
    {
        var error = Assert.Throws<ModelException>(() => TestModels.Compile(Retiring).Measure(name, spin).Sample(estimator, 4000, cells));

        Assert.Equal("ZVA806", error.Code);
        Assert.Contains("retired = ", error.Message, StringComparison.Ordinal);
    });

    [Theory]
    [InlineData("Crude")]
    [InlineData("Bfb")]
    [InlineData("Dominant Plus")]
    public void Unavailability_does_not_need_a_return_to_the_start(string estimator)
    {
        var measure = TestModels.Compile("""
            model BurnIn
            var worn: 0..1 = 0
            event Wear { when worn == 0  rate 0.01  set worn = 1 }
            component U[2] { fail 0.01 + 0.09 * worn  repair 1 }
            down when U.up == 0
            measure Outage = unavailability
            """).Measure("Outage");

        AssertNear(1.0 / 121, measure.Sample(estimator));
    }

    [Theory]
    [InlineData("Crude")]
    [InlineData("Sblr")]
    public void A_wide_model_that_hardly_ever_returns_ends_with_its_allowance(string estimator)
    {
        var options = new EstimateOptions { Estimator = Named(estimator), Threads = 1 };
        var job = new Job(TestModels.Example("datacenter").Measure("Mttdl").Question, options, null, default) { Allowance = 100_000 };

        var estimate = Driver.Sample(job, UntimedMethods.Plan(job));

        Assert.Contains(estimate.Warnings, warning => warning.Code == "ZVA901");
    }
}
