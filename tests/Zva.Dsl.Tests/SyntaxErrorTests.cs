namespace Zva.Dsl.Tests;

public class SyntaxErrorTests
{
    [Theory]
    [InlineData("param x = 1 ⟦$⟧ 2", "ZVA002", "'$'")]
    [InlineData("⟦#⟧ a note", "ZVA002", "'//'")]
    [InlineData("let c = v > 0 ⟦&⟧ v < 2", "ZVA002", "'and'")]
    [InlineData("param x = ⟦“⟧1”", "ZVA002", "U+201C")]
    [InlineData("param x = 2⟦ⁿ⟧", "ZVA002", "'^'")]
    [InlineData("param x = ⟦\a⟧", "ZVA002", "character U+0007")]
    [InlineData("rarity ⟦¦⟧Å = 0.1", "ZVA002", "save the file as UTF-8")]
    [InlineData("⟦/*⟧ no end", "ZVA003", "'*/'")]
    [InlineData("⟦/*⟧/", "ZVA003", "'*/'")]
    [InlineData("param x = ⟦0,01⟧", "ZVA004", "Write 0.01.")]
    [InlineData("param x = ⟦10,000⟧", "ZVA004", "or 10000")]
    [InlineData("component B { fail ⟦1,5e-3⟧ }", "ZVA004", "1.5e-3")]
    [InlineData("let x = max(v, ⟦0,05⟧)", "ZVA004", "0.05")]
    [InlineData("let x = exp(⟦1,5⟧)", "ZVA004", "1.5")]
    [InlineData("measure L = mttf using bfb(bias = ⟦0,7⟧)", "ZVA004", "0.7")]
    [InlineData("measure L = unreliability(⟦1,5⟧ years)", "ZVA004", "1.5")]
    [InlineData("param x = ⟦1e999⟧", "ZVA005", "1e308")]
    [InlineData("param x = ⟦1e-999⟧", "ZVA005", "1e-308")]
    [InlineData("⟦model⟧ Other", "ZVA006", "only once")]
    [InlineData("param x ⟦=⟧", "ZVA007", "Expected a value after '=', but found the end of the text.")]
    [InlineData("param x ⟦=⟧\nparam y = 1", "ZVA007", "Expected a value after '=', but found 'param'.")]
    [InlineData("down when v == 1 ⟦or⟧\ndown when v == 2", "ZVA007", "a value after 'or'")]
    [InlineData("component B { fail ⟦repair⟧ 1 }", "ZVA007", "Expected a value, but found 'repair'.")]
    [InlineData("component B { fail ⟦1⟧\nparam x = 1", "ZVA007", "Close the '{' on line 6.")]
    [InlineData("component B { fail 1⟦,⟧ repair 1 }", "ZVA007", "Separate clauses")]
    [InlineData("component B ⟦fail⟧ 1", "ZVA007", "braces")]
    [InlineData("component B(⟦3⟧) { fail 1 }", "ZVA007", "'Disk[8]'")]
    [InlineData("component B { fail 1 ⟦repiar⟧ 1 }", "ZVA007", "Did you mean 'repair'?")]
    [InlineData("param x = 12 ⟦huors⟧", "ZVA007", "Did you mean 'hours'?")]
    [InlineData("param x = 6 ⟦fortnights⟧", "ZVA007", "The units run")]
    [InlineData("let c = v == 1 ⟦AND⟧ v == 2", "ZVA007", "Did you mean 'and'?")]
    [InlineData("param x = (1 + ⟦2⟧", "ZVA007", "')'")]
    [InlineData("param x ⟦1⟧", "ZVA007", "'='")]
    [InlineData("param ⟦=⟧ 1", "ZVA007", "a name")]
    [InlineData("crew C[2⟦]⟧", "ZVA007", "'priority' or 'shared'")]
    [InlineData("let x = if v > 0 then ⟦1⟧", "ZVA007", "'else'")]
    [InlineData("link a - ⟦b⟧ { fail 1 }", "ZVA007", "'a -- b'")]
    [InlineData("down ⟦v⟧ == 1", "ZVA007", "'down when'")]
    [InlineData("var w ⟦=⟧ 0", "ZVA007", "var mode: 0..2 = 0")]
    [InlineData("down when G⟦[⟧1].up == 0", "ZVA007", "'Group(3)'")]
    [InlineData("let x = any⟦(i in 1..4, G(i).up == 0)⟧", "ZVA007", "Write a loop")]
    [InlineData("down when A.up ⟦=⟧ 1", "ZVA008", "Write '=='.")]
    [InlineData("down when A.up ⟦=<⟧ 1", "ZVA008", "Write '<='.")]
    [InlineData("down when A.up ⟦<>⟧ 1", "ZVA008", "Write '!='.")]
    [InlineData("param x = 2⟦**⟧3", "ZVA008", "Write '^'.")]
    [InlineData("event E { when v ⟦=⟧ 0  rate 1  set v = 1 }", "ZVA008", "'=='")]
    [InlineData("event E { rate 1  set v ⟦==⟧ 1 }", "ZVA007", "'+='")]
    [InlineData("⟦compnent⟧ B { fail 1 }\ndown when B.up == 0", "ZVA010", "Did you mean 'component'?")]
    [InlineData("component B { ⟦fails⟧ 1 }", "ZVA010", "Did you mean 'fail'?")]
    [InlineData("component B { fail 1  ⟦mend⟧ 2 }", "ZVA010", "'dormancy'")]
    [InlineData("component B { fail 1  ⟦rate⟧ 2 }", "ZVA010", "Write 'fail' or 'repair'")]
    [InlineData("⟦}⟧", "ZVA010", "does not start a declaration")]
    [InlineData("rarity eps = 0.1 component B { fail 2⟦eps⟧ }", "ZVA011", "'*'")]
    [InlineData("let x = 2 ⟦(⟧1 + v)", "ZVA011", "'*'")]
    [InlineData("let x = v ⟦%⟧ 2", "ZVA011", "remainder")]
    [InlineData("var second: 0..1 let x = v ⟦second⟧", "ZVA011", "'*'")]
    [InlineData("down when 0 < v ⟦<⟧ 2", "ZVA012", "'and'")]
    [InlineData("param ⟦if⟧ = 1", "ZVA013", "reserved")]
    [InlineData("let x = 2 * ⟦if⟧ v == 0 then 1 else 2", "ZVA014", "parentheses")]
    public void A_slip_gets_one_message_at_its_place(string added, string code, string says) =>
        Marked.Check(Marked.Sound + added, code, says);

    [Theory]
    [InlineData("⟦⟧")]
    [InlineData("// nothing\n⟦⟧")]
    [InlineData("⟦component⟧ A { fail 1 }\ndown when A.up == 0")]
    [InlineData("⟦Model⟧ M\ncomponent A { fail 1 }\ndown when A.up == 0")]
    [InlineData("⟦const⟧ n = 1\nmodel M")]
    public void The_header_must_come_first(string text) => Marked.Check(text, "ZVA006", "'model'");

    [Fact]
    public void Utf16_without_its_mark_is_named_as_such() => Marked.Check("m⟦\0⟧o\0d\0e\0l\0 \0M\0", "ZVA002", "UTF-16");

    [Fact]
    public void One_pass_finds_the_errors_of_every_declaration_and_no_others() => Marked.Check(
        """
        model M
        param lambda = ⟦0,5⟧
        component A[2] { fail lambda  repair ⟦mu⟧ }
        component B[2] { fail lambda *⟦}⟧
        let both = A.up + B.up
        down when both ⟦=⟧ 0
        measure L = mttf using ⟦zav⟧
        """,
        "ZVA004 ZVA101 ZVA007 ZVA008 ZVA404",
        "decimal comma");
}
