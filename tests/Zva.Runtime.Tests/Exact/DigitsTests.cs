namespace Zva.Tests.Exact;

/// <summary>Formulas that lose their digits if they are evaluated as written. The values are from their series.</summary>
public class DigitsTests
{
    [Theory]
    [InlineData("reliability 1e-20", 1e-22)]
    [InlineData("reliability 1e-15", 1e-17)]
    [InlineData("unreliability 1 - exp(-43.8)", 9.503896e-22)]
    public void A_unit_that_nearly_always_fails_keeps_its_chance_of_working(string clause, double value) => Assert.Equal(
        1,
        TestModels.Compile($"model M component A {{ {clause} }} component B {{ unreliability 0.01 }} down when B.up < A.up measure Q = unreliability")
            .Measure("Q").Estimate().Value / value,
        1e-4);

    private const string Forms = """
        model Forms
        param p = 1e-17
        param good = 1 - p
        param form: int = 0
        const bits = 12 TB / bit
        let clean = (1 - p)^bits
        var x: 1..2 = 1
        let chance = if form == 0 then 1 - (1 - 1e-17)^bits
          else if form == 1 then 1 - clean
          else if form == 2 then 1 - good^(bits * x)
          else if form == 3 then 1 - exp(-3 * p)
          else if form == 4 then 1 - good * (1 - 2 * p) / (1 + 4 * p)
          else if form == 5 then -log(1 - p)
          else if form == 6 then 1 - sqrt(good)
          else 1 - 0.99999999999999999999
        event End { when x == 1  rate chance  set x = 2 }
        down when x == 2
        measure Life = mttf
        """;

    [Theory]
    [InlineData("form=0", 9.595393474206174e-4)]
    [InlineData("form=1", 9.595393474206174e-4)]
    [InlineData("form=1,p=1e-30", 9.6e-17)]
    [InlineData("form=1,p=0.5", 1)]
    [InlineData("form=2", 9.595393474206174e-4)]
    [InlineData("form=2,p=1e-30", 9.6e-17)]
    [InlineData("form=3", 3e-17)]
    [InlineData("form=4", 7e-17)]
    [InlineData("form=4,p=0.25", 0.8125)]
    [InlineData("form=4,p=0.25,good=0.5", 0.875)]
    [InlineData("form=5", 1e-17)]
    [InlineData("form=6", 5e-18)]
    [InlineData("form=7", 1e-20)]
    public void A_chance_near_zero_keeps_its_digits(string settings, double chance) =>
        Assert.Equal(1, TestModels.Compile(Forms).Measure("Life", settings).Solve().Value * chance, 1e-12);

    [Fact]
    public void A_reliability_keeps_its_nines() => Exactly.AssertEncloses(1e-18 * 5e-5, TestModels.Compile("""
        model Nines
        component A { reliability 0.999999999999999999 }
        component B { availability 99.995% }
        down when A.up + B.up == 0
        measure Q = unreliability
        """).Measures[0].Solve());
}
