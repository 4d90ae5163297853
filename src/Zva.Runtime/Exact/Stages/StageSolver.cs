using Zva.Chains;
using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact.Reductions;
using Zva.Instances;
using Zva.Statistics;
using static System.FormattableString;

namespace Zva.Exact.Stages;

/// <summary>Solves a model with clocks by its stages, in each of its independent parts.</summary>
internal sealed class StageSolver(Quantity quantity, Limits limits)
{
    /// <summary>A random time is integrated at both orders, and this many times their difference is allowed for the finer one.</summary>
    private const int Coarse = 6, Fine = 12, Safety = 10;

    private const string Note = "The model was solved from one ring of its clocks to the next.";

    private int periodicParts;

    /// <exception cref="ModelException">Its clocks do not allow that, or it is past the limits.</exception>
    public static Solution Solve(Question question, Limits limits)
    {
        var quantity = question.Quantity;
        var model = Twins.Relevant(question, findsClasses: true);
        var atStart = TreeEvaluator.In(model.Start);
        if (Structure.AtStart(quantity, atStart.Of(model.Asked[Pieces.Target]) != 0) is { } certainty)
        {
            return certainty;
        }

        bool splits = quantity is { Taboo: null, IsWeighted: false }
            and { Kind: MeasureKind.Unreliability or MeasureKind.ProbabilityAt or MeasureKind.Unavailability };
        var parts = splits ? Pieces.Apart(model).Parts : [];
        long count = parts.Sum(each => (long)each.Part.Count);
        if (count < 2)
        {
            return new StageSolver(quantity, limits).Whole(model.HasClasses ? Twins.Relevant(question, findsClasses: false) : model);
        }

        var solver = new StageSolver(quantity, limits.SharedBy(parts.Count));
        var each = parts.ConvertAll(part => (part.Part.Count, solver.Whole(part.Model(), part.Part.Count).Bounds));
        double Any(Func<Bounds, double> end) => Exponential.AnyOf(each.Select(part => (part.Count, end(part.Bounds))));
        return solver.periodicParts > 1 ? throw Spans.Refusal("its parts keep in step with each other")
            : each.TrueForAll(part => part.Bounds.High == 0) ? Structure.Unreachable(quantity)!
            : new Solution(new Bounds(Any(bounds => bounds.Value), Any(bounds => bounds.Low), Any(bounds => bounds.High))
                .Widen(1e-14 * each.Count, 0).AtMost(1))
                .Noting(Note, Invariant($"The model was solved as {count:n0} independent parts: {Names.OfFamilies(model.Variables)}."));
    }

    private Solution Whole(FlatModel flat, int copies = 1)
    {
        var (chain, own) = flat.HasClasses
            ? throw Spans.Refusal("the members of a family depend on each other") : new Lumping().Ask(flat, quantity);
        var model = new Clockwork(chain);
        Solution At(int order) =>
            Limits.FirstOf(() => ByStages(model, own, order, order == Fine ? copies : 0), () => ByExcursions(model, own, order))!;
        var fine = At(Fine);
        if (fine.IsCertain || model.Clocks.All(clock => clock.Law.IsFixed))
        {
            return fine.Noting(Note);
        }

        // The special functions behind the distributions are good to about 1e-13.
        return new Solution(fine.Bounds.Widen(1e-10, Safety * Math.Abs(fine.Bounds.Value - At(Coarse).Bounds.Value))).Noting(Note);
    }

    private Solution ByStages(Clockwork model, Quantity own, int order, int copies)
    {
        var stages = new StageChain(model, own, 0, order, limits);
        if (!stages.Earns)
        {
            return Structure.Unreachable(own) ?? new(0, "The expression is 0 in every state that can be reached.");
        }

        var closed = stages.ClosedClasses();
        if (own.Kind == MeasureKind.Unavailability)
        {
            int[] only = closed is [var one] ? one : throw Spans.Refusal("the system has several ways to settle");
            periodicParts += stages.MayBePeriodic(only) ? copies : 0;
            return !stages.EarnsIn(only) ? Structure.InTheEnd(own, isDown: false)!
                : new((stages.Earned(only.Min(), only.Min()) / stages.Time(only.Min(), only.Min())).AtMost(own.Ceiling));
        }

        return closed.Exists(stages.EarnsIn) ? new(double.PositiveInfinity, "The system can reach states after which the measure never ends.")
            : own.Kind is MeasureKind.Mttf or MeasureKind.Accumulated ? new(stages.Earned(0))
            : new((stages.Earned(0) / Bounds.Exactly(own.Kind == MeasureKind.IntervalUnavailability ? own.Horizon : 1)).AtMost(own.Ceiling));
    }

    /// <summary>
    /// Bounds a first failure by a horizon T, where no clock runs at the start. Excursions leave it at a rate λ and fail with a chance p, so
    /// the value is at most 1 - exp(-λpT). It falls short of that by at most λp times the time that the other excursions take, and the part
    /// of the failing one that fits in T. That part is at most T (1 - exp(-D / T)) / (1 - 1 / e) for a length D, which a discount gives.
    /// </summary>
    private Solution? ByExcursions(Clockwork model, Quantity own, int order)
    {
        if (own is not { Kind: MeasureKind.Unreliability, Taboo: null, Horizon: > 0 and var horizon })
        {
            return null;
        }

        StageChain Cycles(double discount) => new(model, Quantity.CycleFailure(own.Target), discount, order, limits);
        if (Cycles(0) is not { StartsAtRest: true } cycles || cycles.ClosedClasses().Count > 0)
        {
            return null;
        }

        var (stay, chance, length) = (cycles.FirstTime, cycles.Earned(0), cycles.Time(0, -1));
        var soon = Cycles(1 / horizon).Earned(0) * Bounds.Exactly(1 + (stay / horizon));
        double high = Exponential.Probability(chance.High * horizon / stay), late = 1 - (soon.Low / chance.High);
        double low = Exponential.Probability(chance.Low * horizon / stay)
            - (chance.High * horizon / stay * ((length.High / stay) - 1 + (late / (1 - (1 / Math.E)))));
        double value = Exponential.Probability(chance.Value / length.Value * horizon * (1 - late));
        return !cycles.Earns ? Structure.Unreachable(own)
            : low > 0 ? new(new Bounds(Math.Clamp(value, low, high), low, high).Widen(1e-12, 0)) : null;
    }
}
