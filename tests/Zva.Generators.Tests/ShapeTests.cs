using Zva.CompilerServices;

namespace Zva.Generators.Tests;

public class ShapeTests
{
    private const string Parts = """
        model M
        param p = 2
        component A[3] { fail 1 }
        component B[3] { fail 1 }
        component G(g in 1..3)[2] { fail 1 }
        link a -- b, b -- c { fail 1 }
        let both = A.failed + B.failed
        let fine = A.up > 0 and B.up > 0
        down when A.up == 0

        """;

    // A test is shown with its terms, each as the slots that it reads and its value where every variable is 1.
    private static readonly (string Condition, string Shape)[] Conditions =
    [
        ("not fine", "Any(A.up <= 0 {0: 2}, B.up <= 0 {1: 2})"),
        ("down and not (B.up < 1 or B.up > 2)", "All(A.up == 0 {0: 2}, All(B.up >= 1 {1: 2}, B.up <= 2 {1: 2}))"),
        ("not all(g in 1..2: G(g + 1).up > g)", "Any(G(2).up <= 1 {3: 1}, G(3).up <= 2 {4: 1})"),
        ("any(g in 1..3: g > 2 and G(g).up == 0)", "G(3).up == 0 {4: 1}"),
        ("if A.up > 1 then B.up < 1 else B.up < 2", "Any(All(A.up > 1 {0: 2}, B.up < 1 {1: 2}), All(A.up <= 1 {0: 2}, B.up < 2 {1: 2}))"),
        ("not connected(a, c)", "Cut(0, 2)"),
        ("connected(a, c)", "connected(a, c) {5 6: 0}"),
        ("initial", "Initial"),
        ("p * both / 4 - 1 > G(1).failed", "p * both / 4 - 1 > G(1).failed {2: 1} {0: -0.5} {1: -0.5}"),
        ("sum(g in 1..3: g * G(g).failed) > 4", "sum(g in 1..3: g * G(g).failed) > 4 {2: 1} {3: 2} {4: 3}"),
        ("count(g in 1..2: G(g).up == G(g + 1).up) > 1", "count(g in 1..2: G(g).up == G(g + 1).up) > 1 {2 3: 1} {3 4: 1}"),
        ("atleast(2, A.up < 3, B.up < 1)", "atleast(2, A.up < 3, B.up < 1) {0: 1} {1: 0}"),
        ("A.up * B.up < 2", "A.up * B.up < 2 {0 1: 4}"),
        ("min(A.up, B.up) < 2", "Any(A.up < 2 {0: 2}, B.up < 2 {1: 2})"),
        ("p > 3 and A.up < 1", "false"),
    ];

    private static readonly (string Rate, string Shape)[] Rates =
    [
        ("if down then p else 0", "A.up == 0 {0: 2}"),
        ("p * both", "Any(A.failed > 0 {0: 1}, B.failed > 0 {1: 1})"),
        ("count(g in 1..2: G(g).up == 0)", "Any(G(1).up == 0 {2: 1}, G(2).up == 0 {3: 1})"),
        ("3 - A.failed", "3 - A.failed > 0 {0: -1}"),
    ];

    [Fact]
    public void Conditions_are_taken_apart()
    {
        var model = Models.Compile(
            Parts + string.Concat(Conditions.Select((row, i) => $"measure M{i} = probability({row.Condition} before down)\n")));
        Assert.Equal(Conditions.Select(row => row.Shape), model.Measures.Select(measure => Show(measure.Quantity.Target.Shape)));
    }

    [Fact]
    public void A_rate_is_positive_where_its_parts_are()
    {
        var model = Models.Compile(Parts + string.Concat(Rates.Select((row, i) => $"measure M{i} = accumulated({row.Rate} until down)\n")));
        Assert.Equal(Rates.Select(row => row.Shape), model.Measures.Select(measure => Show(measure.Quantity.Rate!.Positive!)));
    }

    [Fact]
    public void A_family_is_named_as_a_whole_and_by_its_members()
    {
        var shape = Models.Compile(Models.Text("fleet")).Measures[0].Quantity.Target.Shape;
        Assert.Equal(("any(g in 1..40: Group(g).failed > 3)", "Group(3).failed > 3"), (shape.Text, shape.Parts[2].Text));
    }

    [Fact]
    public void Commands_read_their_neighbours_and_derived_slots_and_no_more()
    {
        var chain = Models.Compile("""
            model M
            component G(g in 1..5000)[2] {
              fail 1 + sum(j in max(1, g - 1)..min(5000, g + 1): G(j).failed)
              repair 1 / (1 + sum(j in 1..5000: G(j).failed))
            }
            event Jolt(g in 1..5000) { rate count(j in g - 2..g + 2: j >= 1 and j <= 5000 and j != g and G(j).up == 0)  set G(g).failed = 0 }
            down when G(1).up == 0
            measure L = mttf
            """).Measures[0].Chain;
        int[] Reads(string name) => chain.Commands.Single(command => command.Name == name).Reads.ToArray();

        Assert.Equal([8, 9, 10], Reads("G(10) fails"));
        Assert.Equal([9, 5000], Reads("G(10) is repaired"));
        Assert.Equal([0, 2, 3], Reads("Jolt(2)"));
    }

    [Fact]
    public void Definitions_that_double_at_every_level_do_not_double_the_code()
    {
        string lets =
            string.Concat(Enumerable.Range(1, 14).Select(i => $"let c{i} = (c{i - 1} and A.up > {i}) or (not c{i - 1} and B.up > {i})\n"));
        string text =
            $"model M component A[20] {{ fail 1 }} component B[20] {{ fail 1 }} let c0 = A.up < B.up\n{lets}down when c14 measure L = mttf";

        Assert.InRange(Emit.ModelEmitter.Emit(Models.Lower(text)).Length, 0, 1_000_000);
        Contract.Check(Models.Lower(text), Models.Compile(text), states: 3);
    }

    private static string Show(Shape shape) => shape.Kind switch
    {
        ShapeKind.Test => shape.Text + string.Concat(shape.Terms.Select(term =>
            FormattableString.Invariant($" {{{string.Join(' ', term.Reads.ToArray())}: {term.Value([1, 1, 1, 1, 1, 1, 1])}}}"))),
        ShapeKind.Cut => $"Cut({string.Join(", ", shape.Terminals)})",
        ShapeKind.Initial => "Initial",
        _ => $"{shape.Kind}({string.Join(", ", shape.Parts.Select(Show))})",
    };
}
