using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact.Reductions;
using Zva.Instances;
using Zva.Statistics;

namespace Zva.Exact.Stages;

/// <summary>Finds where a chain with exponential times has just the value of a model with clocks.</summary>
internal static class Twins
{
    /// <summary>A unit that has passed this hazard has failed, as far as a double can tell.</summary>
    private const double MostHazard = 700;

    /// <summary>The model without what has no bearing on the measure.</summary>
    public static FlatModel Relevant(Question question, bool findsClasses)
    {
        var model = Instantiator.Reduced(question.Table!, Flattening.Asked(question), findsClasses)
            ?? throw Spans.Refusal("a loop is too long");
        return ReducedSolver.EndsAtAnyJump(model, question.Quantity) ? model : Parts.Relevant(model);
    }

    /// <summary>The question of such a chain, and why it has the same answer, or null.</summary>
    public static (Question Question, string Reason)? TryExact(Question question)
    {
        var (model, quantity) = (Relevant(question, findsClasses: true), question.Quantity);
        var twin = question with { HasClocks = false };
        Rule[][] timed =
            [.. new Parts(model).Finish().Distinct().Select(part => part.Rules).Where(rules => rules.Any(rule => rule.Clock is not null))];
        if (timed.Length == 0)
        {
            return (twin, "No clock has a bearing on this measure.");
        }

        var units = timed.SelectMany(rules => rules).GroupBy(rule => rule.Writes[0]).ToList();
        if (!units.All(rules => rules.All(rule => rule.IsFree)))
        {
            return null;
        }

        // Units that never wait, or that share a crew equally, are insensitive (Kelly, 1979), unless fixed times keep them in step.
        if (quantity.Kind == MeasureKind.Unavailability && !units.Exists(rules => rules.All(rule => rule.Clock?.Law.IsFixed == true)))
        {
            return (twin, "No unit with a clock waits for another, so only the means of the times matter in the long run.");
        }

        bool asksForState = quantity.Kind == MeasureKind.ProbabilityAt
            || (quantity is { Kind: MeasureKind.Unreliability, Taboo: null } && Monotony.IsFinal(model));
        if (!asksForState || quantity.Horizon == 0 || !units.TrueForAll(rules => rules.All(rule => rule.IsFailure)))
        {
            return null;
        }

        double HazardBy(Distribution law) => Math.Min(MostHazard, law.Cumulative(quantity.Horizon * (1 + (law.IsFixed ? Clockwork.Tie : 0))));
        var table = question.Table! with { TwinRate = law => HazardBy(law) / quantity.Horizon };
        return (twin with { Table = table, Built = new(() => Instantiator.Whole(table).Interpret(table.Measured)) },
            "No unit with a clock is repaired, so only its chance of having failed by the horizon matters.");
    }
}
