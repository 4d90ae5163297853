namespace Zva.Tests.Exact;

/// <summary>The measures of a state, a reward or a frequency, against their closed forms for independent units.</summary>
public class MeasureTests
{
    private const double Fail = 1e-3, Mend = 0.5, Both = Fail + Mend, Out = Fail / Both, Horizon = 3;

    private const string Pairs = """
        model Pairs
        const n = 500
        component G(g in 1..n)[2] { fail 1e-3  repair 0.5 }
        down when any(g in 1..n: G(g).up == 0)
        measure Now = probability(down at 3)
        measure Ever = probability(G(1).failed > 0 within 3)
        measure First = probability(G(1).failed > 0 before G(2).failed + G(3).failed > 0 within 3)
        measure Spent = accumulated(sum(g in 1..n: G(g).failed) within 3)
        measure Mean = average(2 + sum(g in 1..n: 3 * G(g).failed))
        measure Cost = average(if down then 7 else 0)
        measure Trips = frequency
        """;

    private static readonly Dictionary<string, double> Truths = new()
    {
        ["Now"] = 1 - Math.Pow(1 - Math.Pow(Out * (1 - Math.Exp(-Both * Horizon)), 2), 500),
        ["Ever"] = 1 - Math.Exp(-2 * Fail * Horizon),
        ["First"] = (1 - Math.Exp(-6 * Fail * Horizon)) / 3,
        ["Spent"] = 1000 * Out * (Horizon - ((1 - Math.Exp(-Both * Horizon)) / Both)),
        ["Mean"] = 2 + (3000 * Out),
        ["Cost"] = 7 * (1 - Math.Pow(1 - (Out * Out), 500)),
        ["Trips"] = 500 * Out * Out * 2 * Mend * Math.Pow(1 - (Out * Out), 499),
    };

    public static TheoryData<string> Names => [.. Truths.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_fleet_is_solved_by_its_structure(string name)
    {
        var result = TestModels.Compile(Pairs).Measure(name).Solve();
        Assert.Equal(Basis.Exact, result.Basis);
        result.AssertCovers(Truths[name], 1e-6);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_fleet_is_sampled(string name) =>
        TestModels.Compile(Pairs).Measure(name).Sample(new(Method.Zva), 4000).AssertCovers(Truths[name], 0.25);

    [Fact]
    public void Outcomes_that_add_up_to_more_than_one_in_some_state_are_an_error()
    {
        var measure = TestModels.Compile("""
            model Over
            var x: 0..3
            event Step { when x < 3  rate 1  with 0.5 set x += 1  with 0.3 * x set x = 0 }
            down when x == 3
            measure Life = mttf
            """).Measures[0];

        Assert.Equal("ZVA801", Assert.Throws<ModelException>(measure.Solve).Code);
    }
}
