using System.Globalization;
using Zva.Dsl.Text;

namespace Zva.Dsl.Tests;

public class LimitTests
{
    [Theory]
    [InlineData("(", ")")]
    [InlineData("abs(", ")")]
    [InlineData("1^", "")]
    [InlineData("if true then ", " else 1")]
    [InlineData("sum(i in 1..1: ", ")")]
    [InlineData("1 + v * -(", ")")]
    public void Nesting_is_accepted_up_to_its_limit_and_refused_past_it(string open, string close)
    {
        Assert.Empty(Codes($"let x = {Repeat(open, Limits.Nesting)}1{Repeat(close, Limits.Nesting)}"));
        Assert.Equal(["ZVA009"], Codes($"let x = {Repeat(open, 2_000)}1{Repeat(close, 2_000)}"));
    }

    [Theory]
    [InlineData("v + ", "v")]
    [InlineData("v * ", "v")]
    [InlineData("- ", "v")]
    [InlineData("not ", "true")]
    [InlineData("v > 0 or ", "true")]
    public void A_long_chain_is_not_nesting(string link, string end) => Assert.Empty(Codes($"let x = {Repeat(link, 2_000)}{end}"));

    [Fact]
    public void Chains_of_branches_and_definitions_are_limited_in_depth()
    {
        Assert.Empty(Codes($"let x = {Repeat("if v == 1 then 1 else ", 400)}0"));
        Assert.Equal(["ZVA009"], Codes($"let x = {Repeat("if v == 1 then 1 else ", 2_000)}0"));
        Assert.Empty(Codes(Numbered("let x{0} = x{1} + 1 ", 200) + "let x200 = v"));
        Assert.Equal(["ZVA009"], Codes(Numbered("let x{0} = x{1} + 1 ", 2_000) + "let x2000 = v"));
        Assert.Equal(["ZVA009"], Codes(Numbered("param x{0} = x{1} ", 2_000) + "param x2000 = 1"));
        Assert.Equal(["ZVA103"], Codes(Numbered("let x{0} = x{1} ", 2_000) + "let x2000 = x0"));
    }

    [Theory]
    [InlineData("component B(i in ⟦1..2000000000⟧) { fail 1 }", "1,000,000")]
    [InlineData("let x = sum(i in ⟦3e9..3e9⟧: v)", "1,000,000,000")]
    [InlineData("let x = ⟦sum(i in 1..100000, j in 1..100000: v)⟧", "50,000,000")]
    public void What_is_too_large_is_refused_with_the_limit(string added, string limit) =>
        Marked.Check(Marked.Sound + added, "ZVA001", limit);

    [Fact]
    public void Variables_are_limited_over_all_families() => Marked.Check(
        Marked.Sound + Numbered("var a{0}(i in 1..1000000): 0..1 ", 9) + "var ⟦b⟧(i in 1..1000000): 0..1", "ZVA001", "10,000,000");

    [Fact]
    public void Definitions_that_double_count_once()
    {
        string doubling = Numbered("let x{0} = x{1} * x{1} ", 80);
        Assert.Empty(Codes(doubling + "let x80 = v"));
        Assert.Empty(Codes(doubling + "let x80 = 2^n param n: int = 0 var w: 0..x0 down when w > 0"));
    }

    [Fact]
    public void A_chain_of_constants_near_one_may_be_of_any_length() =>
        Assert.Empty(Codes(Numbered("const x{0} = x{1} + 1e-10 ", 10_000) + "const x10000 = 0.9999 let y = 1 - x0"));

    [Fact]
    public void A_text_or_a_name_that_is_too_long_is_refused()
    {
        Assert.Equal(["ZVA001"], Codes(new string(' ', Limits.Characters)));
        Assert.Equal(["ZVA001"], Codes($"const {Repeat("n", Limits.NameLength + 1)} = 1"));
    }

    [Fact]
    public void Errors_past_a_hundred_are_cut_off() =>
        Assert.Equal([.. Enumerable.Repeat("ZVA101", Limits.Errors), "ZVA015"], Codes(Numbered("let x{0} = unknown ", 500)));

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Numbered(string format, int count) =>
        string.Concat(Enumerable.Range(0, count).Select(i => string.Format(CultureInfo.InvariantCulture, format, i, i + 1)));

    /// <summary>Compiles on a stack of one megabyte, the least that a host gives a thread.</summary>
    private static string[] Codes(string added)
    {
        var task =
            new Task<string[]>(() => [.. ModelCompiler.Compile(Marked.Sound + added).Diagnostics.Select(diagnostic => diagnostic.Code)]);
        var thread = new Thread(task.RunSynchronously, 1 << 20);
        thread.Start();
        thread.Join();
        return task.GetAwaiter().GetResult();
    }
}
