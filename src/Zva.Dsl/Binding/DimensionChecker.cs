using Zva.Dsl.Diagnostics;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>Warns where units show that a rate is not a rate, a time not a time, or a probability not a pure number.</summary>
internal sealed class DimensionChecker(Dimensions dimensions, DiagnosticBag diagnostics, bool usesTimeUnits)
{
    /// <param name="model">The model.</param>
    /// <param name="added">Measures from outside it, each named by its text.</param>
    public void Check(ModelSyntax model, IEnumerable<MeasureSyntax> added)
    {
        foreach (var declaration in model.Declarations)
        {
            switch (declaration)
            {
                case ValueSyntax value:
                    CheckParts(value.Value, null);
                    break;
                case ComponentSyntax component:
                    CheckClauses(component.Clauses, Scope.Naming(component.Indices));
                    break;
                case LinkSyntax link:
                    CheckClauses(link.Clauses, null);
                    break;
                case TransitionSyntax transition:
                    var scope = Scope.Naming(transition.Indices);
                    CheckClauses(transition.Clauses, scope);
                    transition.Outcomes.ToList().ForEach(outcome => CheckProbability(outcome.Probability, scope));
                    break;
                case MeasureSyntax measure:
                    CheckHorizon(measure.Quantity, null);
                    break;
            }
        }

        added.ToList().ForEach(measure => CheckHorizon(measure.Quantity, measure.Name.Text));
    }

    /// <summary>The branches of an <c>if</c>, each of which must be right by itself, or else the whole expression.</summary>
    private static IEnumerable<ExprSyntax> Alternatives(ExprSyntax syntax) =>
        syntax is IfSyntax choice ? choice.Values.SelectMany(Alternatives) : [syntax];

    /// <summary>The text of an expression, fit to be multiplied or divided by something.</summary>
    private static string Factor(ExprSyntax syntax) => syntax is ChainSyntax { Kind: ChainKind.Sum } ? $"({syntax.Text})" : syntax.Text;

    private static string Reciprocal(ExprSyntax syntax) => syntax switch
    {
        ChainSyntax { Kind: ChainKind.Product, Operands: { Count: 2 } parts } when parts[0].Value is NumberSyntax { Value: 1 }
            && parts[1].Inverse => parts[1].Value.Text,
        ChainSyntax => $"1 / ({syntax.Text})",
        _ => $"1 / {syntax.Text}",
    };

    /// <summary>What "4 TB / 100 MB per s" means to say, or null for another form.</summary>
    private static string? Regrouped(ExprSyntax syntax) =>
        syntax is ChainSyntax { Kind: ChainKind.Product, Operands: { Count: 3 } parts } && parts[1].Inverse && parts[2].Inverse
            ? $"{parts[0].Value.Text} / ({parts[1].Value.Text} per {parts[2].Value.Text})"
            : null;

    private void CheckClauses(IReadOnlyList<ClauseSyntax> clauses, Scope? scope)
    {
        foreach (var clause in clauses)
        {
            string keyword = clause.Keyword.Text;
            CheckProbability(clause.Kind == "unreliability" ? clause.Written : null, scope);
            CheckParts(clause.Written, scope);
            if (clause.IsDelay || keyword == "every")
            {
                CheckTimes(clause, scope);
                continue;
            }

            foreach (var value in clause.Kind is "fail" or "repair" or "rate" ? Alternatives(clause.Written) : [])
            {
                var problem = keyword != clause.Kind ? TimeProblem(keyword, value, scope) : RateProblem(keyword, value, scope);
                Report(value, problem ?? SizeProblem(value, scope));
            }
        }
    }

    private void CheckTimes(ClauseSyntax clause, Scope? scope)
    {
        var law = clause.Written as LawSyntax;
        string taker = law?.Name.Text ?? clause.Keyword.Text;
        IEnumerable<(ExprSyntax? Value, int Power)> parts = law is null ? [(clause.Written, 1), (clause.From, 1)]
            : law.Arguments.SelectMany(each => new[] { (each.Value, LawBinder.PowerOf(law, each)), (each.Until, 1) });
        foreach (var (written, power) in parts)
        {
            foreach (var value in written is null ? [] : Alternatives(written))
            {
                var problem = power > 0 ? TimeProblem(taker, value, scope)
                    : power < 0 ? RateProblem(taker, value, scope)
                    : UnitProblem(value, scope, "a shape, or a spread on the log scale");
                Report(value, problem ?? SizeProblem(value, scope));
            }
        }
    }

    private void CheckProbability(ExprSyntax? probability, Scope? scope)
    {
        foreach (var value in probability is null ? [] : Alternatives(probability))
        {
            CheckPure(value, scope, "a probability");
            CheckParts(value, scope);
        }
    }

    /// <summary>Checks the exponents and the sums in an expression.</summary>
    private void CheckParts(ExprSyntax syntax, Scope? scope)
    {
        switch (syntax)
        {
            case PowerSyntax power:
                CheckPure(power.Exponent, scope, "an exponent");
                break;
            case ReferenceSyntax { Name.Text: "exp", Arguments: { Count: 1 } arguments }:
                CheckPure(arguments[0], scope, "an exponent");
                break;
            case ChainSyntax { Kind: ChainKind.Sum } sum:
                var sure = sum.Parts.Select(term => (term, Found: dimensions.Of(term, scope)))
                    .Where(each => each.Found?.IsSure == true).ToList();
                foreach (var (term, found) in sure.Where(each => !each.Found!.IsLike(sure[0].Found!)).Take(1))
                {
                    Report(term, Problems.UnlikeTerms(sure[0].term.Text, sure[0].Found!.Kind, term.Text, found!.Kind));
                }

                // Numbers without a unit may count in hours, but a pure number can never be added to one per size.
                foreach (var term in sum.Parts.Where(term => sure.Count < 2 && dimensions.SizeOf(term, scope) < 0).Take(1))
                {
                    Report(term, sum.Parts.Any(other => other is NumberSyntax) ? Problems.HasSize(term.Text) : null);
                }

                break;
            case ChainSyntax { Kind: ChainKind.Product } product when usesTimeUnits:
                foreach (var (divisor, _) in product.Operands.Where(each => each.Inverse && dimensions.HidesTime(each.Value, scope)))
                {
                    Report(divisor, Problems.HidesUnit(divisor.Text));
                }

                break;
        }

        foreach (var part in syntax.Parts)
        {
            CheckParts(part, Scope.Inside(syntax, scope));
        }
    }

    private void CheckPure(ExprSyntax value, Scope? scope, string what) =>
        Report(value, UnitProblem(value, scope, what) ?? SizeProblem(value, scope));

    private Problem? UnitProblem(ExprSyntax value, Scope? scope, string what) =>
        dimensions.Of(value, scope) is { IsSure: true } found ? Problems.HasUnits(value.Text, found.Kind, what) : null;

    private Problem? SizeProblem(ExprSyntax value, Scope? scope) =>
        dimensions.SizeOf(value, scope) != 0 ? Problems.HasSize(value.Text) : null;

    private void Report(ExprSyntax value, Problem? problem, string? flag = null)
    {
        if (problem is { } found)
        {
            diagnostics.Report(flag, value.Span, found);
        }
    }

    private Problem? RateProblem(string keyword, ExprSyntax rate, Scope? scope) => dimensions.Of(rate, scope) switch
    {
        not { IsKnown: true } => null,
        var found when found.Is(-1) => null,
        { Evidence: Evidence.Percentage } => usesTimeUnits ? Problems.PercentageAsRate(rate.Text, $"{Factor(rate)} / year") : null,

        // "2% year" lacks a division, and its reciprocal is not what was meant.
        var found when found.Is(1) && !found.Has(Evidence.Percentage) => Problems.TimeAsRate(keyword, rate.Text, Reciprocal(rate)),
        var found => Problems.NotARate(keyword, rate.Text, found.Kind, found.Is(0) ? $"{Factor(rate)} / year" : "2% / year"),
    };

    private void CheckHorizon(QuantitySyntax measure, string? flag)
    {
        foreach (var horizon in MeasureBinder.HorizonOf(measure) is { } time ? Alternatives(time) : [])
        {
            Report(horizon, TimeProblem(measure.Name.Text, horizon, null), flag);
        }
    }

    private Problem? TimeProblem(string taker, ExprSyntax time, Scope? scope) => dimensions.Of(time, scope) switch
    {
        { IsKnown: true } found when !found.Is(1) => Problems.NotATime(
            taker,
            time.Text,
            found.Kind,
            found.Is(-1) ? Regrouped(time) ?? Reciprocal(time) : found.Is(0) ? $"{Factor(time)} * year" : "5 years"),
        _ when usesTimeUnits && time is not NumberSyntax { Value: 0 } && !dimensions.HasUnit(time, scope) =>
            Problems.BareTime(time.Text, time is NumberSyntax ? $"{time.Text} hours" : $"{Factor(time)} * hour"),
        _ => null,
    };
}
