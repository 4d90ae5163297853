using Zva.Chains;
using Zva.Engine;
using Zva.Exact.Diagrams;
using Zva.Exact.Reductions;
using Zva.Exact.Stages;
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

    /// <summary>No more work is spent on bounds that are this close.</summary>
    private const double Tight = 1e-8;

    /// <summary>No sampler can do better than this, so such bounds are given even where more digits were asked for.</summary>
    private const double BeyondSampling = 1e-6;

    /// <summary>The size of a small chain. It may have ten times the states if the ranges of its variables show that they fit.</summary>
    private const int MostSmallStates = 2000, MostSmallVariables = 64;

    /// <summary>Solves the job's measure, or refuses past its limits.</summary>
    public static Estimate Solve(Job job)
    {
        var best = TryFind(job, Limits.Cheap(job));
        best = Suffices(job, best) ? Refine(job, best!) : Find(job, Limits.Full(job) with { Goal = Limits.Cheap(job).Goal }, best);
        var (_, low, high) = best.Bounds;
        return best.Width <= Math.Max(job.Precision, WidestBound)
            ? Report(job, best)
            : throw Errors.TooLarge(Invariant($"Within its limits, 'exact' can only place the value between {low:g3} and {high:g3}."));
    }

    /// <summary>Solves the job's measure if that takes little work. It gives up quickly, and then leaves no trace in the job.</summary>
    public static Estimate? TrySolveCheaply(Job job) => TryReport(job, TryFind(job, Limits.Cheap(job)));

    /// <summary>The same within the full limits, for a measure that nothing else can serve.</summary>
    public static Estimate? TrySolveFully(Job job) => TryReport(job, TryFind(job, Limits.Full(job)));

    /// <summary>The best bounds within some limits, however wide they are.</summary>
    public static Solution? TryFind(Job job, Limits limits) => Limits.UnlessRefused(() => Find(job, limits, null));

    /// <summary>Whether bounds are so close that sampling is not called for.</summary>
    public static bool Suffices(Job job, Solution? solution) => solution?.Width <= Math.Max(job.Precision, BeyondSampling);

    public static Estimate Report(Job job, Solution solution)
    {
        var (value, low, high) = solution.Bounds;
        bool isTotal = job.Quantity.Kind is MeasureKind.Mttf or MeasureKind.Accumulated;
        if (!solution.IsCertain && (isTotal ? low > 1 / UnderflowException.Smallest : high < UnderflowException.Smallest))
        {
            throw new UnderflowException();
        }

        // For a total, that exception means too large. One that is too small is reported from its value.
        var result = high < UnderflowException.Smallest ? job.Result(high, 0, high) : job.Result(Math.Clamp(value, low, high), low, high);
        string[] shortfall = solution.Width > job.Precision
            ? [Invariant($"The bounds are ±{100 * solution.Width:g2}%, which is wider than asked. No closer ones were found.")]
            : [];
        return result with { Basis = Basis.Exact, Notes = [.. result.Notes, .. solution.Notes, .. shortfall] };
    }

    /// <summary>Answers where the chain's structure alone makes the value 0, 1 or infinite, and sampling would fail or never end.</summary>
    public static Estimate? TryAnswerFromStructure(Job job)
    {
        var (chain, quantity) = (job.Chain, job.Quantity);
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            bool? isDown = StaticSolver.TryDecide(chain, quantity.Target, StaticSolver.Ranges(chain.Variables), Limits.Cheap(job));
            return isDown == false ? Report(job, Structure.Unreachable(quantity)!) : null;
        }

        if (ChainSolver.Decide(chain, quantity, Limits.Glance(job), usesRanges: true, out var graph) is { } certainty)
        {
            return Report(job, certainty);
        }

        Solution Total() => new(ChainSolver.Evaluate(quantity, graph!, Limits.Cheap(job), isPartial: false));

        // Cycles do not serve a total whose end may never come, although it is finite.
        if (quantity.Kind == MeasureKind.Accumulated && graph!.IsComplete && graph.ClosedClasses().Count > 0
            && TryReport(job, Limits.UnlessRefused(Total)) is { } exact)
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
        var total = job.Question.HasClocks ? throw Spans.Refusal("it gives no shares for them") : Weigh(job, _ => 1, limits);
        return [.. weights.Select(weight => total.High == 0 ? Bounds.Exactly(double.NaN) : (Weigh(job, weight, limits) / total).AtMost(1))];
    }

    private static Estimate? TryReport(Job job, Solution? solution) => Suffices(job, solution) ? Report(job, solution!) : null;

    /// <summary>The best of what is known already, of the reduced model, and of the chain as it stands.</summary>
    /// <exception cref="ModelException">There is no bound within the limits.</exception>
    private static Solution Find(Job job, Limits limits, Solution? best)
    {
        var (question, quantity) = (job.Question, job.Quantity);
        if (question.HasClocks)
        {
            return Twins.TryExact(question) is var (twin, reason)
                ? Find(job.For(twin), limits, null).Noting(reason)
                : StageSolver.Solve(question, limits);
        }

        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            return ReducedSolver.TrySolve(question, limits)
                ?? StaticSolver.Solve(job.Chain.Variables, ShapeTrees.Of(quantity.Target, job.Chain), limits);
        }

        // A small chain is solved as it stands, which gives most digits, and reports a fault in any of its parts.
        if (best is null && MostStates(job) is < double.PositiveInfinity and var states)
        {
            long most = Math.Min(limits.States, states <= 10 * MostSmallStates ? 10 * MostSmallStates : MostSmallStates);
            Solution Whole(Limits work) => ChainSolver.SolveWhole(job.Chain, quantity, work with { States = most }, usesRanges: false);
            best = Limits.UnlessRefused(() => Whole(limits.Times(0.25)));
            best = best?.Width > Tight && best.Width <= limits.Goal ? Better(best, () => Whole(limits)) : best;
        }

        best = best?.Width <= Math.Max(limits.Goal, Tight) ? best : Better(best, () => Reduced(job, limits));
        return best is null ? ChainSolver.Solve(job.Chain, quantity, limits)
            : Suffices(job, best) ? best
            : Better(best, () => ChainSolver.Solve(job.Chain, quantity, limits))!;
    }

    /// <summary>More digits for bounds that will do. A chain that has been reduced is enumerated only if it is sure to fit.</summary>
    private static Solution Refine(Job job, Solution best)
    {
        try
        {
            return best.Width <= Tight || job.Quantity.Kind == MeasureKind.StaticUnreliability || job.Question.HasClocks ? best
                : !best.IsReduced ? Better(best, () => ChainSolver.Solve(job.Chain, job.Quantity, Limits.Full(job)))!
                : MostStates(job) <= Limits.Cheap(job).States
                    ? Better(best, () => ChainSolver.Solve(job.Chain, job.Quantity, Fine(job, 4)))!
                : Better(best, () => Reduced(job, Fine(job, 1)))!;
        }
        catch (OperationCanceledException)
        {
            return best;
        }
    }

    private static Limits Fine(Job job, int factor) => Limits.Cheap(job, factor) with { Goal = Tight };

    private static Solution? Better(Solution? best, Func<Solution?> find) => Solution.Narrower(best, Limits.UnlessRefused(find));

    private static Solution? Reduced(Job job, Limits limits) =>
        ReducedSolver.TrySolve(job.Question, limits) is { } found ? found with { IsReduced = true } : null;

    /// <summary>The product of the ranges of a few variables. For more it is infinite, so that their chain need not be built.</summary>
    private static double MostStates(Job job) => job.Question.Table?.VariableCount <= MostSmallVariables
        ? job.Chain.Variables.Aggregate(1.0, (product, variable) => Math.Min(1e300, product * (variable.High + 1.0 - variable.Low)))
        : double.PositiveInfinity;

    private static Bounds Weigh(Job job, Func<int[], double> weight, Limits limits)
    {
        var (chain, quantity) = (job.Chain, job.Quantity);
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            return StaticSolver.Weigh(chain, quantity.Target, weight, limits);
        }

        bool holds = chain.Holds(quantity.Target, chain.Initial);
        if (Structure.AtStart(quantity, holds) is not null)
        {
            return Bounds.Exactly(holds ? weight(chain.Initial) : 0);
        }

        var graph = new StateGraph(chain, Payoff.Of(chain, quantity, weight), limits);
        return graph.IsComplete ? ChainSolver.Evaluate(quantity, graph, limits, isPartial: true) : throw Errors.TooLarge(graph.Overflow!);
    }

    private static StateGraph LongRunGraph(Job job) => new(job.Chain, new(_ => Arrival.Continue, _ => 0), Limits.Glance(job));
}
