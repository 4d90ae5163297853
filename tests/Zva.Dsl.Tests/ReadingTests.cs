using System.Globalization;
using System.Text;
using Zva.Dsl.Text;

namespace Zva.Dsl.Tests;

public class ReadingTests
{
    public static TheoryData<string> Examples => [.. Models.ExampleNames];

    [Theory]
    [MemberData(nameof(Examples))]
    public void An_example_compiles_without_a_warning(string name)
    {
        var result = ModelCompiler.Compile(Models.Example(name));
        Assert.Empty(result.Diagnostics);
        Assert.NotEmpty(result.Model!.Measures);
    }

    [Fact]
    public void Every_model_in_the_language_reference_compiles_without_a_warning()
    {
        var models = File.ReadAllText(Models.Beside("docs", "language.md")).Split("```zva").Skip(1).Select(rest => rest.Split("```")[0]);
        Assert.NotEmpty(models);
        Assert.All(models, model => Assert.Empty(ModelCompiler.Compile(model).Diagnostics));
    }

    [Theory]
    [InlineData("2 days", 48)]
    [InlineData("0.5%", 0.005)]
    [InlineData("90 minutes", 1.5)]
    [InlineData("1 / 4 hours", 0.25)]
    [InlineData("876% / year", 8.76 / 8760)]
    [InlineData("500 fit", 5e-7)]
    [InlineData("(1 + 1) weeks", 336)]
    [InlineData("10^3 days", 24000)]
    [InlineData("50%^2", 0.25)]
    [InlineData("10^-6", 1e-6)]
    [InlineData("2×10⁻⁶", 2e-6)]
    [InlineData("3²·2 − 1", 17)]
    [InlineData("1e−3", 0.001)]
    [InlineData("2^3^2", 512)]
    [InlineData("-2^2", -4)]
    [InlineData("7 / 2", 3.5)]
    [InlineData("8 / 2 / 2 - 1 - 1", 0)]
    [InlineData("1--1", 2)]
    [InlineData(".5 + 1. + 1E-01 + 1.e1", 11.6)]
    [InlineData("min(3,1,2) + max(0,5) + abs(-1) + floor(1.5) + ceil(1.5) + sqrt(4) + log(exp(0))", 12)]
    [InlineData("if 1 ≥ 2 then 1 else if 1 ≠ 1 || !(2 ≤ 1) && true then 2 else 3", 2)]
    [InlineData("if not 1 > 2 and atleast(2, true, false, 1 < 2) then 1 else 0", 1)]
    [InlineData("sum(i in 1..4: i^2)", 30)]
    [InlineData("count(i in 1..4, j in i + 1..4: true)", 6)]
    [InlineData("sum(i in 1..2: sum(i in i..3: i))", 11)]
    [InlineData("if all(i in 1..0: false) and not any(i in 1..0: true) then 1 else 0", 1)]
    public void A_constant_has_the_value_that_a_reader_gives_it(string text, double value) =>
        Assert.Equal(value, ModelCompiler.EvaluateConstant(text).Value);

    [Theory]
    [InlineData("⟦0,5⟧", "ZVA004", "0.5")]
    [InlineData("2 * ⟦n⟧", "ZVA101", "'n'")]
    [InlineData("⟦1 / 0⟧", "ZVA208", "finite")]
    [InlineData("1 - ⟦exp(1000)⟧", "ZVA208", "finite")]
    [InlineData("⟦(1 + 1e-4)^1e9⟧ - 1", "ZVA208", "finite")]
    [InlineData("⟦1 < 2⟧", "ZVA202", "number")]
    [InlineData("⟦⟧", "ZVA007", "a value")]
    public void A_bad_constant_has_no_value(string marked, string code, string says)
    {
        var result = ModelCompiler.EvaluateConstant(Marked.Plain(marked));
        Assert.Null(result.Value);
        Marked.Check(marked, result.Diagnostics, code, says);
    }

    [Fact]
    public void Every_encoding_gives_the_same_text()
    {
        const string Text = "// Kühlung – 5 €\n2·x²";
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            Assert.Equal(Text, TextDecoder.Decode([.. encoding.GetPreamble(), .. encoding.GetBytes(Text)]));
        }

        Assert.Equal(Text, TextDecoder.Decode(Encoding.UTF8.GetBytes(Text)));
        Assert.Equal(Text, TextDecoder.Decode(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetBytes(Text)));
    }

    [Fact]
    public void A_stray_byte_does_not_spoil_a_utf8_file() =>
        Assert.Equal("2·ε // \uFFFD", TextDecoder.Decode([.. "2·ε // "u8, 0xB0]));

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData("\u2028")]
    public void Every_line_end_ends_a_comment_and_counts_once(string end)
    {
        var span = Assert.Single(ModelCompiler.Compile($"model M // one{end}/* two{end}𝜀 */\u00A0let x = y").Diagnostics).Span;
        Assert.Equal((3, 15, 3, 16), (span.Line, span.Column, span.EndLine, span.EndColumn));
    }

    [Theory]
    [InlineData("rate")]
    [InlineData("repair")]
    [InlineData("when")]
    [InlineData("event")]
    [InlineData("else")]
    [InlineData("in")]
    [InlineData("down")]
    [InlineData("initial")]
    [InlineData("second")]
    [InlineData("min")]
    [InlineData("mttf")]
    [InlineData("λ₁")]
    [InlineData("𝜀")]
    [InlineData("故障率")]
    [InlineData("Ku\u0308hler")]
    public void Almost_any_word_can_be_a_name(string name)
    {
        var model = Models.Compile($$"""
            model {{name}}
            param {{name}} = 3
            component A[2] { fail min({{name}}, 5) repair {{name}} when A.up < {{name}} }
            down when A.up == 0
            measure {{name}} = mttf
            """);
        Assert.Equal(6, model.Rate("A fails"));
        Assert.Equal(3, model.Rate("A is repaired", ("A.failed", 1)));
    }

    [Fact]
    public void Declarations_come_in_any_order()
    {
        var model = Models.Compile(
            "model M measure L = mttf down when A.up == 0; component A[m] { fail 1; }; param m: int = 2 * n param n: int = k const k = 2");
        Assert.Equal(["m", "n"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Equal(["n", "m"], model.ParametersByDependency.Select(parameter => parameter.Name));
        Assert.Equal(4, model.Rate("A fails"));
    }

    [Fact]
    public void Text_for_comments_is_on_one_line_and_without_comments()
    {
        var model = Models.Compile("model M component A { fail 2 /* a */ *\n // b\n (1+1) } down when A.up\u2028== 0");
        Assert.Equal("fail 2 * (1+1)", model.Commands[0].Text);
        Assert.Equal("A.up == 0", model.Down!.Body.Text);
    }

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_nothing(string culture)
    {
        static string Outcome()
        {
            var model = Models.Compile(Models.Example("plant") + " component I(i in -2..-1) { fail min(-1.5 * i, 10^-3) }");
            var errors = ModelCompiler.Compile("model M component I(i in -2..-1) { fail 1.5 * i } let x = MIN(1, 2)").Diagnostics;
            return string.Join("\n", model.Commands.Select(command => command.Label.Of(command.Index?.From) + model.Print(command.Rate))
                .Concat(errors.Select(error => error.Message)));
        }

        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
            string expected = Outcome();
            CultureInfo.CurrentCulture = new(culture);
            Assert.Equal(expected, Outcome());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_number_prints_briefly_and_exactly() =>
        Assert.Equal(["0.1", "1e-06", "0.6666666666666666", "-3"], new[] { 0.1, 1e-6, 2.0 / 3, -3 }.Select(Numeral.Of));
}
