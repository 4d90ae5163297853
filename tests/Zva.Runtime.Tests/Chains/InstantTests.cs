namespace Zva.Tests.Chains;

/// <summary>Models with instant transitions, against closed forms and against the same models written without them.</summary>
public class InstantTests
{
    private const string Bus = "component Bus { fail 0.01  repair 1 }";

    private const string Measures = """
        measure Life = mttf
        measure Outage = unavailability
        measure Mission = unreliability(50)
        measure Often = frequency
        """;

    /// <summary>Each pair is one process: with instant transitions, and with their effects written into those that take time.</summary>
    public static TheoryData<string, string> Pairs => new()
    {
        {
            $"{Bus} component Pump[3] {{ fail 0.01  repair 2 when Bus.up == 1 }}"
                + " event Trip { when Bus.up == 0 and Pump.up > 1  immediately  set Pump.failed += 1 }  down when Pump.up == 0",
            "component Bus { repair 1 }  component Pump[3] { fail 0.01  repair 2 when Bus.up == 1 }"
                + " failure Trip { when Bus.up == 1  rate 0.01  set Bus.up = 0, Pump.failed = max(2, Pump.failed) }  down when Pump.up == 0"
        },
        {
            "component A(i in 1..30)[2] { fail 0.001  repair 1 }  var seen(i in 1..30): 0..1"
                + " event Switch(i in 1..30) { when A(i).failed == 1 and seen(i) == 0  immediately"
                + " with 0.01 set A(i).up = 0, seen(i) = 1  otherwise set seen(i) = 1 }"
                + " event Forget(i in 1..30) { when A(i).failed == 0  immediately  set seen(i) = 0 }"
                + " down when count(i in 1..30: A(i).up == 0) > 1",
            "component A(i in 1..30)[2] { fail 0.001 when A(i).failed == 1  repair 1 }"
                + " failure First(i in 1..30) { when A(i).failed == 0  rate 0.002  with 0.01 set A(i).up = 0  otherwise set A(i).up = 1 }"
                + " down when count(i in 1..30: A(i).up == 0) > 1"
        },

        // One transition fires five times in a row, so its cascade has more endings than it has outcomes.
        {
            "var due: 0..5  component A[6] { repair 1 together }  failure Surge { when A.failed == 0  rate 0.1  set due = 5 }"
                + " event Hit { when due > 0  immediately  with 0.1 set due -= 1, A.failed += 1  otherwise set due -= 1 }  down when A.failed > 3",
            "component A[6] { repair 1 together }  failure Surge { when A.failed == 0  rate 0.1  with 0.32805 set A.failed = 1"
                + " with 0.0729 set A.failed = 2  with 0.0081 set A.failed = 3  with 0.00045 set A.failed = 4  with 0.00001 set A.failed = 5 }"
                + " down when A.failed > 3"
        },
    };

    public static TheoryData<string, string, double> Values => new()
    {
        // The earlier declaration fires first, and no measure sees the state in between.
        {
            $"{Bus} var x: 0..3  event One {{ when Bus.up == 0 and x == 0  immediately  set x = 1 }}"
                + " event Two { when Bus.up == 0 and x < 2  immediately  set x += 2 }",
            "probability(x == 3 before x == 1 or x == 2)", 1
        },

        // A round with a way out: 0.25 / (1 - 0.5 * 0.5).
        {
            $"{Bus} var x: 0..4  event Start {{ when Bus.up == 0 and x == 0  immediately  set x = 1 }}"
                + " event Left { when x == 1  immediately  with 0.5 set x = 2  otherwise set x = 3 }"
                + " event Right { when x == 2  immediately  with 0.5 set x = 1  otherwise set x = 4 }",
            "probability(x == 4 before x == 3)", 1.0 / 3
        },

        // The start is random: 0.9 * 1.5 + 0.1 * 1.
        {
            "component A[2] { fail 1 }  var drawn: 0..1  down when A.up == 0"
                + " event Dud { when drawn == 0  immediately  with 0.1 set drawn = 1, A.failed = 1  otherwise set drawn = 1 }",
            "mttf", 1.45
        },

        // Members that write a shared variable fire in the order of their index, so they are not interchangeable.
        {
            "component Bus { fail 1 }  var got(i in 1..40): 0..1  var stock: 0..3 = 3"
                + " event Take(i in 1..40) { when Bus.up == 0 and stock > 0 and got(i) == 0  immediately  set got(i) = 1, stock -= 1 }",
            "probability(any(i in 1..3: got(i) == 1) and all(i in 4..40: got(i) == 0) at 1)", 1 - Math.Exp(-1)
        },

        // Each kick starts the timeout anew, although it leaves the state as it was: (e^(λT) - 1) / λ.
        {
            "var armed: 0..1 = 1  var rung: 0..1  event Kick { rate 1  set armed = 0 }  event Arm { immediately  set armed = 1 }"
                + " event Ring { when armed == 1  after fixed(2)  set rung = 1 }  down when rung == 1",
            "mttf", Math.Exp(2) - 1
        },

        // A unit that is replaced at once is new.
        {
            "component A { fail after uniform(1, 3) }  var stock: 0..2 = 2  down when A.up == 0"
                + " event Swap { when A.up == 0 and stock > 0  immediately  set A.up = 1, stock -= 1 }",
            "mttf", 6
        },
    };

    [Theory]
    [MemberData(nameof(Pairs))]
    public void Solving_and_sampling_give_the_value_of_the_model_without_them(string instant, string plain)
    {
        var (with, without) = (TestModels.Compile($"model M {instant} {Measures}"), TestModels.Compile($"model M {plain} {Measures}"));
        foreach (var (measure, value) in with.Measures.Zip(without.Measures.Select(each => each.Solve())))
        {
            Assert.Equal(1, measure.Solve() / value, 1e-6);
            measure.Sample(new(Method.Zva), 4000).AssertCovers(value, 0.3);
        }
    }

    [Theory]
    [MemberData(nameof(Values))]
    public void The_value_follows_the_rules(string declarations, string text, double value)
    {
        var measure = TestModels.Compile($"model M {declarations}  measure V = {text}").Measure("V");
        measure.Sample(new(Method.Crude), 60_000).AssertCovers(value, 0.05);
        measure.Estimate(new() { Confidence = Sampling.Confidence, Precision = 0.02 }).AssertCovers(value, 0.02);
    }

    [Theory]
    [InlineData("bfb")]
    [InlineData("sblr")]
    [InlineData("zva(guess = best_path)")]
    public void A_published_method_serves_them(string method)
    {
        var model = TestModels.Compile($"model M {Pairs.First()[0]} measure Life = mttf", method);
        model.Measure("Life").Sample(model.Estimators[method].Estimator!, 20_000).AssertCovers(model.Measure("Life").Solve(), 0.3);
    }

    [Theory]
    [InlineData("set x = 1")]
    [InlineData("with 0.5 set x = 1  otherwise set x = 2")]
    public void An_endless_round_is_named(string outcomes)
    {
        var error = Assert.Throws<ModelException>(() => TestModels.Compile($$"""
            model M {{Bus}}
            var x: 0..2
            event Ping { when Bus.up == 0 and x == 0  immediately  {{outcomes}} }
            event Pong { when x > 0  immediately  set x = 0 }
            measure V = average(x)
            """).Measure("V").Estimate());
        Assert.Equal("ZVA808", error.Code);
        Assert.Contains("'Ping", error.Message, StringComparison.Ordinal);
    }
}
