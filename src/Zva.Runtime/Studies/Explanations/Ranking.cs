using Zva.Chains;
using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Diagrams;
using Zva.Exact.Reductions;
using Zva.Projection.Sampling;

namespace Zva.Studies;

/// <summary>
/// What a measure's decision diagram tells: the importance of each unit, and a static model's likeliest minimal cut sets.
/// </summary>
internal sealed class Ranking(Inquiry inquiry, Likelihood down)
{
    private const int WantedSets = 10;

    /// <summary>A value that was solved may have taken more than a first try.</summary>
    private const int SolvedFactor = 16;

    /// <summary>The most units with rates, each of which is solved as a chain of its own.</summary>
    private const int MostChains = 20_000;

    private readonly Variable[] variables = inquiry.Measure.Chain.Variables;

    public bool IsStatic => inquiry.Measure.Kind == MeasureKind.StaticUnreliability;

    /// <summary>
    /// It is null unless the model is static, or the measure asks for the state of single units that do not depend on each other.
    /// </summary>
    /// <exception cref="ModelException">The diagram is past the limits.</exception>
    public static Ranking? Of(Inquiry inquiry, Estimate estimate)
    {
        var (measure, question, quantity) = (inquiry.Measure, inquiry.Measure.Question, inquiry.Measure.Quantity);
        var limits = Limits.Cheap(new(question, inquiry.Options, null, inquiry.Cancellation), estimate.Runs == 0 ? SolvedFactor : 1);
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            // A unit that never fails, or always does, has an importance too.
            var ranges = Array.ConvertAll(measure.Chain.Variables, variable => new ValueRange(0, variable.High));
            var condition = ShapeTrees.Of(quantity.Target, measure.Chain);
            return new(inquiry, StaticSolver.Diagram(measure.Chain.Variables, ranges, condition, limits));
        }

        if (quantity is not { Kind: MeasureKind.Unavailability or MeasureKind.ProbabilityAt or MeasureKind.Unreliability, Taboo: null }
            || quantity.IsWeighted || question.HasClocks || question.Table is not { VariableCount: <= MostChains }
            || Flattening.Of(question, findsClasses: false) is not { } model
            || !Array.TrueForAll(model.Variables, variable => variable.High == 1 && FailureModes.UnitName(variable) != variable.Name)
            || (quantity.Kind == MeasureKind.Unreliability && !Monotony.IsFinal(model)))
        {
            return null;
        }

        var snapshot = new Snapshot(model, quantity, new()) { TellsUnits = true };
        return snapshot.Parts.Count < model.Variables.Length ? null
            : new(inquiry, quantity.IsTimed ? snapshot.DownAtHorizon(limits) : snapshot.DownInLongRun(limits));
    }

    /// <summary>
    /// From the greatest Fussell-Vesely importance down. A unit with rates has none if only one of its states is possible.
    /// </summary>
    public Importance[] Importances()
    {
        var (peers, conditionals, total) = (new Peers(inquiry.Measure), new Conditionals(down), down.Chance());
        return
        [
            .. Enumerable.Range(0, variables.Length)
                .Where(variable => variables[variable].High > 0)
                .Where(variable => IsStatic || down.Drawn.GetValueOrDefault(variable).Marginal?.Values.Count != 1)
                .GroupBy(variable => (variables[variable].Family, (object?)peers.Of(variable)?.Class ?? variable))
                .Select(alike => Of([.. alike], conditionals, total))
                .OrderByDescending(each => (float)each.FussellVesely.Value),
        ];
    }

    /// <summary>Draws the states in which a static model of single units is down. It is its own envelope, so no run is wasted.</summary>
    public Sampler? Failures() => IsStatic && down.Certainty is null && Array.TrueForAll(variables, variable => variable.High <= 1)
        ? new EnvelopeSampler(inquiry.Measure.Chain, inquiry.Measure.Quantity.Target, down)
        : null;

    public FailureSequence[] CutSets(Estimate estimate)
    {
        var search = new CutSets(down, (variable, units) => Sequences.AtLeast(variables[variable], units));
        var (sets, isComplete) = search.Likeliest(WantedSets);
        inquiry.Notes.AddRange(isComplete ? [] : ["The search for minimal cut sets reached its limit. Any others are less likely."]);
        return [.. sets.Select(set => Sequences.Failed(
            [.. set.OrderBy(part => part.Key).SelectMany(part => Enumerable.Repeat(variables[part.Key], part.Value))], estimate))];
    }

    private Importance Of(int[] alike, Conditionals conditionals, Bounds total)
    {
        var variable = variables[alike[0]];
        string name = Peers.Name(Array.ConvertAll(alike, each => FailureModes.UnitName(variables[each])));
        Figure Exactly(double value) => Figure.Around(name, value, 0);
        Figure Ratio(Bounds a, Bounds b) => new(name, (a / b).Value, (a / b).Low, (a / b).High);
        if (down.Drawn.GetValueOrDefault(alike[0]) is not (var level, { Values.Count: > 1 } marginal)
            || conditionals.Given(level) is not { } given)
        {
            return new(name, alike.Length * variable.High, Exactly(0), Exactly(0), Exactly(1), Exactly(1));
        }

        // The other units of a static component fail as they please.
        var others = StaticSolver.Binomial(variable with { High = variable.High - 1 });
        Bounds Given(int own) => Enumerable.Range(0, variable.High)
            .Aggregate(default(Bounds), (sum, failed) => sum + (others(failed) * given[marginal.GroupOf[failed + own]]));
        var (working, failed, chance) = IsStatic ? (Given(0), Given(1), Bounds.Exactly(variable.Unreliability))
            : marginal.Values[1][^1] == 1 ? (given[0], given[1], marginal.Chances()[1])
            : (given[1], given[0], marginal.Chances()[0]);

        // Q - Q₀ is the unit's probability times Q₁ - Q₀, which keeps more digits.
        var (value, low, high) = (failed.Value - working.Value, failed.Low - working.High, failed.High - working.Low);
        var weight = chance / total;
        var share = new Figure(
            name, weight.Value * value, low * (low < 0 ? weight.High : weight.Low), high * (high < 0 ? weight.Low : weight.High));
        return new(name, alike.Length * variable.High, new(name, value, low, high), share, Ratio(failed, total), Ratio(total, working));
    }
}
