using Zva.Dsl.Expressions;

namespace Zva.Dsl.Tests;

public class LoweringTests
{
    [Theory]
    [InlineData(0, 2.3)]
    [InlineData(3, 2)]
    [InlineData(4, 1)]
    [InlineData(5, 0)]
    public void Spares_fail_at_their_dormancy(int failed, double units) =>
        Assert.Equal(10 * units, Compile("component A[5] { fail 10  active 2  dormancy 0.1 }").Rate("A fails", ("A.failed", failed)), 12);

    [Fact]
    public void A_priority_crew_serves_earlier_types_and_members_first_even_while_they_wait()
    {
        var model = Compile("""
            crew Shop[4] priority
            component A[3] { repair 1 by Shop when false }
            component G(g in 1..3)[3] { repair 10 by Shop }
            component B[3] { repair 100 by Shop }
            """);
        (string, int)[] busy = [("A.failed", 1), ("G(1).failed", 2), ("G(2).failed", 2), ("G(3).failed", 1), ("B.failed", 1)];
        Assert.Equal([0, 20, 10, 0, 0], new[] { "A", "G(1)", "G(2)", "G(3)", "B" }.Select(name => model.Rate(name + " is repaired", busy)));
        Assert.Equal(100, model.Rate("B is repaired", ("G(3).failed", 3), ("B.failed", 2)));
        Assert.Equal(20, model.Rate("G(3) is repaired", ("G(1).failed", 1), ("G(3).failed", 2)));
    }

    [Fact]
    public void A_priority_crew_with_many_types_counts_all_those_ahead()
    {
        var model = Compile(
            "crew Shop[3] priority " + string.Concat(Enumerable.Range(0, 50).Select(i => $"component C{i}[2] {{ repair 1 by Shop }} ")));
        Assert.Equal(1, model.Rate("C49 is repaired", ("C0.failed", 1), ("C20.failed", 1), ("C49.failed", 2)));
        Assert.InRange(model.Find("C49 is repaired").Command.Rate.Descendants().Count(), 1, 30);
    }

    [Fact]
    public void A_shared_crew_divides_itself_among_the_failed_units()
    {
        var model = Compile("crew Shop[2] shared component A[3] { repair 6 by Shop } link a -- b, b -- c { repair 6 by Shop }");
        Assert.Equal(12, model.Rate("A is repaired", ("A.failed", 2)));
        Assert.Equal(8, model.Rate("A is repaired", ("A.failed", 2), ("(b -- c).failed", 1)));
        Assert.Equal(4, model.Rate("b -- c is repaired", ("A.failed", 2), ("(b -- c).failed", 1)));
    }

    [Fact]
    public void Repair_together_returns_every_unit_at_one_rate()
    {
        var model = Compile("component A[5] { repair 7 together when A.failed >= 2 }");
        Assert.Equal([0, 0, 7, 7], Enumerable.Range(0, 4).Select(failed => model.Rate("A is repaired", ("A.failed", failed))));
        Assert.Equal((0, "0"), (model.Commands[0].Step, model.Print(model.Commands[0].Updates[0].Value)));
    }

    [Theory]
    [InlineData("set A.up -= 2", "A.failed + 2", 0)]
    [InlineData("set A.up = 1", "2", 0)]
    [InlineData("set A.failed += 1", "A.failed + 1", 0)]
    [InlineData("when A.up >= 1  set A.failed += 1", "A.failed + 1", 1)]
    [InlineData("when A.up >= 0  set A.failed += 1", "A.failed + 1", 0)]
    [InlineData("when A.up > 0  set A.failed -= 1", "A.failed - 1", 0)]
    [InlineData("when A.failed == 2 and v > 0  set A.up += 1", "A.failed - 1", -1)]
    [InlineData("when v < n  set v = v + 1", "v + 1", 1)]
    [InlineData("when v <= n  set v += 1", "v + 1", 0)]
    [InlineData("when v > 0 or A.up > 0  set v -= 1", "v - 1", 0)]
    public void An_update_is_a_step_only_where_its_guard_keeps_it_in_range(string clauses, string value, int step)
    {
        var model = Compile($"param n: int = 2 var v: 0..n component A[3] {{ }} failure F {{ rate 1  {clauses} }}");
        var command = Assert.Single(model.Commands);
        Assert.Equal((value, step, true), (model.Print(command.Updates[0].Value), command.Step, command.IsFailure));
    }

    [Theory]
    [InlineData("3", 0, 0)]
    [InlineData("2 * eps^2 / 7", 2, 2)]
    [InlineData("eps + eps^2", 1, 1)]
    [InlineData("eps^3 / sqrt(eps)", 2.5, 2.5)]
    [InlineData("eps * (1 - eps)", 1, 1)]
    [InlineData("follows * named", 5, 5)]
    [InlineData("if v == 0 then eps else eps^2", 1, 2)]
    [InlineData("eps^(1 + v)", 1, 2)]
    [InlineData("eps^2 + v * eps", 2, 1)]
    [InlineData("eps^3 + sum(i in 1..2: v * eps^i)", 3, 1)]
    [InlineData("min(1, eps) * max(eps, eps^2)", 2, 2)]
    [InlineData("(1 - exp(-eps^2)) * -log(1 - eps)", 3, 3)]
    public void A_rate_has_the_order_of_its_leading_term(string rate, double atZero, double atOne)
    {
        var model =
            Compile($"rarity eps = 0.1 param follows = 2 * eps^2 let named = eps * follows var v: 0..1 component A {{ fail {rate} }}");
        Assert.Equal((atZero, atOne), (model.Order("A fails"), model.Order("A fails", ("v", 1))));
    }

    [Fact]
    public void A_spare_that_is_rare_raises_the_order_only_when_no_unit_is_in_service()
    {
        var model = Compile("rarity eps = 0.1 var v: 0..1 component A[3] { fail eps  active v  dormancy eps }");
        Assert.Equal((2.0, 1.0), (model.Order("A fails"), model.Order("A fails", ("v", 1))));
    }

    [Theory]
    [InlineData("if i < 3 then G(i + 1).up else 7")]
    [InlineData("if i < 3 and G(i + 1).up > 0 then G(i + 1).up else 7")]
    [InlineData("if i == 3 or G(i + 1).up == 0 then 7 else G(i + 1).up")]
    [InlineData("sum(j in i + 1..min(i + 1, 3): G(j).up) + 7 * floor(i / 3)")]
    public void A_guarded_index_reads_its_neighbour_and_never_leaves_the_family(string rate)
    {
        var model = Compile($"component G(g in 1..3)[g] {{ }} component A(i in 1..3) {{ fail {rate} }}");
        Assert.Equal([2, 3, 7], Enumerable.Range(1, 3).Select(i => model.Rate($"A({i}) fails")));
        var bounds = Intervals.Sure;
        Assert.All(model.Commands[0].Rate.Descendants().OfType<VariableRef>(), read => Assert.True(bounds.Of(read.Index!).IsWithin(1, 3)));
    }

    [Fact]
    public void Aggregates_that_commands_read_are_derived_once()
    {
        var model = Compile("""
            let load = sum(g in 1..4000: G(g).failed) / 4000
            let unread = count(g in 1..4000: G(g).failed > 1)
            crew Shop[2] shared
            component G(g in 1..4000)[9] { fail 1 + load  repair sum(g in 1..4000: G(g).failed) by Shop when not down and not initial }
            down when unread > 3
            """);
        Assert.Equal(["SumG", "down", "ShopLoad", "IsInitial"], model.Definitions.Where(each => each.IsDerived).Select(each => each.Name));
        Assert.DoesNotContain(
            model.Commands.SelectMany(command => command.Expressions()).SelectMany(expr => expr.Descendants()), part => part is Loop);
        Assert.Equal(9 * 1.001, model.Rate("G(1) fails", ("G(7).failed", 4)), 12);
    }

    [Fact]
    public void A_sum_that_may_pass_32_bits_is_not_derived() =>
        Assert.DoesNotContain(
            Compile("component G(g in 1..3)[9] { fail sum(j in 1..3: 10^9 * G(j).up) }").Definitions, each => each.IsDerived);

    [Fact]
    public void Settings_that_depend_on_parameters_become_requirements()
    {
        var model = Compile(
            "param k: int = 2 param d = 0.5 crew Shop[k] shared component A[2^k] { fail 1  active 1  dormancy d } component B[3] { }");
        Assert.Equal(
            ["The number of units of A must be a whole number", "The number of units of A must be between 0 and 1000000000",
                "The size of crew Shop must be between 0 and 1000000000", "The dormancy of A must be finite and at least 0"],
            model.Requirements.Select(requirement => requirement.Rule));
        Assert.Equal(4, Models.Value(model.Variables[0].High));
    }

    [Fact]
    public void Options_keep_their_expressions_and_a_budget_is_in_seconds()
    {
        var result = ModelCompiler.Compile(
            Marked.Sound + "estimator E = zva(guess = 0.1^A.up, runs = 2^40, time = 2 minutes) measure L = mttf using E measure U = downtime(1)",
            ["E", "bfb(time = 30, control = plus)"],
            ["L"]);
        var model = result.Model!;
        Assert.Same(model.Estimators[0], model.Measures[0].Estimator);
        Assert.Same(model.Estimators[0], model.ExtraEstimators[0]);
        Assert.Equal("0.1^A.up", model.Estimators[0].Guess!.Text);
        Assert.Equal(
            [1L << 40, 120, 30], model.ExtraEstimators.SelectMany(each => each.Numbers).Select(option => Models.Value(option.Value)));
        Assert.Equal([new("control", "plus")], model.ExtraEstimators[1].Choices);
        Assert.False(model.UsesTimeUnits);
    }

    [Theory]
    [InlineData("param p = 2%", false)]
    [InlineData("param p = 2 fit", true)]
    [InlineData("component A { fail 1 / day }", true)]
    [InlineData("const day = 1 component A { fail 1 / day }", false)]
    public void A_model_knows_whether_its_times_are_hours(string text, bool expected) => Assert.Equal(expected, Compile(text).UsesTimeUnits);

    private static LoweredModel Compile(string declarations) => Models.Compile("model M " + declarations);
}
