using static System.FormattableString;

namespace Zva.Tests.Clocks;

/// <summary>The default estimator on random models with clocks, against plain runs and against chains that have the same value.</summary>
public class PropertyTests
{
    private const string Measures = """
        measure Mission = unreliability(20)
        measure Lost = downtime(20)
        measure AtEnd = probability(down at 15)
        measure Life = mttf
        measure Outage = unavailability
        measure Often = frequency
        """;

    /// <summary>No interval may miss, and the errors may not lean one way.</summary>
    [Fact]
    [Trait("Length", "Long")]
    public void The_default_estimator_agrees_with_plain_runs()
    {
        var errors = new List<double>();
        foreach (int seed in Enumerable.Range(1, 10))
        {
            var dice = new Random(seed);
            string text = Draw(seed, mean => Law(dice, mean), hasSchedule: seed % 3 == 0);
            foreach (var measure in TestModels.Compile(text).Measures)
            {
                var (split, plain) = (measure.Sample(new(Method.Zva), 1500, seed), measure.Sample(new(Method.Crude), 6000, seed + 100));
                double error = (split.Value - plain.Value) / double.Hypot(split.High - split.Value, plain.High - plain.Value);
                if (split.Warnings.Count + plain.Warnings.Count == 0)
                {
                    Assert.True(Math.Abs(error) <= 1.2, $"{split}, but plain runs give {plain}, for {measure.Name} of\n{text}");
                    errors.Add(3.89 * error);
                }
            }
        }

        Assert.InRange(errors.Count, 40, 60);
        Assert.InRange(errors.Sum() / Math.Sqrt(errors.Count), -4, 4);
    }

    /// <summary>An exponential law becomes a rate. A Weibull law of shape 1 stays a clock, and so tests every rule.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void Exponential_clocks_give_the_chain(int seed)
    {
        IModel With(string law) => TestModels.Compile(Draw(seed, mean => Invariant($"{law}mean = {mean})"), hasSchedule: false));
        var (chain, clocks) = (With("exponential("), With("weibull(shape = 1, "));
        Assert.False(chain.Measures[0].Question.HasClocks);
        Assert.All(
            clocks.Measures.Zip(chain.Measures), pair => pair.First.Sample(new(Method.Zva), 3000, seed).AssertCovers(pair.Second.Solve(), 0.5));
    }

    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(5, 0.002)]
    public void A_gamma_of_whole_shape_is_its_phases(int shape, double rate)
    {
        const string Rest = $"down when A.failed > 3 {Measures}";
        var clocks = TestModels.Compile(Invariant(
            $"model M crew C priority component A[6] {{ fail {rate}  repair after gamma(shape = {shape}, mean = 1) by C }} {Rest}"));
        var phases = TestModels.Compile(Invariant($$"""
            model M
            component A[6] { fail {{rate}} }
            var phase: 1..{{shape}}
            event Advance { when A.failed > 0 and phase < {{shape}}  rate {{shape}}  set phase += 1 }
            event Finish { when A.failed > 0 and phase == {{shape}}  rate {{shape}}  set phase = 1, A.failed -= 1 }
            {{Rest}}
            """));
        Assert.All(clocks.Measures.Zip(phases.Measures), pair => pair.First.Sample(new(Method.Zva), 8000)
            .AssertCovers(pair.Second.Solve(), 0.3));
        Assert.All(["Life", "Outage", "Often"], name => Assert.Equal(1, clocks.Measure(name).Solve() / phases.Measure(name).Solve(), 1e-8));
    }

    private static string Law(Random dice, double mean) => dice.Next(6) switch
    {
        0 => Invariant($"uniform({mean / 2}, {1.5 * mean})"),
        1 => Invariant($"weibull(shape = {(dice.Next(2) == 0 ? 0.8 : 1.7)}, mean = {mean})"),
        2 => Invariant($"lognormal(mean = {mean}, sigma = 0.7)"),
        3 => Invariant($"gamma(shape = 2.5, mean = {mean})"),
        4 when mean < 2 => Invariant($"fixed({mean})"),
        _ => Invariant($"hazard({2 / mean} until {mean / 4}, {1 / mean})"),
    };

    /// <summary>Two types with a crew, spares, a common cause and a timeout. The seed alone decides all but the laws.</summary>
    private static string Draw(int seed, Func<double, string> law, bool hasSchedule)
    {
        var dice = new Random(seed);
        string Any(params string[] choices) => choices[dice.Next(choices.Length)];
        string Life(double mean) => dice.Next(2) == 0 ? Invariant($"1 / {mean}") : $"after {law(mean)}";
        return $$"""
            model Drawn
            crew C {{Any("priority", "shared")}}
            component A[3] { fail {{Life(12)}} {{Any("", "active 2", "active 2 dormancy 0.4")}}  repair after {{law(1)}} by C }
            component B[2] { fail {{Life(15)}} {{Any("", "when A.up > 1")}}  repair after {{law(1.5)}} {{Any("", "by C", "together")}} }
            var late: 0..1
            failure Shock { when A.up > 1  rate 0.01  set A.failed += 2 }
            event Timeout { when A.failed > 1  after {{law(1.2)}}  with 0.5 set late = 1 }
            event Reset { when late == 1  rate 1  set late = 0 }
            {{(hasSchedule ? "event Visit { every 5 from 2  set B.failed = 0 }" : "")}}
            down when A.up == 0 or B.up == 0 or late == 1
            {{Measures}}
            """;
    }
}
