namespace Zva.Dsl.Tests;

/// <summary>Figures as a datasheet prints them, outcomes, and families with several indices.</summary>
public class DatasheetTests
{
    [Theory]
    [InlineData("mttf 1e6 h", 1e-6)]
    [InlineData("mtbf 2 yr + 6 months", 1 / 21900.0)]
    [InlineData("fail 2% per year", 0.02 / 8760)]
    [InlineData("fail 3 per 2 d", 3 / 48.0)]
    [InlineData("fail 6 per min", 360)]
    [InlineData("fail 250 FIT", 2.5e-7)]
    [InlineData("mttf 90 s", 40)]
    [InlineData("mttf 18 TB / (250 MB per s)", 1 / 20.0)]
    [InlineData("mttf 9 GiB / (8 KiB per h)", 8.0 / 9 / 1024 / 1024)]
    [InlineData("mttf 1 kB / (16 bit per h)", 1 / 500.0)]
    public void A_clause_has_the_rate_that_its_words_say(string clause, double rate) =>
        Assert.Equal(1, Models.Compile($"model M component B {{ {clause} }} down when B.up == 0").Rate("B fails") / rate, 1e-14);

    [Fact]
    public void Outcomes_share_the_rate_and_the_rest_goes_to_otherwise()
    {
        var model = Models.Compile("""
            model M
            var x: 0..3
            event Try { rate 8  with 25% set x = 1  with x / 8 set x = 2  otherwise set x = 3 }
            event Skip { rate 8  with 25% set x = 1 }
            down when x == 3
            """);

        double[] Rates(params string[] names) => [.. names.Select(name => model.Rate(name, ("x", 1)))];
        Assert.Equal([2, 1, 5], Rates("Try (outcome 1)", "Try (outcome 2)", "Try (otherwise)"));
        Assert.Equal(4, model.Commands.Count);
    }

    [Fact]
    public void Each_member_of_a_family_with_several_indices_knows_its_own()
    {
        var model = Models.Compile("""
            model M
            component D(a in 2..4, b in -1..1) { fail 10 * a + b + 100 * D(6 - a, -b).failed }
            down when any(a in 2..4: all(b in -1..1: D(a, b).up == 0))
            """);

        Assert.Equal(19, model.Rate("D(2, -1) fails"));
        Assert.Equal(141, model.Rate("D(4, 1) fails", ("D(2, -1).failed", 1)));
    }

    [Theory]
    [InlineData("component B { fail 1  ⟦mttf⟧ 2 }", "ZVA301", "twice")]
    [InlineData("event E { rate 1  with ⟦-0.1⟧ set v = 1 }", "ZVA308", "at least 0")]
    [InlineData("event E { rate 1  with ⟦0.6⟧ set v = 1  with 0.5 set v = 2 }", "ZVA308", "it is 1.1")]
    [InlineData("event E { rate 1  ⟦set⟧ v = 0  with 0.5 set v = 1 }", "ZVA303", "outcome")]
    [InlineData("component D(a in 1..2, b in 1..3) { fail 1 } down when D(1, ⟦4⟧).up == 0", "ZVA207", "1..3")]
    [InlineData("component D(a in 1..2, b in 1..3) { fail 1 } down when ⟦D(1).up⟧ == 0", "ZVA106", "2 indices")]
    [InlineData("param x = 2 * ⟦h⟧", "ZVA101", "only straight after a number")]
    [InlineData("measure U = ⟦availability⟧", "ZVA401", "1 - 'unavailability'")]
    [InlineData("measure U = ⟦mttr⟧", "ZVA401", "divided by 'frequency'")]
    [InlineData("measure U = ⟦reliabilty⟧(5)", "ZVA401", "Is that 'reliability'? It is 1 - ")]
    [InlineData("var ok: ⟦bool⟧ = 1", "ZVA007", "'0..1'")]
    [InlineData("component B { fail 2 * ⟦t⟧ }", "ZVA101", "clock")]
    [InlineData("measure U = ⟦unavailability(1 year)⟧", "ZVA402", "'probability(down at T)'")]
    [InlineData("measure U = probability(down before ⟦1 year⟧)", "ZVA201", "'within 1 year'")]
    public void A_mistake_is_refused_with_the_way_to_write_it(string marked, string code, string says) =>
        Marked.Check(Marked.Sound + marked, code, says);

    [Theory]
    [InlineData("component B { fail (1 - 1e-9)^(⟦4 TB⟧) per day } down when B.up == 0", "ZVA508", "'size / bit'")]
    [InlineData("component B { mttf 2 years } down when B.up == 0 measure L = unreliability(⟦5⟧)", "ZVA509", "counts in hours")]
    [InlineData("component B { mttf 2 years  mttr ⟦sum(day in 1..3: day)⟧ } down when B.up == 0", "ZVA509", "counts in hours")]
    [InlineData("component B { mttf 2 years  mttr ⟦8⟧ } down when B.up == 0", "ZVA509", "counts in hours")]
    [InlineData("component B { mttf ⟦2 per year⟧ } down when B.up == 0", "ZVA507", "is a rate")]
    [InlineData("crew ⟦Shop⟧ shared", "ZVA511", "'by Shop'")]
    [InlineData("component B[2] { fail 1  ⟦active 3⟧ } down when B.up == 0", "ZVA512", "only 2")]
    [InlineData("param ⟦year⟧ = 2024 component B { fail 2% / year  mttr 1 day } down when B.up == 0", "ZVA513", "hides the unit")]
    [InlineData("event E(day in 1..2) { rate 1 / ⟦day⟧ + 1 fit  set v = 1 }", "ZVA513", "hides the unit")]
    [InlineData("component B { mttf ⟦0.02 per year⟧ } down when B.up == 0", "ZVA507", "is a rate")]
    [InlineData("component B { mttf ⟦4 TB / 100 MB per s⟧ } down when B.up == 0", "ZVA507", "'4 TB / (100 MB per s)'")]
    [InlineData("param ber = 1e-15 per bit event E { rate 1  with 1 - (1 - ⟦ber⟧)^(4 TB / bit) set v = 1 }", "ZVA508", "left over")]
    [InlineData("param ber = 1e-15 event E { rate 1  with 1 - exp(⟦-ber * 4 TB⟧) set v = 1 }", "ZVA508", "left over")]
    public void A_slip_is_warned_of(string marked, string code, string says) => Marked.Check(Marked.Sound + marked, code, says);

    [Theory]
    [InlineData("rate 1 - (1 - p)^8 - 8 * p * (1 - p)^7  set v = 1")]
    [InlineData("rate 1 - (3 * (1 - p)^2 - 2 * (1 - p)^3)  set v = 1")]
    [InlineData("rate 1 - (1 + p) * exp(-p)  set v = 1")]
    [InlineData("rate 1 - (exp(-p) + p / 2 + p / 2) + p^2  set v = 1")]
    [InlineData("rate 1 - 2^-p  set v = 1")]
    [InlineData("rate 1  with 0.7 set v = 1  with 0.3 - p set v = 0  otherwise set v = 2")]
    [InlineData("rate 1  with 90% set v = 1  with 9.999999999999% set v = 0  otherwise set v = 2")]
    [InlineData("rate 1  set v = 1 } measure Mean = average(1 - (0.5 * (1 - p) + 0.5 * (1 - p)^2)) event F { rate 1  set v = 0")]
    public void Lost_digits_are_warned_of_for_a_default_and_for_a_given_value(string clauses)
    {
        foreach (string small in new[] { "1e-13", "1e-17", "1e-30" })
        {
            var (own, other) = (Source(clauses, small), Source(clauses, "0.01").WithValue("p", small));
            Assert.All([own, other], source => Assert.Contains("ZVA514", source.Check().Warnings.Select(warning => warning.Code)));
        }
    }

    [Theory]
    [InlineData("rate 1 - (1 - p)^8 * exp(-p)  set v = 1")]
    [InlineData("rate 1  with 1 - p set v = 1  otherwise set v = 2")]
    [InlineData("rate 1  with 0.1 set v = 1  with 0.2 set v = 0  with 0.7 - 0 * p set v = 2  otherwise set v = 2")]
    [InlineData("rate 1  with 1 - exp(-(p per bit) * 4 TB) set v = 1")]
    public void Sound_formulas_draw_no_warning(string clauses) => Assert.Empty(Source(clauses, "1e-17").Check().Warnings);

    private static Compiler.ModelSource Source(string clauses, string p) => new($"{Marked.Sound} param p = {p} event E {{ {clauses} }}");
}
