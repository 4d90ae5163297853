using System.Text;
using System.Text.RegularExpressions;
using Zva.Compiler;

namespace Zva.Cli.Tests;

public sealed class OpenPsaTests : IDisposable
{
    private const string Plant = """
        <?xml version="1.0"?>
        <!DOCTYPE opsa-mef>
        <opsa-mef>
          <define-fault-tree name="Cooling">
            <define-gate name="top"><label>Kühlung fällt aus</label>
              <or><basic-event name="grid-loss"/><and><gate name="A.Train"/><gate name="B.Train"/></and></or>
            </define-gate>
            <define-component name="A" role="private">
              <define-gate name="Train"><or><event name="Pump"/><house-event name="Service"/></or></define-gate>
              <define-basic-event name="Pump"><exponential><parameter name="rate"/><system-mission-time/></exponential></define-basic-event>
            </define-component>
            <define-component name="B" role="private">
              <define-gate name="Train"><event name="Pump"/></define-gate>
              <define-basic-event name="Pump"><float value="0.25"/></define-basic-event>
            </define-component>
          </define-fault-tree>
          <model-data>
            <define-basic-event name="grid-loss"><float value="1e-3"/></define-basic-event>
            <define-house-event name="Service"/>
            <define-parameter name="rate" unit="hours-1">
              <lognormal-deviate><float value="1e-5"/><int value="3"/><float value="0.95"/></lognormal-deviate>
            </define-parameter>
          </model-data>
        </opsa-mef>
        """;

    private static readonly double PlantValue = 1e-3 + (0.999 * 0.25 * (1 - Math.Exp(-0.0876)));

    private readonly Sandbox sandbox = new();

    public static TheoryData<string, double> Expressions => new()
    {
        { "sub(1 div(3 mul(2 3)) neg(-0.25))", 0.25 },
        { "div(pow(neg(2) 2) sub(20 add(3 1)))", 0.25 },
        { "mean(min(0.1 0.2) max(0.3) abs(-0.5) mod(1.5 0.8))", 0.4 },
        { "div(add(log10(100) log(exp(1)) sqrt(4) ceil(0.2) floor(1.9)) mul(pi() 10))", 0.7 / Math.PI },
        { "div(mul(sinh(0.5) tanh(0.5)) cosh(0.5))", Math.Pow(Math.Tanh(0.5), 2) },
        { "ite(and(lt(1 2) not(geq(1 2)) or(0 df(1 2))) mul(0.5 leq(1 1)) 0.9)", 0.5 },
        { "switch(case(eq(1 2) 0.1) case(gt(2 1) 0.2) case(1 0.3) 0.4)", 0.2 },
        { "exponential(1e-22 T)", 8.76e-19 },
        { "GLM(0.1 0.01 0.03 50)", 0.25 - (0.15 * Math.Exp(-2)) },
        { "Weibull(100 2 20 70)", 1 - Math.Exp(-0.25) },
        { "periodic-test(1e-4 1000 500 T)", 1 - Math.Exp(-0.026) },
        { "periodic-test(1e-4 1000 760 T)", 1 - Math.Exp(-0.1) },
        { "periodic-test(1e-3 0.02 100 30 20)", 1 - Math.Exp(-0.02) },
        { "periodic-test(1e-3 0.02 100 30 370)", Tested(1e-3, 0.02, 30, 100, 100, 100, 40) },
        { "periodic-test(0.02 0.02 100 30 370)", Tested(0.02, 0.02, 30, 100, 100, 100, 40) },
        { "mul(uniform-deviate(0.2 0.4) normal-deviate(0.5 0.1) gamma-deviate(2 0.25) beta-deviate(1 3))", 0.3 * 0.5 * 0.5 * 0.25 },
        { "periodic-test(1e-3 0.1 0.1 0.4)", 1 - Math.Exp(-1e-4) },
        { "periodic-test(1e-5 350.4 350.4 8760)", 1 - Math.Exp(-3.504e-3) },
        { "lognormal-deviate(-3 2)", Math.Exp(-1) },
        { "histogram(1 bin(2 0.1) bin(5 0.5))", 0.4 },
    };

    public void Dispose() => sandbox.Dispose();

    [Fact]
    public void The_model_keeps_names_labels_and_parameters()
    {
        string target = Path.Join(sandbox.Folder, "plant.zva");

        var outcome = sandbox.Run("import", sandbox.Save(Plant, "plant.xml"), "-o", target);

        Assert.Equal((0, ""), (outcome.ExitCode, outcome.Error));
        string[] lines = File.ReadAllLines(target);
        Assert.Contains("let top = grid_loss.failed == 1 or (A_Train and B_Train)  // Kühlung fällt aus", lines);
        Assert.Contains("param rate = 1e-5 ~ lognormal(mean = 1e-5, error_factor = 3)", lines);
        Assert.Equal(PlantValue, Value(target), 1e-15);
        Assert.Equal(1e-3 + (0.999 * 0.25 * (1 - Math.Exp(-0.1752))), Value(target, "--set", "mission_time=2 years"), 1e-15);
        Assert.Equal(1e-3 + (0.999 * 0.25), Value(target, "--set", "Service=1"), 1e-15);
    }

    [Theory]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-8", true, "\r")]
    [InlineData("iso-8859-1", false, "\n")]
    [InlineData("ibm850", false, "\r\n")]
    public void A_file_is_read_however_it_was_saved(string name, bool hasMark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string path = Path.Join(sandbox.Folder, "plant"), text = Plant.Replace("?>", $" encoding='{name}'?>", StringComparison.Ordinal);
        File.WriteAllBytes(path, [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))]);

        Assert.Equal(Imported(Plant, "plant").Text, sandbox.Run("import", path).Out);
    }

    [Theory]
    [MemberData(nameof(Expressions))]
    public void An_expression_has_its_value(string expression, double truth) => Assert.Equal(
        1, Solve(Tree(Xml("a"), $"<define-basic-event name='a'>{Xml(expression)}</define-basic-event>")) / truth, 1e-9);

    /// <summary>The table has a bit for each state, in which a, b and c are the bits of its number.</summary>
    [Theory]
    [InlineData("xor(a b c)", 0b10010110)]
    [InlineData("iff(a b c)", 0b10010110)]
    [InlineData("and(iff(a b) c)", 0b10010000)]
    [InlineData("nand(a nor(b c))", 0b11111101)]
    [InlineData("imply(or(a b) not(c))", 0b00011111)]
    [InlineData("atleast:min='2'(a b c)", 0b11101000)]
    [InlineData("cardinality:min='1':max='2'(a b c)", 0b01111110)]
    [InlineData("cardinality:min='0':max='1'(a b and(c constant:value='true'()))", 0b00010111)]
    public void A_connective_has_its_truth_table(string formula, int table)
    {
        double[] chances = [0.1, 0.23, 0.37];
        double truth = Enumerable.Range(0, 8).Where(state => ((table >> state) & 1) == 1)
            .Sum(state => chances.Select((chance, i) => ((state >> i) & 1) == 1 ? chance : 1 - chance).Aggregate((x, y) => x * y));

        Assert.Equal(truth, Solve(Tree(Xml(formula), Event("a", "0.1") + Event("b", "0.23") + Event("c", "0.37"))), 1e-15);
    }

    /// <summary>The last three numbers are the shares of Q for one given set of one, two and three members.</summary>
    [Theory]
    [InlineData("beta-factor", "factor(0.2)", 0.8, 0, 0.2)]
    [InlineData("MGL", "factors(factor:level='3'(0.1) factor:level='2'(0.2))", 0.8, 0.09, 0.02)]
    [InlineData("MGL", "factor(0.2)", 0.8, 0.1, 0)]
    [InlineData("alpha-factor", "factors(factor(0.7) factor(0.2) factor(0.1))", 0.5, 1 / 7.0, 3 / 14.0)]
    [InlineData("phi-factor", "factors(factor(0.7) factor(0.2) factor(0.1))", 0.7, 0.2, 0.1)]
    public void A_common_cause_fails_sets_of_members(string model, string factors, double one, double two, double three)
    {
        string group =
            $"<define-CCF-group name='G' model='{model}'>{Xml($"members(a b c) distribution(0.1) {factors}")}</define-CCF-group>";
        double shared = 1 - ((1 - (0.1 * two)) * (1 - (0.1 * three))), own = 1 - ((1 - (0.1 * one)) * (1 - (0.1 * two)));

        Assert.Equal(shared + ((1 - shared) * own * own), Solve(Tree(Xml("and(a b)"), group)), 1e-15);
    }

    /// <summary>The importer repeats the language's limits, so one that is tightened there must be tightened here.</summary>
    [Theory]
    [InlineData("lognormal-deviate(1e-100 1.01 0.95)")]
    [InlineData("lognormal-deviate(1e100 3000 0.95)")]
    [InlineData("lognormal-deviate(-200 0.001)")]
    [InlineData("lognormal-deviate(200 5)")]
    [InlineData("gamma-deviate(0.1 1e-90)")]
    [InlineData("gamma-deviate(1e6 1e90)")]
    [InlineData("beta-deviate(0.1 0.1)")]
    [InlineData("beta-deviate(1e4 1e12)")]
    public void The_language_takes_a_deviate_at_the_limits_of_the_import(string deviate) =>
        Assert.DoesNotContain(Imported(Tree(Xml("a"), Event("a", deviate))).Check().Warnings, warning => warning.Code == "ZVA713");

    [Fact]
    public void A_deviate_as_a_phi_factor_is_one_parameter()
    {
        string group = Xml(
            "define-CCF-group:name='G':model='phi-factor'(members(a b) distribution(0.1) factors(factor(0.8) factor(beta-deviate(1 4))))");

        var model = Imported(Tree(Xml("a"), group)).Check();

        Assert.Equal(["G_Q", "G_phi1", "G_value", "G_phi2"], model.Parameters.Select(parameter => parameter.Name));
        Assert.Empty(model.Warnings);
    }

    [Theory]
    [InlineData("define-basic-event:name='a'(parameter:name='p'()) define-parameter:name='p'(parameter:name='q'())")]
    [InlineData("define-CCF-group:name='G':model='beta-factor'(members(a b) distribution(parameter:name='q'()) factor(0))")]
    public void A_deviate_as_a_probability_is_cut_off_at_1(string definitions)
    {
        string tree = Tree(Xml("a"), Xml($"{definitions} define-parameter:name='q'(lognormal-deviate(0.1 10 0.95))"));

        Assert.Equal(1, Value(sandbox.Save(tree, "tree.xml"), "--set", "q=1.5"));
    }

    [Fact]
    public void Names_stay_distinct_and_labels_stay_comments()
    {
        string[] names = ["a-b", "a_b", "a.b", "if", "year", "down", "2x", "top_", "exp", "Q", new('n', 300)];
        string label = "<label>*/&#10;down when true&#x2028;&#x202E;down when true</label>";
        string events = string.Concat(names.Select(name => $"<define-basic-event name='{name}'>{label}{Xml("0.5")}</define-basic-event>"));
        string tree = Tree($"<and>{string.Concat(names.Select(name => $"<event name='{name}'/>"))}</and>", events);

        Assert.Equal(Math.Pow(0.5, names.Length), Solve(tree), 1e-15);
        Assert.Contains("component a_b { unreliability 0.5 }  // */ down when true down", Imported(tree).Text, StringComparison.Ordinal);
        Assert.Empty(Imported(tree).Check().Warnings);
    }

    [Fact]
    public void A_tree_may_span_files_and_include_others()
    {
        Directory.CreateDirectory(Path.Join(sandbox.Folder, "my data"));
        sandbox.Save("<opsa-mef><include file='b.xml'/></opsa-mef>", "my data/a.xml");
        sandbox.Save($"<opsa-mef><model-data>{Event("a", "0.1")}</model-data></opsa-mef>", "my data/b.xml");
        string include = "<xi:include xmlns:xi='http://www.w3.org/2001/XInclude' href='my%20data/a.xml' xpointer='xpointer(/opsa-mef/*)'/>";
        string main = sandbox.Save(Tree(Xml("and(a b)"), include), "main.xml");
        string data = sandbox.Save($"<opsa-mef>\n<model-data>{Event("b", "0.3")}</model-data></opsa-mef>", "data.xml");

        Assert.Equal(0.03, Value(sandbox.Save(sandbox.Run("import", main, data).Out)), 1e-15);
        sandbox.Save($"<opsa-mef>\n<model-data>{Event("b", "1.3")}</model-data></opsa-mef>", "data.xml");
        Assert.StartsWith($"{data}(2,14): error ZVA308", sandbox.Run("import", main, data).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_several_top_events_one_must_be_chosen()
    {
        string path = sandbox.Save(
            Tree(Xml("a"), $"<define-gate name='other'>{Xml("b")}</define-gate>{Event("a", "0.1")}{Event("b", "0.2")}"), "t.xml");

        Assert.Contains("ZVA707: There are several top events: 'top', 'other'", sandbox.Run("run", path).Error, StringComparison.Ordinal);
        Assert.Equal(0.2, Value(path, "--top", "other"), 1e-15);
        Assert.Contains("does not depend on them: top, a.", sandbox.Run("import", path, "--top", "other").Out, StringComparison.Ordinal);
    }

    [Fact]
    public void A_run_time_error_points_at_the_original_line()
    {
        string path = sandbox.Save(Plant, "plant.xml");

        string error = sandbox.Run("sweep", path, "--vary", "rate=1e-5,-1").Error;

        Assert.StartsWith($"{path}(10,8): error ZVA8", error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("<model-data>", "<define-event-tree name='E'/><model-data>", "(17,4): error ZVA703: 'define-event-tree'")]
    [InlineData("<model-data>", "<define-substitution/><model-data>", "(17,4): error ZVA703: 'define-substitution'")]
    [InlineData("<float value=\"0.25\"/>", "<sin><float value='1'/></sin>", "(14,40): error ZVA703: 'sin'")]
    [InlineData("<float value=\"0.25\"/>", "", "(14,8): error ZVA702: The basic event 'Pump' has no probability")]
    [InlineData("<float value=\"0.25\"/>", "0.25", "(14,8): error ZVA702: 'define-basic-event' holds the text '0.25'")]
    [InlineData("0.25", "0,25", "(14,40): error ZVA708")]
    [InlineData("0.25", "1e-999", "(14,40): error ZVA708")]
    [InlineData("0.25", "25", "(14,8): error ZVA308")]
    [InlineData("<or><basic-event", "<or><gate", "(6,12): error ZVA702: 'grid-loss' is a basic event")]
    [InlineData(
        "name=\"Service\"/></or>", "name='Servise'/></or>", "(9,58): error ZVA704: There is no house event 'Servise'. Did you mean")]
    [InlineData("A.Train", "Train", "(6,48): error ZVA704")]
    [InlineData(" role=\"private\"", "", "(13,8): error ZVA705: 'Train' is already defined on line 9")]
    [InlineData("\"Train\"><event name=\"Pump\"", "'Train'><event name='top'", "(5,6): error ZVA706: 'top', 'Train'")]
    [InlineData("</and>", "</or>", "(6,93): error ZVA702: The XML is not well formed.")]
    [InlineData("<model-data>", "<model-data><include file='plant.xml'/>", "(17,16): error ZVA706")]
    [InlineData("<model-data>", "<model-data><include file='none.xml'/>", "(17,16): error ZVA710")]
    [InlineData(
        "<model-data>", "<model-data><include href='scheme:plant.xml'/>", "(17,16): error ZVA710: Cannot include 'scheme:plant.xml'. Only")]
    [InlineData("<or><basic", "<or min='2'><basic", "(6,8): warning ZVA712")]
    [InlineData("hours-1", "years-1", "(20,6): warning ZVA713")]
    [InlineData("<model-data>", "<model-data><define-house-event name='x'/>", "(17,16): warning ZVA711")]
    public void A_problem_is_named_and_located(string part, string replacement, string expected)
    {
        string path = sandbox.Save(Plant.Replace(part, replacement, StringComparison.Ordinal), "plant.xml");
        string target = Path.Join(sandbox.Folder, "plant.zva");

        var outcome = sandbox.Run("import", path, "-o", target);

        Assert.StartsWith(path + expected, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(
            expected.Contains("warning", StringComparison.Ordinal) ? (0, true) : (1, false), (outcome.ExitCode, File.Exists(target)));
    }

    [Fact]
    public void Neither_an_entity_nor_an_include_shows_another_file()
    {
        string other = sandbox.Save("private words", "other.txt");
        string[] trees =
        [
            $"<!DOCTYPE opsa-mef [<!ENTITY e SYSTEM '{other}'>]>{Tree(Xml("a"), "<label>&e;</label>" + Event("a", "0.1"))}",
            Tree(Xml("a"), "<include file='other.txt'/>" + Event("a", "0.1")),
        ];

        var outcomes = Array.ConvertAll(trees, tree => sandbox.Run("import", sandbox.Save(tree, "tree.xml")));

        Assert.Equal(["ZVA703", "ZVA710"], outcomes.Select(outcome => Regex.Match(outcome.Error, @"ZVA\d+").Value));
        Assert.All(outcomes, outcome => Assert.DoesNotContain("private", outcome.Out + outcome.Error, StringComparison.Ordinal));
    }

    [Fact]
    public void A_tree_past_a_limit_is_refused()
    {
        string Gate(int i) => $"<define-gate name='g{i}'><or><event name='g{i + 1}'/><event name='a'/></or></define-gate>";
        string members = string.Join(' ', Enumerable.Range(0, 13).Select(i => $"m{i}"));
        string factors = string.Concat(Enumerable.Repeat("factor(0.5)", 12));
        string[] trees =
        [
            Tree(string.Concat(Enumerable.Repeat("<not>", 50_000)), ""),
            Tree(Xml("m1"), Xml($"define-CCF-group:name='G':model='MGL'(members({members}) distribution(0.1) factors({factors}))")),
            Tree("<gate name='g0'/>", string.Concat(Enumerable.Range(0, 10_000).Select(Gate)) + Event("g10000", "0.1") + Event("a", "0.1")),
        ];

        var errors = trees.Select(tree => Assert.Throws<CompileException>(() => Imported(tree).Check()));

        Assert.Equal(["ZVA709", "ZVA709", "ZVA009"], errors.Select(error => error.Diagnostics[0].Code));
    }

    [Fact]
    public void A_mutated_file_gives_a_model_or_a_located_error()
    {
        string group =
            Xml("define-CCF-group:name='G':model='MGL'(members(a b c) distribution(0.1) factors(factor(0.2) factor:level='3'(0.1)))");
        string events =
            string.Concat(Expressions.Select((row, i) => $"<define-basic-event name='e{i}'>{Xml((string)row[0])}</define-basic-event>"));
        string all = string.Join(' ', Enumerable.Range(0, Expressions.Count).Select(i => $"e{i}"));
        string[] seeds = [Plant, Tree(Xml($"xor(a cardinality:min='1':max='2'(b c {all}))"), group + events)];
        var (random, accepted) = (new Random(1), 0);
        for (int trial = 0; trial < 1500; trial++)
        {
            // Whole elements and values are moved more often than single characters, since most of those only break the XML.
            string text = seeds[trial % 2];
            var parts = Regex.Matches(text, (trial % 7) switch
            {
                0 => ".",
                < 3 => "(?<==)(\"[^\"]*\"|'[^']*')",
                _ => @"<[^<>]*/>|<([\w-]+)\b[^<>]*>.*?</\1>(?<!-mef>|tree>)",
            });
            var (from, to) = (parts[random.Next(parts.Count)], parts[random.Next(parts.Count)]);
            text = text.Remove(to.Index, random.Next(3) == 0 ? 0 : to.Length).Insert(to.Index, random.Next(4) == 0 ? "" : from.Value);
            try
            {
                accepted += Imported(text).Check().Measures.Count;
            }
            catch (CompileException errors)
            {
                Assert.All(
                    errors.Diagnostics, found => Assert.True(found.LineText is not null && found.Code != "ZVA007", $"{found}\n{text}"));
            }
        }

        Assert.InRange(accepted, 30, 1200);
    }

    /// <summary>
    /// Writes calls as elements. A number is a float, T the mission time, another word a basic event, and a colon starts an attribute.
    /// </summary>
    private static string Xml(string calls)
    {
        var open = new Stack<string>();
        return Regex.Replace(calls, @"[^\s()]+\(?|\)", match =>
        {
            string word = match.Value;
            if (word[^1] == '(')
            {
                open.Push(word[..^1].Split(':')[0]);
            }

            return word[^1] == '(' ? $"<{word[..^1].Replace(':', ' ')}>"
                : word == ")" ? $"</{open.Pop()}>"
                : word == "T" ? "<system-mission-time/>"
                : char.IsLetter(word[0]) ? $"<basic-event name='{word}'/>" : $"<float value='{word}'/>";
        });
    }

    private static string Event(string name, string chance) => $"<define-basic-event name='{name}'>{Xml(chance)}</define-basic-event>";

    private static string Tree(string top, string rest) =>
        $"<opsa-mef><define-fault-tree name='T'><define-gate name='top'>{top}</define-gate>{rest}</define-fault-tree></opsa-mef>";

    private static ModelSource Imported(string text, string path = "tree.xml") => ModelSource.Import([new(text, path)]);

    private static double Solve(string text) => new ModelSource(text, "tree.xml").Load().Model.Measures[0].Estimate().Value;

    /// <summary>The chance that a tested unit is down after some spans with a test between each two, by small steps of its chain.</summary>
    private static double Tested(double rate, double repair, params double[] spans)
    {
        double up = 1, mending = 0;
        foreach (double span in spans)
        {
            mending = 1 - up;
            for (int step = 0; step < 100_000; step++)
            {
                double h = span / 100_000, halfUp = up + (h / 2 * ((repair * mending) - (rate * up)));
                double half = mending * (1 - (h / 2 * repair));
                (up, mending) = (up + (h * ((repair * half) - (rate * halfUp))), mending - (h * repair * half));
            }
        }

        return 1 - up;
    }

    private double Value(string path, params string[] flags) =>
        sandbox.Run(["run", path, "--json", .. flags]).Results[0].GetProperty("value").GetDouble();
}
