namespace Zva.Tests.Clocks;

/// <summary>The rules for crews, spares, ties and <c>set</c>, on models whose times are fixed, so that each value follows by hand.</summary>
public class RuleTests
{
    public static TheoryData<string, string, double> Cases => new()
    {
        // Spares age at their dormancy, and go into service in turn: failures at 10, 15 and 17.5.
        { "component A[3] { fail after fixed(10)  active 1  dormancy 0.5 }  down when A.up == 0", "mttf", 17.5 },

        // A life waits while its condition does not hold.
        {
            "var off: 0..2  event Turn { when off < 2  after fixed(3)  set off += 1 }  component A { fail after fixed(10) when off != 1 }"
                + "  down when A.up == 0",
            "mttf", 13
        },

        // Crews: one at a time, both at half speed, and all together.
        { "crew C priority  component A[2] { fail after fixed(10)  repair after fixed(2) by C }", "accumulated(A.failed within 15)", 6 },
        { "crew C shared  component A[2] { fail after fixed(10)  repair after fixed(2) by C }", "accumulated(A.failed within 15)", 8 },
        {
            "component A[2] { fail after fixed(10)  active 1  dormancy 0.9  repair after fixed(3) together }",
            "accumulated(A.failed within 15)", 5
        },

        // B's repair is dropped from 11 to 14, and goes on where it stopped.
        {
            "crew C priority  component A { fail after fixed(11)  repair after fixed(3) by C }"
                + "  component B { fail after fixed(10)  repair after fixed(2) by C }",
            "accumulated(B.failed within 20)", 5
        },

        // A transition's clock is cancelled at 3, and starts anew at 6.
        {
            "var off: 0..2  var rung: 0..1  event Turn { when off < 2  after fixed(3)  set off += 1 }"
                + "  event Ring { when off != 1  after fixed(4)  set rung = 1 }  down when rung == 1",
            "mttf", 10
        },

        // A schedule starts at 1, and is skipped at 5.
        {
            "var off: 0..2  var n: 0..2  event Turn { when off < 2  after fixed(3)  set off += 1 }"
                + "  event Tick { every 4 from 1  when off != 1 and n < 2  set n += 1 }  down when n == 2",
            "mttf", 9
        },

        // Ties go by the order of the declarations, though 3 * 0.1 is not 0.3.
        {
            "var n: 0..9  var seen: 0..9  event Tick { every 0.1  when n < 9  set n += 1 }  event Look { every 0.3  set seen = n }",
            "accumulated(seen within 0.4)", 0.3
        },
        {
            "var n: 0..9  var seen: 0..9  event Look { every 0.3  set seen = n }  event Tick { every 0.1  when n < 9  set n += 1 }",
            "accumulated(seen within 0.4)", 0.2
        },

        // A restored unit is as new, and it is the one that has been failed longest: the other's repair ends at 16.
        {
            "component A[2] { fail after fixed(10)  active 1  dormancy 0.9  repair after fixed(5) }"
                + "  event Swap { every 100 from 12  when A.failed > 0  set A.failed -= 1 }",
            "accumulated(A.failed within 20)", 7
        },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void Plain_runs_follow_the_rules(string declarations, string measure, double value)
    {
        var asked = TestModels.Compile($"model Rule  {declarations}  measure M = {measure}").Measure("M");
        Assert.Equal(value, asked.Sample(new(Method.Crude), 64).Value, 1e-9);

    }

    /// <summary>At 12 one unit is 7 old and the other 12, so the survivor lasts until 20 or until 25.</summary>
    [Fact]
    public void A_set_fails_a_unit_at_random() => TestModels.Compile("""
        model Rule
        component A[2] { fail after fixed(20) }
        event Take { every 100 from 4  when A.up > 0  set A.failed += 1 }
        event Give { every 100 from 5  when A.failed > 0  set A.failed -= 1 }
        event Kill { every 100 from 12  when A.up > 0  set A.failed += 1 }
        down when A.up == 0
        measure M = mttf
        """).Measure("M").Sample(new(Method.Crude), 20_000).AssertCovers(22.5, 0.01);

    [Theory]
    [InlineData("uniform(2, 6)", 4, 3, 0.25)]
    [InlineData("weibull(shape = 2, scale = 4, location = 1)", 4.544907702, 3, 0.2211992169)]
    [InlineData("weibull(shape = 0.5, mean = 8)", 8, 1, 0.3934693403)]
    [InlineData("lognormal(median = 2, error_factor = 3)", 2.499767, 6, 0.95)]
    [InlineData("lognormal(mean = 2, sigma = 1)", 2, 2, 0.6914624613)]
    [InlineData("gamma(shape = 0.5, mean = 2)", 2, 2, 0.6826894921)]
    [InlineData("gamma(shape = 3, mean = 6)", 6, 2, 0.0803013971)]
    [InlineData("hazard(1 until 1, 0 until 2, 0.5)", 1.735758882, 4, 0.8646647168)]
    public void A_distribution_has_its_mean_and_its_probabilities(string law, double mean, double time, double chance)
    {
        var model = TestModels.Compile(FormattableString.Invariant(
            $"model Law  component A {{ fail after {law} }}  down when A.up == 0  measure Mean = mttf  measure By = unreliability({time})"));
        model.Measure("Mean").Sample(new(Method.Crude), 100_000).AssertCovers(mean, 0.04);
        model.Measure("By").Sample(new(Method.Crude), 100_000).AssertCovers(chance, 0.05);
        Assert.Equal(chance, model.Measure("By").Solve(), 1e-9);
    }
}
