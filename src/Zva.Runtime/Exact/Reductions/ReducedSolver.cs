using Zva.CompilerServices;
using Zva.Engine;
using Zva.Instances;
using static System.FormattableString;

namespace Zva.Exact.Reductions;

/// <summary>A question of a smaller chain that has the same answer, and the notes that say how it was made.</summary>
internal sealed record Lumped(Question Question, string[] Notes);

/// <summary>Solves a model by its structure, so that the work depends on how many different parts it has, and not on how many copies.</summary>
internal sealed class ReducedSolver(Quantity quantity, Limits limits)
{
    /// <summary>Each declaration brings some more work with it, about what sampling would spend on it before its first run.</summary>
    private const int WorkPerVariable = 50_000;

    private readonly Lumping lumping = new();

    /// <summary>The solution, or null if there is nothing to reduce.</summary>
    /// <exception cref="ModelException">What is left is past the limits.</exception>
    public static Solution? TrySolve(Question question, Limits limits)
    {
        Solution? Solve(FlatModel? model) => model is null
            ? null
            : new ReducedSolver(question.Quantity, limits with { Work = limits.Work + (WorkPerVariable * (long)model.Variables.Length) }).Solve(model, question.Table!);

        // A condition may read the members of a class in ways that only a diagram of them all can follow.
        var symmetric = Flattening.Of(question, findsClasses: true);
        return Limits.FirstOf(
            () => Solve(symmetric),
            () => symmetric?.HasClasses == true && AsksForState(question.Quantity) ? Solve(Flattening.Of(question, findsClasses: false)) : null);
    }

    /// <summary>
    /// The same question of a smaller chain, with a note, if pooling gives one. Counting makes commands that move two variables at once,
    /// which guide the default estimator less well, so it is only for a model that is too large to write out.
    /// </summary>
    public static Lumped? TryLump(Question question)
    {
        if (question.Quantity.Kind == MeasureKind.StaticUnreliability || Flattening.Of(question, findsClasses: true) is not { HasClasses: true } model)
        {
            return null;
        }

        bool mustLump = question.Table!.VariableCount > Instantiator.MostVariables;
        if (!mustLump && Pooling.Apply(model).HasClasses)
        {
            return null;
        }

        var lumping = new Lumping();
        var (chain, quantity) = lumping.Ask(model, question.Quantity);
        return new(question with { Built = new(chain), Quantity = quantity, Table = null }, [.. lumping.Notes]);
    }

    private static bool AsksForState(Quantity quantity) => quantity.Kind
        is MeasureKind.StaticUnreliability or MeasureKind.Unavailability or MeasureKind.Downtime or MeasureKind.IntervalUnavailability;

    private static string Apart(IEnumerable<Part> parts, FlatModel model) => Invariant(
        $"The model was solved as {parts.Sum(part => (long)part.Count):n0} independent parts: {Names.OfFamilies(parts.SelectMany(part => part.Variables).Order().Select(slot => model.Variables[slot]))}.");

    private Solution? Solve(FlatModel whole, ModelTable table)
    {
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            return StaticSolver.Solve(whole.Variables, whole.Asked[0], limits);
        }

        var atStart = TreeEvaluator.In(whole.Start);
        var (isHit, isTaboo) = (atStart.Of(whole.Asked[0]) != 0, atStart.Of(whole.Asked[1]) != 0);
        if (Structure.AtStart(quantity, isHit) is { } certainty)
        {
            return certainty;
        }

        // The first jump of any variable may end such a measure, so none is without bearing, and no part is independent.
        bool needsAll = quantity.Kind == MeasureKind.CycleFailure || (quantity.Kind == MeasureKind.Probability && (isHit || isTaboo));
        var model = needsAll ? whole : Parts.Relevant(whole);
        Solution? Whole()
        {
            if (!model.HasClasses && model.Variables.Length == table.VariableCount)
            {
                return null;
            }

            var (chain, own) = lumping.Ask(model, quantity);

            // Sampling the members one by one would take long to prepare, so a chain that is only pooled is worth a longer try.
            return ChainSolver.Solve(chain, own, lumping.HasCounted || !model.HasClasses ? limits : limits with { Work = 3 * limits.Work, TrialWork = 4 * limits.TrialWork });
        }

        Solution? Reduced() => ((needsAll ? null : AsksForState(quantity) ? OfState(model) : OfFirstFailure(model)) ?? Whole())?.Noting(lumping.Notes);
        return quantity.Kind != MeasureKind.Unavailability
            ? Reduced()
            : Limits.UnlessRefused(() => ProductForm.TrySolve(model, limits)) ?? Limits.FirstOf(Reduced, () => Union.TrySolve(model, quantity, limits));
    }

    private Solution? OfState(FlatModel model)
    {
        var snapshot = new Snapshot(model, lumping);
        if (snapshot.Parts.Sum(part => (long)part.Count) < 2)
        {
            return null;
        }

        var solution = quantity.IsTimed ? snapshot.Mean(quantity.Horizon, quantity.Kind, limits) : snapshot.LongRun(limits);
        var scale = Bounds.Exactly(quantity.Horizon);
        bool isTotal = quantity.Kind == MeasureKind.Downtime && !solution.IsCertain;
        return (isTotal ? new((solution.Bounds * scale).AtMost(quantity.Horizon)) : solution).Noting(Apart(snapshot.Parts, model));
    }

    private Solution? OfFirstFailure(FlatModel model)
    {
        if (quantity.Kind == MeasureKind.Unreliability && new Monotony(model).Holds()
            && new Snapshot(model, lumping) is var snapshot && snapshot.Parts.Sum(part => (long)part.Count) > 1
            && Limits.UnlessRefused(() => snapshot.At(quantity.Horizon, quantity.Kind, limits)) is { } atHorizon)
        {
            return atHorizon.Noting(Apart(snapshot.Parts, model));
        }

        var first = new FirstFailure(model, quantity, lumping);
        var parts = first.Parts.ConvertAll(each => each.Part);
        return parts.Sum(part => (long)part.Count) < 2 ? null : first.Solve(limits).Noting(Apart(parts, model));
    }
}
