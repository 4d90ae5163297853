using Zva.Chains;
using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Diagrams;

namespace Zva.Studies;

/// <summary>What the decision diagram of a static model tells: the importance of each unit, and the likeliest minimal cut sets.</summary>
internal sealed class StaticRanking
{
    private const int WantedSets = 10;

    /// <summary>A value that was solved may have taken more than a first try.</summary>
    private const int SolvedFactor = 16;

    private readonly Inquiry inquiry;
    private readonly Variable[] variables;
    private readonly Likelihood down;

    /// <exception cref="ModelException">The diagram is past the limits.</exception>
    public StaticRanking(Inquiry inquiry, Estimate estimate)
    {
        var (measure, job) = (inquiry.Measure, new Job(inquiry.Measure.Question, inquiry.Options, null, inquiry.Cancellation));
        (this.inquiry, variables) = (inquiry, measure.Chain.Variables);

        // A unit that never fails, or always does, has an importance too.
        var ranges = Array.ConvertAll(variables, variable => new ValueRange(0, variable.High));
        var limits = Limits.Cheap(job, estimate.Runs == 0 ? SolvedFactor : 1);
        down = StaticSolver.Diagram(variables, ranges, ShapeTrees.Of(measure.Quantity.Target, measure.Chain), limits);
    }

    /// <summary>From the greatest Fussell-Vesely importance down.</summary>
    public Importance[] Importances()
    {
        var (peers, conditionals, total) = (new Peers(inquiry.Measure), new Conditionals(down), down.Chance());
        Importance Of(int[] alike)
        {
            var variable = variables[alike[0]];
            string name = Peers.Name(Array.ConvertAll(alike, each => FailureModes.UnitName(variables[each])));
            if (!down.Drawn.TryGetValue(alike[0], out var part) || part.Marginal.Values.Count < 2 || conditionals.Given(part.Level) is not { } given)
            {
                return new(name, alike.Length * variable.High, Exactly(0), Exactly(0), Exactly(1), Exactly(1));
            }

            var others = StaticSolver.Binomial(variable with { High = variable.High - 1 });
            Bounds Given(int own) => Enumerable.Range(0, variable.High)
                .Aggregate(default(Bounds), (sum, failed) => sum + (others(failed) * given[part.Marginal.GroupOf[failed + own]]));
            var (working, failed) = (Given(0), Given(1));

            // Q - Q₀ is the unit's probability times Q₁ - Q₀, which keeps more digits.
            var birnbaum = new Figure(name, failed.Value - working.Value, failed.Low - working.High, failed.High - working.Low);
            var weight = Bounds.Exactly(variable.Unreliability) / total;
            var share = new Figure(
                name,
                weight.Value * birnbaum.Value,
                birnbaum.Low * (birnbaum.Low < 0 ? weight.High : weight.Low),
                birnbaum.High * (birnbaum.High < 0 ? weight.Low : weight.High));
            return new(name, alike.Length * variable.High, birnbaum, share, Ratio(failed, total), Ratio(total, working));

            Figure Exactly(double value) => Figure.Around(name, value, 0);
            Figure Ratio(Bounds a, Bounds b) => new(name, (a / b).Value, (a / b).Low, (a / b).High);
        }

        return
        [
            .. Enumerable.Range(0, variables.Length).Where(variable => variables[variable].High > 0)
                .GroupBy(variable => (variables[variable].Family, (object?)peers.Of(variable)?.Class ?? variable))
                .Select(alike => Of([.. alike])).OrderByDescending(each => (float)each.FussellVesely.Value),
        ];
    }

    public FailureSequence[] CutSets(Estimate estimate)
    {
        var (sets, isComplete) = new CutSets(down, (variable, units) => Sequences.AtLeast(variables[variable], units)).Likeliest(WantedSets);
        inquiry.Notes.AddRange(isComplete ? [] : ["The search for minimal cut sets reached its limit. Any others are less likely than these."]);
        return [.. sets.Select(set => Sequences.Failed(
            [.. set.OrderBy(part => part.Key).SelectMany(part => Enumerable.Repeat(variables[part.Key], part.Value))], estimate))];
    }
}
