using Zva.Exact;
using Zva.Statistics;
using Zva.Tests.Exact;
using static System.FormattableString;

namespace Zva.Tests.Reductions;

/// <summary>Models that are far too large to enumerate, against closed forms and lumped twins.</summary>
public class ScaleTests
{
    private const string Million = """
        model Million
        component Pair(g in 1..1000000)[2] { fail RATE  repair 1 }
        down when any(g in 1..1000000: Pair(g).up == 0)
        measure Down = unavailability
        """;

    public static TheoryData<string, string, string> Rows => ExactValues.Rows(ExactValues.Hard);

    [Theory]
    [MemberData(nameof(Rows))]
    public void Where_a_hard_model_is_solved_the_bounds_hold(string model, string measure, string settings)
    {
        var job = TestModels.Example(model).Measure(measure, settings).NewJob();
        var bounds = ExactSolver.TryFind(job, Limits.Cheap(job).Times(0.25))?.Bounds ?? new(0, 0, double.PositiveInfinity);
        Assert.InRange(ExactValues.Of(model, measure, settings), bounds.Low * (1 - 1e-4), bounds.High * (1 + 1e-4));
    }

    [Fact]
    public void A_million_members_are_solved_as_one_and_never_written_out()
    {
        var measure = TestModels.Compile(Million.Replace("RATE", "1e-6", StringComparison.Ordinal)).Measure("Down");
        var estimate = measure.Estimate();
        estimate.AssertCovers(Exponential.Probability(1e6 * Exponential.Hazard(Math.Pow(1e-6 / (1 + 1e-6), 2))), widest: 1e-7);
        Assert.Equal("The model was solved as 1,000,000 independent parts: 1,000,000 of Pair.", Assert.Single(estimate.Notes));
        Assert.False(measure.Question.Built.IsValueCreated);
    }

    [Fact]
    public void A_million_members_that_all_differ_are_refused()
    {
        var measure = TestModels.Compile(Million.Replace("RATE", "1e-12 * g", StringComparison.Ordinal)).Measure("Down");
        Assert.Contains("250,000 variables", Assert.Throws<ModelException>(() => measure.Estimate()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Thousands_of_declarations_are_solved_and_sampled_from_their_table()
    {
        int[] all = [.. Enumerable.Range(1, 1000)];
        var measure = TestModels.Compile($"""
            model Flat
            {string.Concat(all.Select(i => Invariant($"component C{i}[2] {{ fail {i}e-7  repair 1 }}\n")))}
            down when {string.Join(" or ", all.Select(i => Invariant($"C{i}.up == 0")))}
            measure Down = unavailability
            """).Measure("Down");
        double truth = Exponential.Probability(all.Sum(i => Exponential.Hazard(Math.Pow(i * 1e-7 / (1 + (i * 1e-7)), 2))));
        measure.Estimate().AssertCovers(truth, widest: 1e-9);
        measure.Sample(new(Method.Zva), runs: 256).AssertCovers(truth, widest: 0.2);
    }

    /// <summary>Each stage reads both trains of the one before, so written out the condition would have 2^60 parts.</summary>
    [Fact]
    public void Shared_gates_are_built_once()
    {
        const double P = 1e-3, Tie = 1e-2;
        var stages = Enumerable.Range(1, 60).Select(i => Invariant($$"""
            component A{{i}} { unreliability {{P}} } component B{{i}} { unreliability {{P}} } component T{{i}} { unreliability {{Tie}} }
            let a{{i}} = A{{i}}.failed == 1 or (a{{i - 1}} and (b{{i - 1}} or T{{i}}.failed == 1))
            let b{{i}} = B{{i}}.failed == 1 or (b{{i - 1}} and (a{{i - 1}} or T{{i}}.failed == 1))
            """));
        var measure = TestModels.Compile(
            $"model Tied let a0 = false let b0 = false\n{string.Join('\n', stages)}\ndown when a60 and b60 measure Q = unreliability")
                .Measure("Q");

        var (none, one, both) = (1.0, 0.0, 0.0);
        for (int stage = 0; stage < 60; stage++)
        {
            var (fed, starved) = (none + (one * (1 - Tie)), one * Tie);
            (none, one, both) = (fed * (1 - P) * (1 - P), ((2 * P * fed) + starved) * (1 - P), both + (fed * P * P) + (starved * P));
        }

        measure.Estimate().AssertCovers(both, widest: 1e-9);
    }

    [Fact]
    public void A_vote_among_thousands_of_different_members_overflows_no_stack()
    {
        var measure = TestModels.Compile("""
            model Vote
            component A(i in 1..20000) { unreliability 1e-9 * i }
            down when count(i in 1..20000: A(i).failed == 1) >= 2 and count(i in 1..20000: A(i).up == 1) > 19990
            measure Q = unreliability
            """).Measure("Q");
        double[] chances = [1, .. new double[10]];
        for (int i = 1; i <= 20000; i++)
        {
            chances = [.. chances.Select((chance, failed) =>
                (chance * (1 - (1e-9 * i))) + (failed > 0 ? chances[failed - 1] * 1e-9 * i : 0))];
        }

        measure.Estimate(new() { Estimator = new(Method.Exact) }).AssertCovers(chances[2..10].Sum(), widest: 1e-8);
    }

    [Fact]
    public void Auto_returns_to_solving_when_sampling_would_take_longer()
    {
        // A first try at solving gives up, since the states are too many for it.
        var measure = TestModels.Compile("""
            model Wheel
            var x: 0..599999
            event Next { rate 1  set x = if x == 599999 then 0 else x + 1 }
            down when x == 7
            measure Down = unavailability
            """).Measure("Down");
        Assert.Null(ExactSolver.TrySolveCheaply(measure.NewJob()));
        measure.Estimate().AssertCovers(1 / 6e5, widest: 1e-6);
    }
}
