namespace Zva.Dsl.Tests;

public class DimensionTests
{
    [Theory]
    [InlineData("component B { fail ⟦2 years⟧  repair ⟦8 hours⟧ } down when B.up == 0", "ZVA505 ZVA505", "Write '1 / 2 years'")]
    [InlineData("link a -- b { fail ⟦1 / 500 fit⟧ } down when not connected(a, b)", "ZVA505", "Write '500 fit'")]
    [InlineData("component B { fail ⟦2%⟧  repair 1 / day } down when B.up == 0", "ZVA506", "'2% / year'")]
    [InlineData("param afr = 2% event E { rate ⟦A.up * afr⟧  set v = 1 } measure U = downtime(year)", "ZVA506", "'A.up * afr / year'")]
    [InlineData("measure U = unreliability(⟦1 / 2 years⟧)", "ZVA507", "is a rate, but 'unreliability' takes a time")]
    [InlineData("measure U = downtime(⟦50%⟧)", "ZVA507", "'50% * year'")]
    [InlineData("measure U = interval_unavailability(⟦day * week⟧)", "ZVA507", "power 2")]
    public void Wrong_units_are_reported_at_their_place(string added, string codes, string says) =>
        Marked.Check(Marked.Sound + added, codes, says);

    [Theory]
    [InlineData("⟦mend⟧", "'1 / mend'")]
    [InlineData("⟦2 * mend⟧", "'1 / (2 * mend)'")]
    [InlineData("⟦mend + 3⟧", "'1 / (mend + 3)'")]
    [InlineData("⟦bare days⟧", "'1 / bare days'")]
    [InlineData("⟦max(mend, 0.5)⟧", "is a time")]
    [InlineData("⟦sum(i in 1..3: i * mend)⟧", "is a time")]
    [InlineData("⟦sqrt(mend²)⟧", "is a time")]
    [InlineData("⟦(3 fit)^-1⟧", "is a time")]
    [InlineData("if v == 0 then 1 / mend else ⟦2 days⟧", "'1 / 2 days'")]
    [InlineData("⟦2% * year⟧", "'2% / year'")]
    [InlineData("⟦500 fit / year⟧", "power -2")]
    [InlineData("⟦mend / day⟧", "pure number")]
    public void A_dimension_is_followed_through_names_and_operators(string rate, string says) => Marked.Check(WithRate(rate), "ZVA505", says);

    [Theory]
    [InlineData("10")]
    [InlineData("bare")]
    [InlineData("A.up")]
    [InlineData("1 / bare")]
    [InlineData("1 / mend")]
    [InlineData("mend^-1")]
    [InlineData("(mend^3)^(-1 / 3)")]
    [InlineData("500 fit + 2% / year + 0.001")]
    [InlineData("5% * bare")]
    [InlineData("1 - 5%")]
    [InlineData("bare * bare * mend")]
    [InlineData("1e-4 * (1 + mend / 1000)")]
    [InlineData("3 * mend / day")]
    [InlineData("exp(-mend / day) / week")]
    [InlineData("if v == 0 then 0 else min(1 / mend, 2)")]
    [InlineData("sum(mend in 1..3: mend)")]
    [InlineData("sum(day in 1..3: day)")]
    public void What_may_be_a_rate_draws_no_warning(string rate) => Assert.Empty(ModelCompiler.Compile(WithRate(rate)).Diagnostics);

    [Theory]
    [InlineData("event E { rate 2%  set v = 1 } measure U = downtime(100) using crude(time = 2 minutes)")]
    [InlineData("const day = 3 event E { rate day  set v = 1 }")]
    [InlineData("event E(week in 1..2) { rate week  set v = 1 }")]
    [InlineData("param n: int = 3 measure U = downtime(n days) measure W = downtime(n / 500 fit)")]
    public void A_model_in_its_own_units_draws_no_warning(string added) => Assert.Empty(ModelCompiler.Compile(Marked.Sound + added).Diagnostics);

    [Fact]
    public void A_long_chain_of_shared_names_is_followed()
    {
        string chain = string.Concat(Enumerable.Range(0, 5_000).Select(i => FormattableString.Invariant($"let x{i} = max(x{i + 1}, x{i + 1}) ")));
        Marked.Check(Marked.Sound + chain + "const x5000 = 1 day event E { rate ⟦x0⟧  set v = 1 }", "ZVA505", "'1 / x0'");
    }

    private static string WithRate(string rate) => Marked.Sound + $$"""
        const shift = 8 hours
        param wait = shift
        param bare = 8
        let mend = wait + bare
        event E { rate {{rate}}  set v = 1 }
        """;
}
