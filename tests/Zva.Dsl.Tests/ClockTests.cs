namespace Zva.Dsl.Tests;

public class ClockTests
{
    [Theory]
    [InlineData("event E { after ⟦2 hours⟧  set v = 1 }", "ZVA312", "'after fixed(2 hours)'")]
    [InlineData("event E { after ⟦weibul⟧(shape = 2, scale = 1)  set v = 1 }", "ZVA312", "'weibull'")]
    [InlineData("event E { after ⟦weibull(shape = 2)⟧  set v = 1 }", "ZVA313", "needs 'scale' or 'mean'")]
    [InlineData("event E { after weibull(⟦2⟧, 1)  set v = 1 }", "ZVA313", "by name")]
    [InlineData("event E { after gamma(shape = 2, ⟦scale⟧ = 1)  set v = 1 }", "ZVA313", "no argument 'scale'")]
    [InlineData("event E { after lognormal(median = 1, ⟦mean⟧ = 2, sigma = 1)  set v = 1 }", "ZVA313", "only one")]
    [InlineData("event E { after ⟦hazard(1 until 2)⟧  set v = 1 }", "ZVA313", "each but the last")]
    [InlineData("event E { after fixed(⟦0⟧)  set v = 1 }", "ZVA308", "above 0")]
    [InlineData("event E { after uniform(2, ⟦1⟧)  set v = 1 }", "ZVA308", "above the least")]
    [InlineData("event E { after hazard(1 until 2, 1 until ⟦2⟧, 1)  set v = 1 }", "ZVA308", "above the one before")]
    [InlineData("event E { after fixed(1 + ⟦v⟧)  set v = 1 }", "ZVA205", "'fixed'")]
    [InlineData("event E { every 1  ⟦rate⟧ 2  set v = 1 }", "ZVA303", "cannot stand beside")]
    [InlineData("event E { every ⟦1 / year⟧  set v = 1 }", "ZVA507", "time")]
    [InlineData("event E { after hazard(⟦3 years⟧)  set v = 1 }", "ZVA505", "rate")]
    [InlineData("event E { every 1  set v = 1 }  measure L = mttf using ⟦bfb⟧", "ZVA407", "'auto'")]
    [InlineData("event ⟦E⟧ { when v == 0  immediately  with 0.5 set v = 1 }", "ZVA515", "tried again")]
    [InlineData("event E { rate 1  ⟦immediately⟧  set v = 1 }", "ZVA303", "cannot stand beside")]
    [InlineData("param p = 1 ~ ⟦normal(1, 2)⟧  event E { rate p  set v = 1 }", "ZVA312", "'loguniform'")]
    [InlineData("param p: int = 1 ~ ⟦uniform(1, 2)⟧  event E { rate p  set v = 1 }", "ZVA312", "real 'param'")]
    [InlineData("param p = 1 ~ loguniform(⟦0⟧, 2)  event E { rate p  set v = 1 }", "ZVA308", "The least")]
    public void A_mistake_is_located(string marked, string code, string says) => Marked.Check(Marked.Sound + marked, code, says);

    [Theory]
    [InlineData("after")]
    [InlineData("every")]
    [InlineData("from")]
    [InlineData("fixed")]
    [InlineData("immediately")]
    public void The_words_are_still_names(string word)
    {
        var (model, diagnostics) = ModelCompiler.Compile($$"""
            model M
            param {{word}} = 2
            component A { fail {{word}} repair {{word}} * 3 }
            event E { rate {{word}} set A.failed = 0 }
            down when A.up == 0
            """);
        Assert.Empty(diagnostics);
        Assert.False(model!.HasClocks);
    }
}
