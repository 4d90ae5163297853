using System.Globalization;
using System.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;
using Zva.Dsl;
using Zva.Generators.Emit;

namespace Zva.Generators.Tests;

/// <summary>What breaks source generators for their users.</summary>
public class PitfallTests
{
    private const string Body = " component A[2] { fail 0.5 repair 1 } down when A.up == 0 measure L = mttf";

    [Theory]
    [InlineData("sv-SE")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    public void The_culture_changes_neither_the_code_nor_the_names_it_makes(string culture)
    {
        const string Text = """
            model M param idle = -1.5e-7 component item(I in -3..-1) { fail 0.5 - idle } down when any(I in -3..-1: item(I).up < 1 + I / 8)
            measure idle = mttf using bfb(bias = 0.25)
            """;
        string expected = ModelEmitter.Emit(Models.Lower(Text));
        var before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Assert.Equal(expected, ModelEmitter.Emit(Models.Lower(Text)));
            var measure = Models.Compile(Text).Measures[0];
            Assert.Equal("item(-3) fails", measure.Chain.Commands[0].Name);
            Assert.StartsWith("item(-3).up < ", measure.Quantity.Target.Shape.Parts[0].Text, StringComparison.Ordinal);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void Two_files_of_one_name_give_two_classes()
    {
        var project = new Project([new MemoryFile("/a/m.zva", "model A.M" + Body), new MemoryFile("/b/M.ZVA", "model B.M" + Body)]);
        Assert.Equal("LL", project.Evaluate("new A.M().L.Name + new B.M().L.Name"));
    }

    [Theory]
    [InlineData("Twin", "Twin")]
    [InlineData("Twin", "twin")]
    [InlineData("Twin.Inner", "Twin")]
    public void Two_models_of_one_name_give_one_error_that_names_the_other_file(string first, string second)
    {
        var project = new Project($"model {first}{Body}", $"model {second}{Body}");
        Assert.DoesNotContain(project.Generate().GetDiagnostics(), found => found.Severity >= DiagnosticSeverity.Warning);
        Assert.Matches(@"^/models/1\.zva\(1,7\): error ZVA651: .*/models/0\.zva", Assert.Single(project.Result.Diagnostics).ToString());
    }

    [Fact]
    public void Too_old_a_language_gives_one_error_and_no_code()
    {
        var project = new Project("model A" + Body, "model B" + Body);
        project.Driver = project.Driver.WithUpdatedParseOptions(new CSharpParseOptions(LanguageVersion.CSharp11));
        project.Generate();
        Assert.Empty(project.Result.GeneratedSources);
        Assert.Matches(@"^/models/0\.zva\(1,7\): error ZVA653: .* C# 11", Assert.Single(project.Result.Diagnostics).ToString());
    }

    [Fact]
    public void Any_name_compiles_in_any_role()
    {
        string[] names =
        [
            .. "class var record System Zva Math State Slot Slots Kernel Description Parameters ToString Equals Clone Chain Rate Value".Split(
                ' '),
            .. "Place Invariant given s k _ _given get_N get_L value0 __arglist Σ λ₁ 故障 𝜆 e\u0301 µ".Split(' '),
            new('n', 180),
        ];
        string Text(string name) => $$"""
            model {{name}}
            param {{name}} = 0.5  param N: int = 2  param dependent = 2 * {{name}}
            crew {{name}} shared
            component A[N] { fail {{name}} * dependent  repair 1 by {{name}} }
            event {{name}} { rate 1  set A.failed = 0 }
            down when A.up == 0
            estimator {{name}} = crude
            measure {{name}} = mttf using {{name}}
            """;
        string Other(string name, int i) => $$"""
            model Others.M{{i}}.{{name}}
            var {{name}}(j in 1..2): 0..1
            event E(j in 1..2) { rate 1  set {{name}}(j) = 1 }
            measure L = probability({{name}}(1) == 1 before initial)
            """;
        string Third(string name, int i) => $$"""
            model Others.N{{i}}
            component G({{name}} in 1..2) { fail {{name}} / 2 * sum(j in 1..{{name}}: G(j).up)  repair 1 }
            down when any({{name}} in 1..2: G({{name}}).up == 0)
            measure L = mttf
            """;

        var project = new Project([.. names.Select(Text), .. names.Select(Other), .. names.Select(Third)]);
        var types = project.Build().GetExportedTypes().Where(type => !type.IsNested).ToList();
        Assert.Equal(3 * names.Length, types.Count);
        Assert.All(types, type => Assert.Single(((IModel)Activator.CreateInstance(type)!).Measures));
    }

    [Theory]
    [InlineData(NullableContextOptions.Enable)]
    [InlineData(NullableContextOptions.Disable)]
    public void The_code_gives_no_warning_beside_user_types_of_the_same_names(NullableContextOptions nullable)
    {
        var project = new Project(Models.Names.Select(name => new MemoryFile($"/{name}.zva", Models.Text(name))), nullable);
        var assembly =
            project.Build("class Math; class Shape; class Measure; class State; class Kernel; class Method; class IModel; class Span<T>;");
        Assert.Equal(Models.Names.Length, assembly.GetExportedTypes().Count(typeof(IModel).IsAssignableFrom));
    }

    [Fact]
    public void Text_in_a_model_stays_text()
    {
        const string Nasty = "/* \" \\ {x} </summary> &amp; \u2028 \u0001 \ud800 #error */";
        var model = (IModel)new Project(
            $"model M component A {{ fail 1 {Nasty} + 1 }} down when A.up {Nasty} < 1 measure L = unreliability(1 {Nasty} + 1)")
            .Evaluate("new M()")!;
        Assert.StartsWith("A.up", model.Measures[0].Quantity.Target.Shape.Text, StringComparison.Ordinal);
    }

    [Fact]
    public void The_deepest_and_longest_expressions_compile_and_deeper_ones_are_refused()
    {
        static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        static string Down(string condition, string more = "") =>
            $"component A[2] {{ fail 1 }} {more} down when {condition} measure L = mttf";

        string lets = "let x0 = A.up " + string.Concat(Enumerable.Range(1, 200).Select(i => $"let x{i} = x{i - 1} + 1 "));
        var project = new Project(
            "model Nested " + Down($"{Repeat("(A.up + 2 * ", 90)}1{Repeat(")", 90)} > 1"),
            "model Logic " + Down($"{Repeat("(A.up < 1 or A.up > 0 and ", 90)}A.up < 0{Repeat(")", 90)}"),
            "model Loops " + Down($"{string.Concat(Enumerable.Range(0, 40).Select(i => $"any(i{i} in 1..1: "))}A.up < i0{Repeat(")", 40)}"),
            "model Long " + Down($"A.up{Repeat(" + A.up", 600)} < 1"),
            "model Ladder " + Down($"({Repeat("if A.up == 7 then 1 else ", 90)}A.up) < 1"),
            "model Chained " + Down("x200 < 201", lets));
        Assert.All(
            project.Build().GetExportedTypes().Where(type => !type.IsNested),
            type => Assert.True(((IModel)Activator.CreateInstance(type)!).Measures[0].Quantity.Target.Shape.Holds([2], [0])));

        var tooDeep = new Project("model M " + Down($"{Repeat("(", 50000)}true{Repeat(")", 50000)}"));
        tooDeep.Generate();
        Assert.Equal(DiagnosticSeverity.Error, Assert.Single(tooDeep.Result.Diagnostics).Severity);
    }

    [Fact]
    public void Diagnostics_are_those_of_the_front_end()
    {
        const string Text = "model M\r\nparam rate = 1\r\ncomponent A { fail rtae  repair -1 }\r\ndown when A.up\r\nmeasure L = mttf";
        var project = new Project(Text);
        project.Generate();

        Assert.Empty(project.Result.GeneratedSources);
        Assert.Equal(
            ModelCompiler.Compile(Text).Diagnostics.Select(
                found => $"/models/0.zva({found.Span.Line},{found.Span.Column}): error {found.Code}: {found.Message}"),
            project.Result.Diagnostics.Select(found => found.ToString()));
    }

    [Fact]
    public void A_file_that_is_not_Unicode_is_read_as_the_command_reads_it()
    {
        string path = Path.Join(Path.GetTempPath(), $"{Guid.NewGuid():N}.zva");
        File.WriteAllBytes(path, Encoding.Latin1.GetBytes("model Kühlung" + Body.Replace("0.5", "2·0.25", StringComparison.Ordinal)));
        try
        {
            Assert.Equal("L", new Project([new MemoryFile(path, File.ReadAllText(path))]).Evaluate("new Kühlung().L.Name"));
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void A_file_that_cannot_be_read_is_an_error()
    {
        var project = new Project([new MemoryFile("/missing/m.zva", null)]);
        project.Generate();
        Assert.Equal("ZVA652", Assert.Single(project.Result.Diagnostics).Id);
    }

    [Fact]
    public void The_code_does_not_grow_with_a_family()
    {
        static int Lines(string groups) =>
            SourceText.From(ModelEmitter.Emit(Models.Lower(Models.Text("datacenter")
                .Replace("400", groups, StringComparison.Ordinal)))).Lines.Count;

        Assert.Equal(Lines("400"), Lines("40000"));
    }
}
