using Zva.Exact;
using Zva.Exact.Diagrams;
using Zva.Studies;
using Zva.Tests.Exact;

namespace Zva.Tests.Studies;

public class ImportanceTests
{
    private static readonly double[] Chances = [0.3, 0.02, 0.11, 0.5, 0.07, 0.013, 0.19, 0.23, 0, 0.41];

    /// <summary>The component of each unit. The last has three.</summary>
    private static readonly int[] Owners = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 9, 9];

    [Fact]
    public void Random_trees_match_the_enumeration_of_their_units()
    {
        var (random, explained) = (new Random(1), 0);
        for (int trial = 0; trial < 30; trial++)
        {
            var (text, isDown) = RandomTree(random, negations: trial % 2);
            int[] down = [.. Enumerable.Range(0, 1 << Owners.Length).Where(isDown)];
            double Chance(int forced = -1, int value = 0) => down.Sum(state => Owners.Index().Aggregate(1.0, (product, unit) =>
                product * ((unit.Index == forced ? value : Chances[unit.Item]) is var p && ((state >> unit.Index) & 1) == 1 ? p : 1 - p)));

            var explanation = Study.Explain(TestModels.Compile(text).Measure("Q"), new() { Precision = 0.2 });

            double total = Chance();
            Assert.Equal(total, explanation.Estimate.Value, 1e-12);
            foreach (var importance in explanation.Importances)
            {
                int unit = importance.Name[1] - '0';
                var (failed, working) = (Chance(unit, 1), Chance(unit, 0));
                Encloses(importance.Birnbaum, failed - working);
                Encloses(importance.FussellVesely, (total - working) / total);
                Encloses(importance.RiskAchievementWorth, failed / total);
                Assert.Equal(working / total, 1 / importance.RiskReductionWorth.Value, 1e-9);
            }

            var minimal = down.Where(state => (state & (1 << 8)) == 0 && !down.Any(other => other != state && (other & ~state) == 0))
                .Select(state => Owners.Where((_, unit) => ((state >> unit) & 1) == 1).ToArray())
                .Select(set => (Text: string.Join(", ", set.Select(owner => $"E{owner} fails")), Chance: AtLeast(set))).Distinct();
            Assert.Equal(
                minimal.OrderByDescending(set => set.Chance).Take(10).Select(set => (set.Text, Math.Round(set.Chance / total, 6))),
                explanation.Sequences.Select(set => (string.Join(", ", set.Events), Math.Round(set.Share!.Value, 6))));
            explained += explanation.Importances.Count / Chances.Length;
        }

        Assert.InRange(explained, 20, 30);
    }

    [Fact]
    public void A_small_worth_keeps_its_digits_and_peers_share_a_row()
    {
        var model = TestModels.Compile("""
            model Rows
            component Power { unreliability 0.01 }
            component Unit(i in 1..5)[2] { unreliability if i == 3 then 1e-9 else 1e-10 }
            down when Power.up == 0 or any(i in 1..5: Unit(i).up == 0)
            measure Q = unreliability
            """);

        var rows = Study.Explain(model.Measure("Q")).Importances;

        Assert.Equal([("Power", 1), ("Unit(1..2, 4..5)", 8), ("Unit(3)", 2)], rows.Select(row => (row.Name, row.Units)).Order());
        Assert.Equal(1, rows[0].RiskReductionWorth.Value / (0.01 / 1.04e-18), 1e-9);
    }

    [Theory]
    [InlineData("unavailability", "repair 3", 1 / 4.0, 2 / 5.0)]
    [InlineData("probability(down at 100)", "repair 3", 1 / 4.0, 2 / 5.0)]
    [InlineData("unreliability(log(2))", "", 1 / 2.0, 3 / 4.0)]
    public void Independent_units_with_rates_are_ranked_by_their_chances(string measure, string repair, double a, double b)
    {
        Explanation Explain(string clause) => Study.Explain(TestModels.Compile($$"""
            model Rates
            component A { fail 1  {{repair}} }
            component B(i in 1..2) { fail {{clause}}  {{repair}} }
            down when A.up == 0 and any(i in 1..2: B(i).up == 0)
            measure M = {{measure}}
            """).Measure("M"));
        double either = 1 - ((1 - b) * (1 - b));

        var rows = Explain("2").Importances;

        Assert.Equal(["A", "B(1..2)"], rows.Select(row => row.Name));
        Assert.Equal(either, rows[0].Birnbaum.Value, 1e-8);
        Assert.Equal(double.PositiveInfinity, rows[0].RiskReductionWorth.Value);
        Assert.Equal(a * (1 - b), rows[1].Birnbaum.Value, 1e-8);
        Assert.Equal(1 - (b / either), rows[1].FussellVesely.Value, 1e-8);
        Assert.Empty(Explain("2 + A.failed").Importances);
    }

    [Fact]
    public void Interchangeable_members_are_one_mode_and_share_it_evenly()
    {
        var model = TestModels.Compile("""
            model Halves
            component Group(g in 1..5)[2] { fail if g <= 3 then 2 else 1 }
            component Fan(g in 1..5) { fail 1 }
            down when any(g in 1..5: Group(g).failed > 0 or Fan(g).up == 0)
            measure Life = mttf
            """);

        var explanation = Study.Explain(model.Measure("Life"));

        Assert.Equal(
            [("Group(1..3).failed > 0", 12), ("Group(4..5).failed > 0", 4), ("Fan(1..3).up == 0", 3), ("Fan(4..5).up == 0", 2)],
            explanation.GroupedShares.Select(share => (share.Name, Math.Round(21 * share.Value, 6))));
        Assert.Equal(10, explanation.Shares.Count);
        Assert.Equal(4.0 / 21, explanation.Shares.Single(share => share.Name == "Group(2).failed > 0").Value, 1e-9);
    }

    [Fact]
    public void The_shares_of_a_tree_too_large_to_enumerate_are_drawn_from_its_diagram()
    {
        var model = TestModels.Compile("""
            model Shares
            component A(i in 1..30) { unreliability i * 1e-9 }
            component B(i in 1..30) { unreliability 1e-9 }
            component Power { unreliability 1e-9 }
            down when (Power.up == 0 and any(i in 1..30: A(i).up == 0)) or count(i in 1..30: B(i).up == 0) >= 2
            measure Q = unreliability
            """);

        var explanation = Study.Explain(model.Measure("Q"), new() { Confidence = 0.999 });

        Assert.Empty(explanation.Notes);
        Assert.InRange(465.0 / (465 + 435), explanation.Shares[0].Low, explanation.Shares[0].High);
        Assert.InRange(explanation.Shares[0].High - explanation.Shares[0].Low, 1e-3, 0.02);
    }

    [Fact]
    public void A_tree_that_is_written_in_a_bad_order_takes_little_work()
    {
        // With every A before every B, the diagram of the pairs has 2^40 nodes.
        var measure = TestModels.Compile("""
            model Pairs
            component A(i in 1..40) { unreliability i / 100 }
            component B(i in 1..40) { unreliability 0.5 }
            down when any(i in 1..40: A(i).up == 0) and any(i in 1..40: A(i).up == 0 and B(i).up == 0)
            measure Q = unreliability
            """).Measure("Q");

        var found = StaticSolver.Solve(
            measure.Chain.Variables, ShapeTrees.Of(measure.Quantity.Target, measure.Chain), Limits.Glance(measure.NewJob()));

        Assert.Equal(1 - Enumerable.Range(1, 40).Aggregate(1.0, (product, i) => product * (1 - (i / 200.0))), found.Bounds.Value, 1e-12);
    }

    [Theory]
    [InlineData("and")]
    [InlineData("and not")]
    public void A_large_tree_is_sampled_within_its_envelope(string link)
    {
        // Each level halves the weight twice, so the envelope ends at the sixth, and most of the tree lies below it.
        var levels = Enumerable.Range(1, 24).Select(i =>
            $"let g{i} = (A({i}).up == 0 and (B({i}).up == 0 or A({i + 1}).up == 0)) "
            + $"or (C({i}).up == 0 {link} {(i < 24 ? $"g{i + 1}" : "true")})");
        var measure = TestModels.Compile($$"""
            model Deep
            component A(i in 1..25) { unreliability if i < 12 then 0.01 else 0.6 }
            component B(i in 1..24) { unreliability 0.2 }
            component C(i in 1..24) { unreliability if i < 3 then 0.1 else 0.9 }
            component Power { unreliability 1e-9 }
            {{string.Join('\n', levels)}}
            down when Power.up == 0 and g1
            measure Q = unreliability
            """).Measure("Q");

        var sampled = measure.Estimate(new() { Estimator = new(Method.Zva), Confidence = 0.999 });

        Assert.NotNull(Zva.Projection.Sampling.EnvelopeSampler.TryMake(measure.NewJob()));
        Assert.Equal((Basis.Bounded, 0), (sampled.Basis, sampled.Warnings.Count));
        Assert.InRange(sampled.RelativeVariance, 1e-3, 32);
        Assert.InRange(Exactly.Solve(measure).Value, sampled.Low, sampled.High);
    }

    private static void Encloses(Figure figure, double truth)
    {
        double slack = 1e-11 * (1 + Math.Abs(truth));
        Assert.InRange(truth, figure.Low - slack, figure.High + slack);
        Assert.InRange(figure.High - figure.Low, 0, 1000 * slack);
    }

    private static double AtLeast(int[] set) => set.CountBy(owner => owner).Aggregate(1.0, (product, each) => product * (each.Key < 9
        ? Chances[each.Key]
        : 1 - MathNet.Numerics.Distributions.Binomial.CDF(Chances[9], 3, each.Value - 1)));

    /// <summary>A model of gates that share their inputs, and its condition on a state that has a bit for each unit.</summary>
    private static (string Text, Func<int, bool> IsDown) RandomTree(Random random, int negations)
    {
        List<(string Text, bool[] Holds)> nodes = [];
        bool[] Table(Func<int, bool> holds) => [.. Enumerable.Range(0, 1 << Owners.Length).Select(holds)];
        nodes.AddRange(Enumerable.Range(0, 9).Select(i => ($"(E{i}.failed == 1)", Table(state => ((state >> i) & 1) == 1))));
        nodes.AddRange(Enumerable.Range(1, 3).Select(k => ($"(E9.failed >= {k})", Table(state => int.PopCount(state >> 9) >= k))));
        List<string> lines =
            [.. Chances.Select((p, i) => FormattableString.Invariant($"component E{i}[{(i < 9 ? 1 : 3)}] {{ unreliability {p} }}"))];
        for (int gate = 0; gate < 14; gate++)
        {
            var inputs = Enumerable.Range(0, random.Next(2, 5))
                .Select(_ => nodes[gate > 8 ? random.Next(12, nodes.Count) : random.Next(nodes.Count)])
                .Select(node => random.Next(5) < negations ? (Text: $"not {node.Text}", Holds: Table(state => !node.Holds[state])) : node)
                .ToList();
            int least = random.Next(5) switch { 0 => 2, < 3 => 1, _ => inputs.Count };
            string all = string.Join(least == 1 ? " or " : least == inputs.Count ? " and " : ", ", inputs.Select(input => input.Text));
            lines.Add($"let g{gate} = {(least == 1 || least == inputs.Count ? all : $"atleast(2, {all})")}");
            nodes.Add(($"g{gate}", Table(state => inputs.Count(input => input.Holds[state]) >= least)));
        }

        return ($"model Tree\n{string.Join('\n', lines)}\ndown when g13\nmeasure Q = unreliability", state => nodes[^1].Holds[state]);
    }
}
