using System.Text.Json.Nodes;
using Zva.Compiler;
using Zva.Compiler.Export;

namespace Zva.Dsl.Tests;

public class ExportTests
{
    [Theory]
    [InlineData("three_types", "Mu", 2.599891905e-03, "n", 3, "ε", 0.001)]
    [InlineData("three_types", "Life", 4.257335602e+07)]
    [InlineData("plant", "Mu", 4.004858996e-06)]
    [InlineData("plant", "Degraded", 2.635307219e+06)]
    [InlineData("raid6", "Mttdl", 9.924345417e+09)]
    [InlineData("standby_cycle", "Mu", 1.562650932e-11, "eps", 0.0001)]
    [InlineData("deferred_repair", "Mu", 2.176380558e-06)]
    [InlineData("spacecraft", "Life", 9.729796805e+05)]
    [InlineData("deep", "Mu", 9.999999744e-235)]
    [InlineData("bridge", "Q", 4.000000988e-06)]
    [InlineData("voting", "Q", 1.770066960e-10)]
    public void The_exported_chain_has_the_exact_value(
        string example, string measure, double exact, string first = "", double firstValue = 0, string second = " ", double secondValue = 0)
    {
        var result = Export(Models.Example(example), ExportFormat.Jani, new() { [first] = firstValue, [second] = secondValue }, measure);
        Assert.Equal(1, new JaniChain(result.Model!).Solve(measure) / exact, 1e-8);
    }

    [Fact]
    public void A_transition_that_changes_nothing_or_has_no_rate_is_not_the_first_jump()
    {
        const string Text = """
            model M
            var x: 0..2 = 0
            event Reset { rate 5  set x = 0 }
            event Rise { when x < 2  rate 1  set x += 1 }
            event Leap { rate 4 * x  set x = 2 }
            measure P = probability(x == 2 before initial)
            """;
        Assert.Equal(0.5, new JaniChain(Export(Text, ExportFormat.Jani).Model!).Solve("P"), 12);
    }

    [Fact]
    public void A_rate_with_too_many_values_to_split_keeps_its_expression()
    {
        const string Text = """
            model M
            var x: 0..5000 = 4
            event End { when x == 4  rate abs(1 - x) + sqrt(x) + log(exp(x)) / 2 / x - floor(x / 3) + ceil(x / 3) + x^-1  set x = 0 }
            measure L = accumulated(1 until x == 0)
            """;
        Assert.Equal(1 / 6.75, new JaniChain(Export(Text, ExportFormat.Jani).Model!).Solve("L"), 12);
    }

    [Fact]
    public void Outcomes_and_small_chances_keep_their_values()
    {
        const string Text = """
            model M
            var x: 0..5000 = 1
            event Read { when x == 1  rate 2  with 1 - (1 - 1e-17)^(100 * x) set x = 0  otherwise set x = 2 }
            measure P = probability(x == 0 before x == 2)
            """;
        Assert.Equal(1, new JaniChain(Export(Text, ExportFormat.Jani).Model!).Solve("P") / 1e-15, 1e-9);
    }

    [Theory]
    [InlineData("probability(down at 3)", "P=? [ F[3,3] down ]")]
    [InlineData("probability(down before B.failed == 1 within 3)", "U<=3")]
    [InlineData("accumulated(B.failed within 3)", "=? [ C<=3 ]")]
    [InlineData("average(B.failed)", "=? [ S ]")]
    [InlineData("frequency", "=? [ S ]")]
    public void Each_measure_has_its_property(string measure, string property) => Assert.Contains(
        property,
        Export($"model M component B[2] {{ fail 1  repair 1 }} down when B.up == 0 measure Asked = {measure}", ExportFormat.Prism).Properties,
        StringComparison.Ordinal);

    [Fact]
    public void Rates_are_constants_where_they_can_be_and_the_start_recurs_unless_a_measure_needs_the_first_jump()
    {
        var jani = JsonNode.Parse(Export(Models.Example("plant"), ExportFormat.Jani, null, "Outage").Model!)!;
        Assert.All(jani["automata"]![0]!["edges"]!.AsArray(), edge => Assert.True((double)edge!["rate"]!["exp"]! > 0));
        Assert.Equal(
            ["Pump_failed", "Valve_failed", "Feeder_failed", "Relay_failed"],
            jani["variables"]!.AsArray().Select(each => (string)each!["name"]!));
    }

    [Fact]
    public void Prism_gets_a_module_rewards_and_a_property_for_each_measure()
    {
        const string Text = """
            model Site.Pair
            param λ = 1 / 4 hours
            var A: 0..1
            component G(g in -1..-1)[2] { fail λ * 2^-A  repair 3e9 together }
            failure Hit { rate 2  set A += 1 }
            down when G(-1).up == 0 or not A == 0
            measure P = cycle_failure
            measure Life = mttf
            measure Outage = unavailability
            measure Mission = unreliability(2 days)
            measure Share = interval_unavailability(10)
            """;
        const string Properties = """
            "P_": P=? [ ((!(jumped = 1)) | (!(A_ = 0 & G_m1_failed = 0))) U (jumped = 1 & down) ];
            "Life": R{"Life"}=? [ F down ];
            "Outage": S=? [ down ];
            "Mission": P=? [ F<=48 down ];
            "Share": R{"Share"}=? [ C<=10 ];

            """;
        const string Module = """
            // Site.Pair, exported by Zva. Times are in hours.
            // u03BB = 0.25
            // jumped is 1 from the first transition on.

            ctmc

            formula down = 2 - G_m1_failed = 0 | (!(A_ = 0));

            module Site_Pair
              A_ : [0..1] init 0;
              G_m1_failed : [0..2] init 0;
              jumped : [0..1] init 0;

              // G(-1) fails
              [] 2 - G_m1_failed > 0 -> (2 - G_m1_failed) * (0.25 * pow(1.0 * 2, -A_)) : (G_m1_failed' = G_m1_failed + 1) & (jumped' = 1);

              // G(-1) is repaired
              [] G_m1_failed > 0 & 0 != G_m1_failed -> 3000000000.0 : (G_m1_failed' = 0) & (jumped' = 1);

              // Hit
              [] A_ + 1 <= 1 -> 2 : (A_' = A_ + 1) & (jumped' = 1);
            endmodule

            rewards "Life"
              true : 1;
            endrewards

            rewards "Share"
              true : (down ? 0.1 : 0);
            endrewards

            """;
        var result = Export(Text, ExportFormat.Prism);
        Assert.Equal(Properties, result.Properties);
        Assert.StartsWith(Module, result.Model, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("component B[0] { fail 1  repair 1 }", "B_failed : [0..1] init 0;", "[] -B_failed > 0 ->")]
    [InlineData("var x: -3..-3  event Rise { rate 1  set x += 1 }", "x : [-3..-2] init -3;", "[] x + 1 <= (-3) ->")]
    public void Prism_gets_no_range_of_one_value_and_no_way_into_the_added_one(string added, string declaration, string guard)
    {
        string? prism = Export(Marked.Plain(Marked.Sound + added), ExportFormat.Prism).Model;
        Assert.Contains(declaration, prism, StringComparison.Ordinal);
        Assert.Contains(guard, prism, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(ReadingTests.Examples), MemberType = typeof(ReadingTests))]
    public void Every_example_exports_as_plain_ascii(string name)
    {
        string jani = Export(Models.Example(name), ExportFormat.Jani).Model!;
        Assert.Equal("ctmc", (string)JsonNode.Parse(jani, documentOptions: new() { MaxDepth = 200 })!["type"]!);
        Assert.True(System.Text.Ascii.IsValid(jani + Export(Models.Example(name), ExportFormat.Prism).Model!));
    }

    [Theory]
    [InlineData("param p: int = 2 component B[⟦p⟧] { fail 1 }", -1, "ZVA308", "but it is -1")]
    [InlineData("param p = 2 component B[2] { ⟦fail p⟧ }", -1, "ZVA307", "'B fails'")]
    [InlineData("param p = 2 component B[2] { ⟦repair 1 / p⟧ }", 0, "ZVA208", "with these parameters")]
    public void A_setting_that_makes_no_sense_is_an_error_at_its_place(string added, double value, string code, string says)
    {
        var result = Export(Marked.Plain(Marked.Sound + added), ExportFormat.Prism, new() { ["p"] = value });
        Assert.Null(result.Model);
        Marked.Check(Marked.Sound + added, result.Diagnostics, code, says);
    }

    [Fact]
    public void A_network_with_too_many_paths_is_refused()
    {
        var links = from a in Enumerable.Range(1, 20) from b in Enumerable.Range(a + 1, 20 - a) select $"{a} -- {b}";
        string text = $"model ⟦M⟧ link {string.Join(", ", links)} {{ fail 1 }} down when not connected(1, 2) measure L = mttf";
        Marked.Check(text, Export(Marked.Plain(text), ExportFormat.Prism).Diagnostics, "ZVA001", "export");
    }

    private static ExportResult Export(string text, ExportFormat format, Dictionary<string, double>? settings = null, string? only = null)
    {
        var model = Models.Compile(text);
        return Exporter.Export(model, format, settings ?? [], [.. model.Measures.Where(measure => only is null || measure.Name == only)]);
    }
}
