using System.Globalization;
using System.Text;
using Zva.Compiler;
using Zva.Compiler.Import;

namespace Zva.Cli.Tests;

/// <summary>Small dynamic fault trees whose values follow by hand.</summary>
public sealed class GalileoTests : IDisposable
{
    private const string Pumps = """
        // Two pumps, a spare, and their power.
        toplevel "Plant-1";
        "Plant-1" and "Left" "Right";
        "Left" wsp "A" "Spare";
        "Right" wsp "B" "Spare";
        "Power" pdep=0.5 "Grid" "A";
        "A" lambda=1 dorm=0; "B" lambda=2.5e-1 dorm=0;
        "Spare" lambda=1 dorm=0.5; /* warm */
        "Grid" lambda=0.1 dorm=1;
        """;

    private readonly Sandbox sandbox = new();

    public static TheoryData<string, string, string, double> Trees => new()
    {
        { "T 2of3 A B C; A lambda=1; B lambda=1; C lambda=1;", "storm", "mttf", (1.0 / 3) + 0.5 },
        { "T pand A B; A lambda=1; B lambda=3;", "storm", "probability(down before false)", 0.25 },
        { "T por A B C; A lambda=1; B lambda=2; C lambda=2;", "storm", "probability(down before false)", 0.2 },
        { "T pand X Y; X or A C; Y or B C; A lambda=1; B lambda=1; C lambda=2;", "storm", "probability(down before false)", 0.75 },
        { "T pand< X Y; X or A C; Y or B C; A lambda=1; B lambda=1; C lambda=2;", "storm", "probability(down before false)", 0.25 },
        { "T wsp A B; A lambda=1; B lambda=1;", "storm", "mttf", 1.5 },
        { "T wsp A B; A lambda=1; B lambda=1;", "dftcalc", "mttf", 2 },
        { "T and L R; L csp A S; R csp B S; A lambda=1 dorm=0; B lambda=1 dorm=0; S lambda=1 dorm=0;", "storm", "mttf", 2 },
        { "T csp A M; M or B C; A lambda=1 dorm=0; B lambda=1 dorm=0; C lambda=3 dorm=0;", "storm", "mttf", 1.25 },
        { "T csp A N; N csp B C; A lambda=1 dorm=0; B lambda=1 dorm=0; C lambda=1 dorm=0;", "storm", "mttf", 3 },
        { "T csp A N; N csp B C; A lambda=1 dorm=0; B lambda=1 dorm=0; C lambda=1 dorm=0;", "dftcalc", "mttf", 2.5 },
        { "T and A B; F pdep=0.5 A B; A lambda=1; B lambda=0;", "storm", "probability(down before false)", 0.5 },
        { "T pand A B; F fdep B A; A lambda=0; B lambda=1;", "storm", "unreliability(1)", 0 },
        { "T or G; G and A B; F fdep C G; A lambda=0; B lambda=0; C lambda=4;", "dftcalc", "mttf", 0.25 },
        { "T or B C; S seq A T; A lambda=1; B lambda=1; C lambda=1;", "storm", "mttf", 1.5 },
        { "T or A; M mutex A B; A lambda=1; B lambda=4;", "storm", "probability(down before false)", 0.2 },
        { "T or A B; A prob=0.25; B lambda=1;", "storm", "mttf", 0.75 },
        { "T and A B; A prob=0.25; B prob=1/2;", "storm", "unreliability", 0.125 },
        { "T lambda=2 phases=3;", "storm", "mttf", 1.5 },
        { "T shape=2 rate=4;", "storm", "unreliability(2)", 1 - Math.Exp(-0.25) },
        { "T mean=0 stddev=2;", "storm", "unreliability(1)", 0.5 },
        { "T lambda=2 res=0.5 repair=3;", "dftcalc", "unavailability", 0.25 },
        { "T lambda=1 prob=0.3 phases=2;", "dftcalc", "probability(down before false)", 0.3 },
        { "T pand A B; A lambda=1 repair=1; B lambda=1 repair=1;", "dftcalc", "unavailability", 0.125 },
        { "I insp2 T; T lambda=1 interval=1;", "dftcalc", "unavailability", 1 - ((1 - Math.Exp(-2)) / 2) },
        { "I 1insp1 T; T lambda=1 interval=1 repair=0.5;", "dftcalc", "unavailability", 0.75 },
        { "I 1insp1 T; T lambda=1 phases=2 interval=2;", "dftcalc", "unavailability", 1.0 / 3 },
    };

    public void Dispose() => sandbox.Dispose();

    [Theory]
    [MemberData(nameof(Trees))]
    public void A_tree_has_its_value(string tree, string dialect, string measure, double value) =>
        Assert.Equal(value, Value(sandbox.Save($"toplevel T; {tree}", "tree.dft"), "--dialect", dialect, "--measure", measure), 1e-8);

    [Theory]
    [InlineData("T and A B;\nA lambda=1;", "(2,9): error ZVA704")]
    [InlineData("T and A\nA lambda=1;", "(3,9): error ZVA702")]
    [InlineData("T and A;\nA or T;", "error ZVA706")]
    [InlineData("T 2of3 A B;\nA lambda=1; B lambda=1;", "(2,3): error ZVA708")]
    [InlineData("T lambda=0,5;", "(2,10): error ZVA708")]
    [InlineData("T lamda=1;", "Did you mean 'lambda'?")]
    [InlineData("T lambda=1 repair=1;", "'--dialect dftcalc'")]
    [InlineData("T lambda=1 repl=2;", "(2,12): error ZVA703")]
    [InlineData("T ru A; A lambda=1;", "(2,3): error ZVA703")]
    [InlineData("T lambda=1", "ends within a statement")]
    [InlineData("T lambda=1; /* rest", "never closed")]
    [InlineData("T lambda=1;\nX lambda=1;", "(3,1): warning ZVA730")]
    [InlineData("T wsp A B; A lambda=1;\nB lambda=1;", "(3,1): warning ZVA731")]
    [InlineData("T pand A B; F fdep C A B; A lambda=1; B lambda=1; C lambda=1;", "(2,1): warning ZVA732")]
    [InlineData("T and L R; L wsp A S; R wsp B S; F fdep A B; A lambda=1; B lambda=1;\nS lambda=1 dorm=0;", "(3,1): warning ZVA732")]
    [InlineData("T and G H; G wsp B R S; H wsp A S R; F fdep X R A; A lambda=1; B lambda=1; X lambda=1; R lambda=1; S lambda=1;", "ZVA732")]
    [InlineData("T pand A B; A prob=0.1; B prob=0.1;", "ZVA732")]
    public void A_problem_is_located(string tree, string says) =>
        Assert.Contains(says, sandbox.Run("import", sandbox.Save($"toplevel T;\n{tree}", "tree.dft")).Error, StringComparison.Ordinal);

    /// <summary>Each module is the spare of the next, or all gates share one spare, so that the text grows with their square.</summary>
    [Theory]
    [InlineData("G{0} or S{0} X{0}; S{0} wsp X{1}; X{0} lambda=1 dorm=0;", "200 levels")]
    [InlineData("G{0} wsp X{0} X0; X{0} lambda=1;", "2,000,000 characters")]
    public void A_low_tree_with_thousands_of_spare_gates_is_refused(string link, string limit)
    {
        var links = Enumerable.Range(1, 6000).Select(i => string.Format(CultureInfo.InvariantCulture, link, i, i - 1));
        var tree = new ModelSource($"toplevel G6000; X0 lambda=1 dorm=0; {string.Join('\n', links)}", "tree.dft");

        var error = Assert.Single(Assert.Throws<CompileException>(() => tree.Code).Diagnostics);

        Assert.Equal("ZVA709", error.Code);
        Assert.Contains(limit, error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("A", "on line 2.")]
    [InlineData("B", "on line 3 of data.dft.")]
    public void A_line_in_a_message_is_that_of_the_original_file(string name, string says)
    {
        var (code, map) =
            Importer.Import([new("tree.dft", "toplevel T; T and A B;\nA lambda=1;"), new("data.dft", "\n\nB lambda=2;")], new());
        int line = Array.FindIndex(code.Split('\n'), text => text.StartsWith($"component {name} ", StringComparison.Ordinal)) + 1;

        Assert.Equal($"See '{name} fails' {says}", map.Reword($"See '{name} fails' on line {line}."));
    }

    [Fact]
    public void Any_encoding_and_line_end_give_the_same_model()
    {
        string path = sandbox.Save(Pumps, "pumps.dft"), model = sandbox.Run("import", path).Out;
        Assert.Contains("let Plant_1 = Left and Right", model, StringComparison.Ordinal);
        foreach (var (encoding, end) in new[] { (Encoding.Unicode, "\r\n"), (Encoding.UTF8, "\r"), (Encoding.BigEndianUnicode, " \n") })
        {
            File.WriteAllText(path, Pumps.ReplaceLineEndings(end), encoding);
            Assert.Equal(model, sandbox.Run("import", path).Out);
        }
    }

    [Fact]
    public void A_mutated_tree_is_refused_or_compiles()
    {
        var (random, compiled) = (new Random(1), 0);
        string[] words =
            [.. Trees.SelectMany(row => ((string)row[0]).Replace(";", " ;", StringComparison.Ordinal).Split(' ')), "\"", "/*", "="];
        foreach (var row in Enumerable.Repeat(Trees, 40).SelectMany(rows => rows))
        {
            var parts = ((string)row[0]).Replace(";", " ;", StringComparison.Ordinal).Split(' ');
            parts[random.Next(parts.Length)] = random.Next(2) == 0 ? words[random.Next(words.Length)] : parts[random.Next(parts.Length)];
            string text = $"toplevel T; {string.Join(' ', parts)}";
            var outcome = sandbox.Run("import", sandbox.Save(text, "tree.dft"), "--dialect", (string)row[1]);
            Assert.True(outcome.ExitCode == 0 || outcome.Error.Contains("error ZVA7", StringComparison.Ordinal), $"{text}\n{outcome.Error}");
            compiled += outcome.ExitCode == 0 && new ModelSource(outcome.Out).Check() is not null ? 1 : 0;
        }

        Assert.InRange(compiled, 100, 900);
    }

    private double Value(params string[] args) => sandbox.Run(["run", .. args, "--json"]).Results[0].GetProperty("value").GetDouble();
}
