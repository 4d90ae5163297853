using Zva.Dsl.Diagnostics;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Warns where units show that a rate is not a rate, or that a horizon is not a time.</summary>
internal sealed class DimensionChecker(Dimensions dimensions, DiagnosticBag diagnostics, bool usesTimeUnits)
{
    public void Check(ModelSyntax model)
    {
        foreach (var declaration in model.Declarations)
        {
            switch (declaration)
            {
                case ComponentSyntax component:
                    CheckRates(component.Clauses, component.Index);
                    break;
                case LinkSyntax link:
                    CheckRates(link.Clauses, null);
                    break;
                case TransitionSyntax transition:
                    CheckRates(transition.Clauses, transition.Index);
                    break;
                case MeasureSyntax { Quantity: { Arguments.Count: 1 } timed }:
                    CheckHorizon(timed);
                    break;
            }
        }
    }

    /// <summary>The branches of an <c>if</c>, each of which must be right by itself, or else the whole expression.</summary>
    private static IEnumerable<ExprSyntax> Alternatives(ExprSyntax syntax) =>
        syntax is IfSyntax choice ? choice.Branches.Select(branch => branch.Then).Append(choice.Else).SelectMany(Alternatives) : [syntax];

    private static string Describe(Dimension dimension) => dimension.Is(1) ? "a time"
        : dimension.Is(-1) ? "a rate"
        : dimension.Is(0) ? "a pure number"
        : FormattableString.Invariant($"a time to the power {dimension.Power:G4}");

    /// <summary>The text of an expression, fit to be multiplied or divided by something.</summary>
    private static string Factor(ExprSyntax syntax) => syntax is ChainSyntax { Kind: ChainKind.Sum } ? $"({syntax.Text})" : syntax.Text;

    private static string Reciprocal(ExprSyntax syntax) => syntax switch
    {
        ChainSyntax { Kind: ChainKind.Product, Operands: { Count: 2 } parts } when parts[0].Value is NumberSyntax { Value: 1 }
            && parts[1].Inverse => parts[1].Value.Text,
        ChainSyntax => $"1 / ({syntax.Text})",
        _ => $"1 / {syntax.Text}",
    };

    private void CheckRates(IReadOnlyList<ClauseSyntax> clauses, IndexSyntax? index)
    {
        var scope = index is null ? null : new Scope(index.Name.Text, null);
        foreach (var clause in clauses.Where(clause => clause.Keyword.Text is "fail" or "repair" or "rate"))
        {
            foreach (var rate in Alternatives(clause.Value))
            {
                if (dimensions.Of(rate, scope) is { IsKnown: true } found && RateProblem(clause.Keyword.Text, rate, found) is { } problem)
                {
                    diagnostics.Report(rate.Span, problem);
                }
            }
        }
    }

    private Problem? RateProblem(string keyword, ExprSyntax rate, Dimension found) => found switch
    {
        _ when found.Is(-1) => null,
        { Evidence: Evidence.Percentage } => usesTimeUnits ? Problems.PercentageAsRate(rate.Text, $"{Factor(rate)} / year") : null,

        // "2% year" lacks a division, and its reciprocal is not what was meant.
        _ when found.Is(1) && !found.Has(Evidence.Percentage) => Problems.TimeAsRate(keyword, rate.Text, Reciprocal(rate)),
        _ => Problems.NotARate(keyword, rate.Text, Describe(found), found.Is(0) ? $"{Factor(rate)} / year" : "2% / year"),
    };

    private void CheckHorizon(QuantitySyntax measure)
    {
        foreach (var horizon in Alternatives(measure.Arguments[0]))
        {
            if (dimensions.Of(horizon, null) is { IsKnown: true } found && !found.Is(1))
            {
                string example = found.Is(-1) ? Reciprocal(horizon) : found.Is(0) ? $"{Factor(horizon)} * year" : "5 years";
                diagnostics.Report(horizon.Span, Problems.NotATime(measure.Name.Text, horizon.Text, Describe(found), example));
            }
        }
    }
}
