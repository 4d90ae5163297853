using Zva.Algebra;
using Zva.CompilerServices;
using Zva.Instances;
using Zva.Statistics;

namespace Zva.Exact.Reductions;

/// <summary>
/// A measure that ends as soon as one of several independent parts ends it. Alternatives of its conditions that read the same variables
/// belong to one part.
/// </summary>
internal sealed class FirstFailure
{
    private readonly Quantity quantity;
    private readonly Lumping lumping;
    private readonly double constantRate;

    public FirstFailure(FlatModel model, Quantity quantity, Lumping lumping)
    {
        (this.quantity, this.lumping) = (quantity, lumping);
        (Parts, constantRate) = Pieces.Apart(model);
        constantRate = quantity.Kind == MeasureKind.Mttf ? 1 : constantRate;
    }

    /// <summary>Each part, and what makes its model.</summary>
    public List<(Part Part, Func<FlatModel> Model)> Parts { get; }

    /// <summary>The measure, if none of its conditions holds at the start.</summary>
    public Solution Solve(Limits limits)
    {
        var each = limits.SharedBy(Parts.Count);
        return quantity is { Kind: MeasureKind.Unreliability, Taboo: null } ? ByHorizon(each) : Total(each, limits);
    }

    /// <summary>The system survives if every part does, so their cumulative hazards add up.</summary>
    private Solution ByHorizon(Limits limits)
    {
        var (value, low, high, notes) = (0.0, 0.0, 0.0, new List<string>());
        foreach (var (part, model) in Parts)
        {
            var (chain, own) = lumping.Ask(model(), quantity);
            var solution = ChainSolver.Solve(chain, own, limits);
            notes.AddRange(solution.IsCertain ? [] : solution.Notes.Take(1 - notes.Count));
            value += part.Count * Exponential.Hazard(solution.Bounds.Value);
            low += part.Count * Exponential.Hazard(solution.Bounds.Low);
            high += part.Count * Exponential.Hazard(solution.Bounds.High);
        }

        var bounds = new Bounds(Exponential.Probability(value), Exponential.Probability(low), Exponential.Probability(high));
        return high == 0
            ? Structure.Unreachable(quantity)!
            : new Solution(bounds.Widen(2 * (Parts.Count + 16) * Rounding.Unit, 0).AtMost(1)).Noting(notes);
    }

    private Solution Total(Limits each, Limits limits)
    {
        var graphs = Parts.ConvertAll(part =>
        {
            var model = lumping.Apply(part.Model());
            var (chain, own) = lumping.Ask(model, quantity);
            double Earning(int[] state) => TreeEvaluator.Value(model.Asked[Pieces.Rate], state) is >= 0 and <= double.MaxValue and var rate
                ? rate
                : throw Errors.TooLarge("The accumulated expression has a term that is negative.");
            var graph = new StateGraph(chain, Payoff.Of(chain, own) with { Rate = Earning }, each);
            return graph.IsComplete ? graph : throw Errors.TooLarge(graph.Overflow!);
        });

        double horizon = quantity.IsTimed ? quantity.Horizon : double.PositiveInfinity;
        bool earns = graphs.Exists(graph => graph.Earns);
        bool ends = graphs.Exists(graph => Array.Exists(graph.Chain.Leaks, leak => leak > 0));
        if (!(quantity.Taboo is not null ? earns : ends) && Structure.Unreachable(quantity) is { } unreachable)
        {
            return unreachable;
        }

        bool mayLast = !quantity.IsTimed && graphs.TrueForAll(graph => graph.ClosedClasses().Count > 0);
        return mayLast && quantity.Kind == MeasureKind.Mttf
            ? new(double.PositiveInfinity, "Failure is not certain: every part can reach a state after which it never causes one.")
            : mayLast || !(constantRate >= 0) || (!earns && constantRate == 0)
            ? throw Errors.TooLarge("The measure may never end, or earns nothing, so its parts cannot be solved apart.")
            : new(new Race(graphs.Zip(Parts, (graph, part) => (graph, part.Part.Count)), constantRate, horizon, each, limits).Total()
                .AtMost(quantity.Taboo is not null ? 1 : double.PositiveInfinity));
    }
}
