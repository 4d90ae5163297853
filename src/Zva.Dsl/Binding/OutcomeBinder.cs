using Zva.Dsl.Diagnostics;
using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;
using Zva.Dsl.Text;
using Zva.Shared;

namespace Zva.Dsl.Binding;

/// <summary>One outcome of a transition, with its own rate. That of a transition without outcomes has no name.</summary>
internal sealed record Outcome(string? Name, Expr Rate, IReadOnlyList<AssignmentSyntax> Assignments);

/// <summary>Divides a transition's rate among its outcomes.</summary>
internal sealed class OutcomeBinder(ExpressionBinder expressions, Settings settings, DiagnosticBag diagnostics, Scope? scope, Expr when)
{
    /// <summary>Probabilities that add up to 1 may miss it by this share of those after the first, through rounding alone.</summary>
    private const double Rounding = 1e-15;

    public List<Outcome> Bind(TransitionSyntax syntax, Expr rate, bool isInstant)
    {
        var kinds = syntax.Outcomes.ToLookup(outcome => outcome.Keyword.Text);
        if (kinds["set"].Count() == syntax.Outcomes.Count)
        {
            return [new(null, rate, [.. syntax.Outcomes.SelectMany(outcome => outcome.Assignments)])];
        }

        CheckFit(kinds);
        List<Expr> chances = [.. kinds["with"].Select(outcome => expressions.Precise(outcome.Probability!, scope, when))];
        var (rest, areSound) = chances.Count == 0 || Invalid.Any([rate, when, .. chances])
            ? (Invalid.Value, Invalid.Value)
            : Rest(syntax, kinds["with"].First(), chances);
        if (isInstant && !kinds.Contains("otherwise") && rest is not Invalid && expressions.Typical.Evaluate(rest) != 0)
        {
            diagnostics.Report(syntax.Name.Span, Problems.TriedAgain(syntax.Name.Text));
        }

        Expr Share(Expr chance) => areSound is Invalid ? areSound
            : areSound is Constant ? Make.Multiply(rate, chance)
            : new If(Make.Or(areSound, Make.Compare(rate, Relation.Equal, Make.Zero)), Make.Multiply(rate, chance), Faulty, ExprType.Real)
            {
                IsSafeguard = true,
            };
        return
        [
            .. kinds["with"].Select((outcome, i) => new Outcome($"outcome {Numeral.Of(i + 1)}", Share(chances[i]), outcome.Assignments)),
            .. kinds["otherwise"].Select(outcome => new Outcome("otherwise", Share(expressions.Precise(rest)), outcome.Assignments)),
        ];
    }

    private static Constant Faulty => Make.Number(Outcomes.FaultyRate);

    private static Expr AtLeast(Expr number, Expr least) => Make.Compare(number, Relation.GreaterOrEqual, least);

    private void CheckFit(ILookup<string, OutcomeSyntax> kinds)
    {
        foreach (var plain in kinds["set"].Take(1))
        {
            diagnostics.Report(plain.Keyword.Span, Problems.SetBesideOutcomes());
        }

        foreach (var extra in kinds["otherwise"].Skip(kinds.Contains("with") ? 1 : 0))
        {
            diagnostics.Report(
                extra.Keyword.Span, kinds.Contains("with") ? Problems.GivenTwice("otherwise") : Problems.NeedsClause("otherwise", "with"));
        }
    }

    /// <summary>The probability that is left, and what must still be tested in each state for all to be probabilities.</summary>
    private (Expr Left, Expr AreSound) Rest(TransitionSyntax syntax, OutcomeSyntax first, List<Expr> chances)
    {
        string name = syntax.Name.Text;
        var rest = expressions.Sum([new(Make.One), .. chances.Select(chance => new Operand(chance, Inverse: true))], first);
        var slack = Make.Multiply(Make.Number(Rounding), Make.Add([.. chances.Skip(1)]));
        var total = Make.Add([.. chances]) with { Text = first.Probability!.Text, Span = first.Probability.Span };
        (Expr Value, Expr Holds, string Rule)[] rules =
        [
            .. chances.Select(chance => (chance, AtLeast(chance, Make.Zero), $"The probability of an outcome of {name} must be at least 0")),
            (total, AtLeast(Make.One, Make.Subtract(total, slack)), $"The sum of the probabilities of {name} must be at most 1"),
        ];
        var isOff = Make.Not(Make.And(when.Conjuncts().Where(part => !part.ReadsState())));
        if (rules.Where(rule => !rule.Holds.ReadsState())
            .Any(rule => settings.Require(rule.Value, scope, Make.Or(isOff, rule.Holds), rule.Rule) is Invalid))
        {
            return (Invalid.Value, Invalid.Value);
        }

        var kept = Make.If(Make.Compare(rest, Relation.Greater, slack), rest, Make.Zero);
        bool isMeantAsZero = chances.Count > 1 && !rest.Accuracy.Absorbs && expressions.Typical.Evaluate(kept) is null or 0;
        return (
            kept with { Accuracy = isMeantAsZero ? Accuracy.Plain : rest.Accuracy },
            Make.And(rules.Select(rule => rule.Holds).Where(holds => holds.ReadsState() && !IsSure(holds))));
    }

    private static bool IsSure(Expr holds) => holds is Comparison test && test.Left.Bounds().Low >= test.Right.Bounds().High;
}
