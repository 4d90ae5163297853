using Zva.Chains;
using Zva.Engine;
using Zva.Exact.Static;
using Zva.Exact.Timed;
using Zva.Exact.Untimed;
using static System.FormattableString;

namespace Zva.Exact;

/// <summary>
/// The method <c>exact</c>. Its bounds cover truncation, rounding and underflow, for the rates as the model's code evaluates them.
/// </summary>
internal static class ExactSolver
{
    /// <summary>The widest bound that is still worth giving to one who asked for <c>exact</c>.</summary>
    private const double WidestBound = 0.01;

    /// <summary>Solves the job's measure, or refuses past its limits.</summary>
    public static Estimate Solve(Job job) => TryAnswerFromStructure(job)
        ?? TrySolve(job, Limits.Full(job), Math.Max(job.Precision, WidestBound), out string? problem)
        ?? throw Errors.TooLarge(problem!);

    /// <summary>Solves the job's measure if that takes little work. It gives up quickly, and then leaves no trace in the job.</summary>
    public static Estimate? TrySolveCheaply(Job job) => UnlessTooLarge(() => TrySolve(job, Limits.Cheap(job), job.Precision, out _));

    /// <summary>The same within the full limits, for a measure that nothing else can serve.</summary>
    public static Estimate? TrySolveFully(Job job) => UnlessTooLarge(() => TrySolve(job, Limits.Full(job), job.Precision, out _));

    /// <summary>Answers where the chain's structure alone makes the value 0, 1 or infinite, and sampling would fail or never end.</summary>
    public static Estimate? TryAnswerFromStructure(Job job)
    {
        var (chain, quantity, limits) = (job.Chain, job.Quantity, Limits.Glance(job));
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            bool isImpossible = ShapeDiagram.TryDecide(chain, quantity.Target, StaticSolver.Ranges(chain), Limits.Cheap(job)) == false;
            return isImpossible ? Report(job, Structure.Unreachable(quantity.Kind)!) : null;
        }

        if (Decide(job, limits, out var graph) is { } certainty)
        {
            return Report(job, certainty);
        }

        // Cycles do not serve a total whose end may never come, although it is finite.
        if (quantity.Kind == MeasureKind.Accumulated && graph!.IsComplete && graph.ClosedClasses().Count > 0
            && UnlessTooLarge(() => TryReport(job, Evaluate(job, graph, Limits.Cheap(job), isWeighted: false), job.Precision)) is { } exact)
        {
            string note = "The condition after 'until' may never hold, so the total was solved exactly.";
            return exact with { Estimator = new(Method.Exact), Notes = [.. exact.Notes, note] };
        }

        return null;
    }

    /// <summary>
    /// For the unavailability of a small chain whose start is transient and which has one closed class: the same chain, started in a
    /// well-visited state of that class, so that it regenerates. Otherwise null.
    /// </summary>
    public static Chain? TryRecurrentStart(Job job)
    {
        var graph = LongRunGraph(job);
        if (!graph.IsComplete || graph.ClosedClasses() is not [int only] || graph.Classes.ClassOf[0] == only)
        {
            return null;
        }

        var (part, states) = graph.Within(only);
        return job.Chain.StartingAt(graph.State(states[Regeneration.WellVisitedState(part)]));
    }

    /// <summary>Whether a small chain is seen to have several closed classes, so that no cycles give its unavailability.</summary>
    public static bool HasSeveralClosedClasses(Job job) => LongRunGraph(job).ClosedClasses().Count > 1;

    /// <summary>
    /// For each weight, a function from a failure state to 0..1, its mean over the job's measure. That is the mean over the time down for
    /// unavailability and downtime, and otherwise over the state in which the system fails or the measure ends. It is NaN if there is none.
    /// </summary>
    /// <exception cref="ModelException">The model is past the limits.</exception>
    public static Bounds[] Shares(Job job, IEnumerable<Func<int[], double>> weights, Limits limits)
    {
        var total = Weigh(job, _ => 1, limits);
        return [.. weights.Select(weight => total.High == 0 ? Bounds.Exactly(double.NaN) : (Weigh(job, weight, limits) / total).AtMost(1))];
    }

    private static Estimate? TrySolve(Job job, Limits limits, double precision, out string? problem)
    {
        problem = null;
        Bounds bounds;
        if (job.Quantity.Kind == MeasureKind.StaticUnreliability)
        {
            bounds = StaticSolver.Solve(job.Chain, job.Quantity.Target, null, limits);
            if (bounds.High == 0)
            {
                return Report(job, Structure.Unreachable(job.Quantity.Kind)!);
            }
        }
        else if (Decide(job, limits, out var graph) is { } certainty)
        {
            return Report(job, certainty);
        }
        else if (graph!.IsComplete)
        {
            bounds = Evaluate(job, graph, limits, isWeighted: false);
        }
        else
        {
            problem = graph.Overflow;
            return null;
        }

        var result = TryReport(job, bounds, precision);
        problem = result is null
            ? Invariant($"Within its limits, 'exact' can only place the value between {bounds.Low:g3} and {bounds.High:g3}.")
            : null;
        return result;
    }

    /// <summary>The answer from the structure. Where there is none, there is a graph.</summary>
    private static Certainty? Decide(Job job, Limits limits, out StateGraph? graph)
    {
        graph = null;
        if (Structure.AtStart(job.Chain, job.Quantity) is { } certainty)
        {
            return certainty;
        }

        graph = new(job.Chain, Payoff.Of(job.Chain, job.Quantity), limits);
        return Structure.FromGraph(graph, job.Quantity.Kind)
            ?? (graph.IsComplete ? null : Structure.FromRanges(job.Chain, job.Quantity, Limits.Cheap(job)));
    }

    private static Bounds Evaluate(Job job, StateGraph graph, Limits limits, bool isWeighted)
    {
        double horizon = job.Quantity.Horizon;
        return job.Quantity.Kind switch
        {
            MeasureKind.Unreliability =>
                TimedSolver.Solve(new(graph.Chain, graph.Earnings, horizon, isWeighted ? Yield.SomeLeaks : Yield.Leaks), limits),
            MeasureKind.IntervalUnavailability => TimedSolver.Solve(new(graph.Chain, graph.Earnings, horizon, Yield.Time), limits),
            MeasureKind.Downtime =>
                (TimedSolver.Solve(new(graph.Chain, graph.Earnings, horizon, Yield.Time), limits) * Bounds.Exactly(horizon)).AtMost(horizon),
            MeasureKind.Unavailability => UntimedSolver.LongRunMean(graph, limits).AtMost(1),
            MeasureKind.CycleFailure or MeasureKind.Probability => UntimedSolver.Total(graph, graph.Earnings, limits).AtMost(1),
            _ => UntimedSolver.Total(graph, graph.Earnings, limits),
        };
    }

    private static Bounds Weigh(Job job, Func<int[], double> weight, Limits limits)
    {
        var (chain, quantity) = (job.Chain, job.Quantity);
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            return StaticSolver.Solve(chain, quantity.Target, weight, limits);
        }

        if (Structure.AtStart(chain, quantity) is not null)
        {
            return Bounds.Exactly(chain.Holds(quantity.Target, chain.Initial) ? weight(chain.Initial) : 0);
        }

        var graph = new StateGraph(chain, Payoff.Of(chain, quantity, weight), limits);
        return !graph.IsComplete ? throw Errors.TooLarge(graph.Overflow!)
            : graph.Earnings.Any(earning => earning > 0) ? Evaluate(job, graph, limits, isWeighted: true) : default;
    }

    private static StateGraph LongRunGraph(Job job) => new(job.Chain, new(_ => Arrival.Continue, _ => 0), Limits.Glance(job));

    private static Estimate Report(Job job, Certainty certainty) => job.Certain(certainty.Value, certainty.Reason);

    /// <summary>The result for a value that is known to be positive and finite, unless its bounds are too wide.</summary>
    private static Estimate? TryReport(Job job, Bounds bounds, double precision)
    {
        bool isTotal = job.Quantity.Kind is MeasureKind.Mttf or MeasureKind.Accumulated;
        if (isTotal ? bounds.Low > 1 / UnderflowException.Smallest : bounds.High < UnderflowException.Smallest)
        {
            throw new UnderflowException();
        }

        // For a total, that exception means too large. One that is too small is reported from its value.
        var result = bounds.High < UnderflowException.Smallest ? job.Result(bounds.High, 0, bounds.High)
            : bounds.RelativeHalfWidth <= precision ? job.Result(bounds.Value, bounds.Low, bounds.High) : null;
        return result is null ? null : result with { Basis = Basis.Exact };
    }

    private static Estimate? UnlessTooLarge(Func<Estimate?> solve)
    {
        try
        {
            return solve();
        }
        catch (ModelException error) when (Limits.IsRefusal(error))
        {
            return null;
        }
    }
}
