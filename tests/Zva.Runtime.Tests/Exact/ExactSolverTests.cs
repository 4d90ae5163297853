using Zva.Exact;
using Zva.Exact.Timed;
using Zva.Statistics;
using static Zva.Tests.Exact.Exactly;

namespace Zva.Tests.Exact;

public class ExactSolverTests
{
    private const string Bank = """
        model Bank
        param n: int = 1
        param lambda = 1e-6
        param mu = 1
        param T = 1
        component Unit[n] { fail lambda  repair mu }
        down when Unit.up == 0
        measure Mu = cycle_failure
        measure Life = mttf
        measure Outage = unavailability
        measure Mission = unreliability(T)
        measure Lost = downtime(T)
        measure Share = interval_unavailability(T)
        measure Tiny = accumulated(1e-305 until down)
        """;

    /// <summary>Independent parts, of which only the first matters, so that a large chain has a closed form.</summary>
    private const string Busy = """
        model Busy
        param n: int = 14
        param load = 0.5
        param T = 1e12
        component Item { fail 1e-13  repair 2 }
        component Other(i in 1..3)[n] { fail load * i  repair 1 }
        down when Item.up == 0
        measure Life = mttf
        measure Outage = unavailability
        measure Mission = unreliability(T)
        measure Share = interval_unavailability(T)
        """;

    /// <summary>The rows that can be enumerated, but for the few that take seconds each.</summary>
    public static TheoryData<string, string, string> Rows => ExactValues.Rows(row => (row.Model, row.MeasureName, row.Settings) is not (
        ("fleet" or "busy_series" or "datacenter", _, _) or ("database", "Outage" or "Share", _)
        or ("twenty_types", "Mu" or "Mission", _) or ("cluster", "Below", "N=16")));

    [Theory]
    [MemberData(nameof(Rows))]
    public void It_matches_the_table(string model, string measure, string settings) =>
        AssertEncloses(ExactValues.Of(model, measure, settings), TestModels.Example(model).Measure(measure, settings).Solve(), slack: 1e-9);

    [Theory]
    [InlineData(1e-6, 2, 25)]
    [InlineData(1e-9, 3600, 3e5)]
    [InlineData(1e-290, 1e6, 1e9)]
    [InlineData(1e-20, 1, 1e18)]
    [InlineData(50, 1e-3, 1e4)]
    public void One_item_has_its_closed_forms_at_any_stiffness(double lambda, double mu, double horizon)
    {
        var model = TestModels.Compile(Bank).With(FormattableString.Invariant($"lambda={lambda},mu={mu},T={horizon}"));
        double outage = lambda / (lambda + mu), relaxations = (lambda + mu) * horizon;
        double share = outage * (1 - (Exponential.Probability(relaxations) / relaxations));
        AssertEncloses(1 / lambda, model.Measure("Life").Solve());
        AssertEncloses(outage, model.Measure("Outage").Solve());
        AssertEncloses(Exponential.Probability(lambda * horizon), model.Measure("Mission").Solve());
        AssertEncloses(share, model.Measure("Share").Solve());
        AssertEncloses(share * horizon, model.Measure("Lost").Solve());
    }

    [Theory]
    [InlineData(49, 1e-6, 1)]
    [InlineData(980, 1, 1)]
    [InlineData(3000, 1000, 1)]
    public void Unavailability_is_right_down_to_1e_minus_300_and_where_the_start_is_never_seen_again(int n, double lambda, double mu) =>
        AssertEncloses(
        Math.Pow(lambda / (lambda + mu), n),
        TestModels.Compile(Bank).Measure("Outage", FormattableString.Invariant($"n={n},lambda={lambda},mu={mu}")).Solve(),
        slack: 1e-12);

    [Fact]
    public void A_failure_that_needs_far_more_jumps_than_are_likely_is_not_truncated_away() => AssertEncloses(
        Math.Pow(Exponential.Probability(1e-3), 99), TestModels.Compile(Bank).Measure("Mission", "n=99,lambda=1e-3,mu=0").Solve(),
            slack: 1e-13);

    [Theory]
    [InlineData("Mu", 1e-300)]
    [InlineData("Outage", 1e-300)]
    [InlineData("Mission", 1e-300)]
    [InlineData("Lost", 1e-300)]
    [InlineData("Life", double.PositiveInfinity)]
    public void Beyond_the_range_of_doubles_there_is_a_warning_and_never_a_false_0(string measure, double high)
    {
        foreach (int n in new[] { 53, 200 })
        {
            var result = TestModels.Compile(Bank).Measure(measure, $"n={n}").Solve();
            Assert.Equal((double.NaN, high, "ZVA909"), (result.Value, result.High, Assert.Single(result.Warnings).Code));
        }
    }

    [Fact]
    public void A_total_can_be_too_small_as_well() => Assert.Equal(1e-300, TestModels.Compile(Bank).Measure("Tiny", "lambda=1").Solve().High);

    [Fact]
    public void A_large_busy_chain_is_solved_by_iteration_and_extrapolation()
    {
        var model = TestModels.Compile(Busy);
        AssertEncloses(1e13, model.Measure("Life").Solve());
        AssertEncloses(1e-13 / (2 + 1e-13), model.Measure("Outage").Solve());
        AssertEncloses(Exponential.Probability(0.1), model.Measure("Mission").Solve());
        AssertEncloses(5e-14, model.Measure("Share").Solve(), slack: 1e-12);
    }

    [Fact]
    public void Decades_with_a_slow_part_and_repairs_in_seconds_are_squared()
    {
        var model = TestModels.Compile("""
            model Stiff
            component Fast[4] { fail 1 / minute  repair 1 / second }
            component Slow[3] { fail 1e-3 / year }
            down when Slow.up == 0 and Fast.up >= 0
            measure Mission = unreliability(50 years)
            """);
        AssertEncloses(Math.Pow(Exponential.Probability(0.05), 3), model.Measure("Mission").Solve());
    }

    [Theory]
    [InlineData("plant", "Short")]
    [InlineData("raid6", "Loss")]
    [InlineData("two_state", "Lost")]
    [InlineData("deferred_repair", "Mission")]
    public void Uniformization_encloses_what_squaring_finds_wherever_it_is_stopped(string model, string name)
    {
        var job = TestModels.Example(model).Measure(name).NewJob();
        var limits = Limits.Full(job);
        var graph = new StateGraph(job.Chain, Payoff.Of(job.Chain, job.Quantity), limits);
        var problem = new TimedProblem(graph.Chain, graph.Earnings, job.Quantity.Horizon, name == "Lost" ? Yield.Time : Yield.Leaks);
        double squared = Squaring.Solve(problem, limits).Value;
        for (double work = 10; work < 1e8; work *= 3)
        {
            var bounds = new Uniformization(problem, limits).Run(work);
            Assert.InRange(squared, bounds.Low, bounds.High);
        }
    }

    [Fact]
    public void Past_its_cap_it_refuses_and_names_the_alternative()
    {
        var life = TestModels.Compile(Bank).Measure("Life", "n=20");
        var error = Assert.Throws<ModelException>(() => life.Estimate(new() { Estimator = new(Method.Exact) { States = 19 } }));
        Assert.Equal("ZVA807", error.Code);
        Assert.Matches("more than 19 states.*'zva'", error.Message);
        Assert.Empty(life.Estimate(new() { Estimator = new(Method.Exact) { States = 20 } }).Warnings);
        Assert.Equal("ZVA807", Assert.Throws<ModelException>(TestModels.Example("datacenter").Measure("Mttdl").Unreduced().Solve).Code);
    }

    [Theory]
    [InlineData("twenty_types", "Life", "")]
    [InlineData("cluster", "Below", "N=16")]
    public void Auto_gives_up_without_a_trace(string model, string measure, string settings)
    {
        var job = TestModels.Example(model).Measure(measure, settings).NewJob();
        Assert.Null(ExactSolver.TrySolveCheaply(job));
        Assert.Null(ExactSolver.TryAnswerFromStructure(job));
        Assert.Equal((0, 0), (job.Notes.Count, job.Warnings.Count));
    }

    [Fact]
    public void Auto_keeps_the_exact_bounds_where_more_digits_are_asked_than_anything_gives()
    {
        var life = TestModels.Example("plant").Measure("Life");
        AssertEncloses(ExactValues.Of("plant", "Life"), life.Estimate(), slack: 1e-9);
        var fine = life.Estimate(new() { Precision = 1e-15 });
        Assert.Equal((life.Estimate().Value, Basis.Exact), (fine.Value, fine.Basis));
        Assert.Contains("wider than asked", Assert.Single(fine.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void Cancelling_ends_it_with_a_warning()
    {
        var result = TestModels.Example("fleet").Measure("Loss")
            .Estimate(new() { Estimator = new(Method.Exact) }, null, new CancellationToken(true));
        Assert.Equal((double.NaN, "ZVA902"), (result.Value, Assert.Single(result.Warnings).Code));
    }

    [Fact]
    public void Threads_do_not_change_the_bits()
    {
        var share = TestModels.Compile(Busy).Measure("Share", "n=26,T=0.1");
        Assert.Single(Enumerable.Range(1, 2)
            .Select(threads => share.Estimate(new() { Estimator = new(Method.Exact), Threads = threads }).Value).Distinct());
    }

    [Theory]
    [InlineData("Mu")]
    [InlineData("Life")]
    [InlineData("Mission")]
    [InlineData("Outage")]
    public void Shares_split_a_measure_by_the_failure_state(string measure)
    {
        var job = TestModels.Compile("""
            model Pair
            component A { fail 1e-3  repair 1 }
            component B { fail 3e-3  repair 1 }
            down when A.up == 0 or B.up == 0
            measure Mu = cycle_failure
            measure Life = mttf
            measure Mission = unreliability(1e6)
            measure Outage = unavailability
            """).Measure(measure).NewJob();
        double a = 1e-3 / 1.001, b = 3e-3 / 1.003;
        var shares = ExactSolver.Shares(job, [state => state[0], _ => 0], Limits.Cheap(job));
        Assert.Equal(measure == "Outage" ? a / (a + b - (a * b)) : 0.25, shares[0].Value, 1e-9);
        Assert.Equal(0, shares[1].High);
    }
}
