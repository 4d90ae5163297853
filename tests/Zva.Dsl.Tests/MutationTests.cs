using System.Text.RegularExpressions;
using Zva.Compiler;
using Zva.Compiler.Export;
using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;

namespace Zva.Dsl.Tests;

public partial class MutationTests
{
    private const string Extra = """
        model Extra
        rarity eps = 0.1
        param k: int = 2
        crew Shop[k] priority
        var heat(i in 1..3): 0..i = 0
        component G(g in 1..3)[g + k] { fail eps^g + sum(j in g..3: heat(j) * eps)  active k  dormancy eps  repair 1 by Shop }
        failure Spread(i in 1..3) {
          when i < 3 and G(i + 1).up > 0  rate if i > 1 then G(i - 1).failed else eps  set G(i + 1).up -= 1, heat(i) = 1
        }
        down when count(i in 1..3, j in i + 1..3: G(i).up + G(j).up == 0) >= 2^k
        measure P = probability(down before initial) using zva(guess = eps^G(1).up, time = 2 minutes)
        """;

    private const string Datasheet = """
        model Datasheet
        param ber = 1e-15
        param size = 4 TB
        component D(s in 1..2, b in 1..3)[2] { mtbf 1e6 h * s  mttr 8 h * b together }
        let bad = 1 - (1 - ber)^(size / bit) * exp(-ber)
        var lost: 0..1
        event Read(s in 1..2, b in 1..3) {
          when D(s, b).failed > 0  rate 2 per month  with bad * D(s, b).up set lost = 1  with 0.5 set lost = 0  otherwise set D(s, b).failed = 0
        }
        down when lost == 1
        measure A = probability(down at 1 yr)
        measure B = probability(down before D(1, 2).up == 0 within 5 d)
        measure C = accumulated(D(2, 3).failed within 1 month)
        measure E = average(lost)
        measure F = frequency
        """;

    private static readonly string[][] Seeds =
        [.. Models.ExampleNames.Select(Models.Example).Concat(Enumerable.Repeat(Extra, 5)).Concat(Enumerable.Repeat(Datasheet, 5))
            .Select(text => Pieces().Matches(text).Select(match => match.Value)
            .Where(piece => !piece.StartsWith("//", StringComparison.Ordinal)).ToArray())];

    private static readonly string[] Intruders =
    [
        "0", "-1", "1e308", "2147483647", "0.5", "(1/0)", "true", "down", "initial", "if", "not", "(", ")", "{", "}", ",", "..", ".", "^",
        "/*", "²", "%", "\0", "\uD835", "𝜀", "\r", "second", "sum(i in 1..3: i)", "sum(i in 1..0: 1/0)",
        "floor(1e300)", "max(0, 1)", "connected(s, t)",
    ];

    [Fact]
    public async Task No_mutation_of_a_model_crashes_or_hangs_the_compiler()
    {
        int accepted = await Task.Run(() => Enumerable.Range(0, 2500).Count(seed => Survives(Mutant(seed))))
            .WaitAsync(TimeSpan.FromMinutes(3));

        // Enough mutants must get past the errors to try the later stages.
        Assert.InRange(accepted, 250, 2250);
    }

    private static string Mutant(int seed)
    {
        var random = new Random(seed);
        T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
        static int Kind(string piece) => char.IsLetter(piece[0]) ? 0 : char.IsDigit(piece[0]) ? 1 : 2;

        var pieces = Pick(Seeds).ToList();
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(pieces.Count);
            var numbers = Enumerable.Range(0, pieces.Count).Where(i => Kind(pieces[i]) == 1).DefaultIfEmpty(at).ToList();
            (at, string replacement) = random.Next(7) switch
            {
                0 => (at, " "),
                1 => (at, pieces[at] + Pick(Pick(Seeds))),
                2 => (at, Pick(Intruders) + " "),
                3 => (at, Pick(pieces.FindAll(piece => Kind(piece) == Kind(pieces[at])))),
                4 => (Pick(numbers), Pick(pieces.FindAll(piece => Kind(piece) < 2))),
                5 => (Pick(numbers), pieces[Pick(numbers)]),
                _ => (Pick(numbers), Pick(Intruders) + " "),
            };
            pieces[at] = replacement;
        }

        return string.Concat(pieces.Take(random.Next(20) == 0 ? random.Next(pieces.Count) : pieces.Count));
    }

    private static bool Survives(string text)
    {
        CompileResult? result = null;
        Assert.True(Record.Exception(() => result = ModelCompiler.Compile(text)) is var crash && crash is null, $"{text}\n{crash}");
        Assert.True(result!.Model is null == result.Diagnostics.Any(diagnostic => diagnostic.Severity == Severity.Error), text);
        foreach (var diagnostic in result.Diagnostics)
        {
            bool isPlaced = diagnostic.Span.Line >= 1 && diagnostic.Span.End <= text.Length;
            Assert.True(isPlaced && !Jargon().IsMatch(diagnostic.Message), $"{text}\n{diagnostic}");
        }

        if (result.Model is { } model)
        {
            foreach (var command in model.Commands)
            {
                Assert.True(command.Expressions().All(expr => expr.FreeIndices().All(index => index == command.Index)), text);
                Assert.True(command.Expressions().SelectMany(expr => expr.Descendants()).All(part => IsSound(part, model)), text);
            }

            Assert.True(model.Variables.Sum(family => family.Count) > 25 || Record.Exception(() => Export(model)) is null, text);
            Assert.True(model.Definitions.SelectMany(definition => definition.Body.Descendants()).All(part => IsSound(part, model)), text);
        }

        return result.Model is not null;
    }

    private static void Export(LoweredModel model) => Exporter.Export(
        model, model.Commands.Count % 2 == 0 ? ExportFormat.Prism : ExportFormat.Jani, new Dictionary<string, double>(), model.Measures);

    private static bool IsSound(Expr part, LoweredModel model) => part switch
    {
        Binding.Invalid => false,
        Constant constant => double.IsFinite(constant.Value),
        DefinitionRef read => model.Definitions.Contains(read.Definition),
        _ => true,
    };

    [GeneratedRegex(@"(//.*|\d+(\.\d+)?(e-?\d+)?|\w+|[<>=!+-]=|\.\.|--|\S)\s*")]
    private static partial Regex Pieces();

    [GeneratedRegex(@"mismatched|extraneous|viable|token|<EOF>|''|\n|Expected ,")]
    private static partial Regex Jargon();
}
