using Zva.CompilerServices;
using Zva.Engine;
using Zva.Instances;
using static System.FormattableString;

namespace Zva.Exact.Reductions;

/// <summary>A question of a smaller chain that has the same answer, and the notes that say how it was made.</summary>
internal sealed record Lumped(Question Question, string[] Notes);

/// <summary>Solves a model by its structure, so that the work depends on its different parts, and not on their copies.</summary>
internal sealed class ReducedSolver(Question question, Limits limits)
{
    /// <summary>Each variable brings some more work with it, about what sampling would spend on it before its first run.</summary>
    private const long WorkPerVariable = 50_000;

    /// <summary>The most terms of a rate that are each solved as a condition of their own.</summary>
    private const int MostIndicators = 16;

    private readonly Quantity quantity = question.Quantity;
    private readonly Lumping lumping = new();

    /// <summary>The solution, or null if there is nothing to reduce.</summary>
    /// <exception cref="ModelException">What is left is past the limits.</exception>
    public static Solution? TrySolve(Question question, Limits limits)
    {
        Solution? Solve(FlatModel? model) => model is null
            ? null
            : new ReducedSolver(question, limits with { Work = limits.Work + (WorkPerVariable * model.Variables.Length) }).Solve(model);

        // A condition may read the members of a class in ways that only a diagram of them all can follow.
        var symmetric = Flattening.Of(question, findsClasses: true);
        bool mayExpand = symmetric?.HasClasses == true && AsksForState(question.Quantity);
        return Limits.FirstOf(() => Solve(symmetric), () => mayExpand ? Solve(Flattening.Of(question, findsClasses: false)) : null);
    }

    /// <summary>
    /// The question to sample, if pooling gives a smaller one. Counting makes commands that move two variables at once, which guide the
    /// default estimator less well than the members do, so it is only for a model that is too large to write out.
    /// </summary>
    public static Lumped? TryLump(Question question)
    {
        var model = question.Quantity.Kind == MeasureKind.StaticUnreliability || question.HasClocks ? null
            : Flattening.Of(question, findsClasses: true);
        if (model?.HasClasses != true || (question.Table!.VariableCount <= Instantiator.MostVariables && Pooling.Apply(model).HasClasses))
        {
            return null;
        }

        var lumping = new Lumping();
        var (chain, quantity) = lumping.Ask(model, question.Quantity);
        return new(question with { Built = new(chain), Quantity = quantity, Table = null }, [.. lumping.Notes]);
    }

    /// <summary>Whether the first jump of any variable may end a measure, so that none is without bearing, and no part is independent.</summary>
    public static bool EndsAtAnyJump(FlatModel model, Quantity quantity) => quantity.Kind == MeasureKind.CycleFailure
        || (quantity.Taboo is not null && model.Asked[..Pieces.Rate].Any(condition => TreeEvaluator.Value(condition, model.Start) != 0));

    private static bool AsksForState(Quantity quantity) => quantity.Kind is MeasureKind.StaticUnreliability
        or MeasureKind.Unavailability or MeasureKind.Downtime or MeasureKind.IntervalUnavailability or MeasureKind.ProbabilityAt;

    /// <summary>The solution with a note on its parts, or null if there is only one.</summary>
    private static Solution? Apart(List<Part> parts, FlatModel model, Func<Solution?> solve)
    {
        long count = parts.Sum(part => (long)part.Count);
        var variables = parts.SelectMany(part => part.Variables).Order().Select(slot => model.Variables[slot]);
        return count < 2
            ? null
            : solve()?.Noting(Invariant($"The model was solved as {count:n0} independent parts: {Names.OfFamilies(variables)}."));
    }

    private Solution? Solve(FlatModel whole)
    {
        if (quantity.Kind == MeasureKind.StaticUnreliability)
        {
            return StaticSolver.Solve(whole.Variables, whole.Asked[0], limits);
        }

        limits.Budget.ThrowIfSpent();
        if (Structure.AtStart(quantity, TreeEvaluator.Value(whole.Asked[Pieces.Target], whole.Start) != 0) is { } certainty)
        {
            return certainty;
        }

        if (EndsAtAnyJump(whole, quantity))
        {
            return AsOneChain(whole)?.Noting(lumping.Notes);
        }

        var model = Parts.Relevant(whole);
        Solution? InParts() => quantity.IsWeighted ? quantity.Rate is null ? OfFrequency(model) : OfTerms(model)
            : AsksForState(quantity) ? OfState(model)
            : OfFirstFailure(model);
        Solution? Reduced() => Limits.FirstOf(InParts, () => AsOneChain(model))?.Noting(lumping.Notes);
        return quantity.Kind != MeasureKind.Unavailability
            ? Reduced()
            : ProductForm.TrySolve(model, quantity, limits) ?? Limits.FirstOf(Reduced, () => Union.TrySolve(model, quantity, limits));
    }

    private Solution? AsOneChain(FlatModel model)
    {
        if (!model.HasClasses && model.Variables.Length == question.Table!.VariableCount)
        {
            return null;
        }

        // Sampling many members takes long to prepare, and a chain that is only pooled is thin, so it is worth a longer try.
        var (chain, own) = lumping.Ask(model, quantity);
        return ChainSolver.Solve(chain, own, model.HasClasses && !lumping.HasCounted ? limits.Times(4) : limits);
    }

    private Solution? OfState(FlatModel model)
    {
        var snapshot = new Snapshot(model, quantity, lumping);
        return Apart(snapshot.Parts, model, () => quantity.Kind == MeasureKind.ProbabilityAt ? snapshot.AtHorizon(limits)
            : quantity.IsTimed ? snapshot.UpToHorizon(limits)
            : snapshot.LongRun(limits));
    }

    private Solution? OfFrequency(FlatModel model)
    {
        var series = Pieces.Apart(model).Parts;
        return Limits.FirstOf(
            () => Apart(series.ConvertAll(each => each.Part), model, () => new Sums(quantity, lumping, limits).OfSeries(series)),
            () => Monotony.IsCoherent(model) && new Snapshot(model, quantity, lumping) is var snapshot
                ? Apart(snapshot.Parts, model, () => snapshot.Frequency(limits))
                : null);
    }

    /// <summary>A mean is linear. A term that is a constant while a condition holds has all the reductions of a time down.</summary>
    private Solution? OfTerms(FlatModel model)
    {
        static Expression? Choice(Expression term) =>
            (term.Scaled() ?? term).Opened() is { Operation: Operation.If, Operands: [_, { ReadsState: false }, var otherwise] } choice
            && otherwise.Is(0) ? choice : null;
        static double Amount(Expression term) =>
            TreeEvaluator.Value(Trees.Rewriter(part => part == Choice(term) ? part.Operands[1] : null)(term), []);
        Expression[] terms = [.. Trees.Terms(model.Asked[Pieces.Rate])];
        var indicators = Array.FindAll(terms, term => Choice(term) is not null && Amount(term) is >= 0 and <= double.MaxValue);
        indicators = indicators.Length <= MostIndicators ? indicators : [];
        var rest = Trees.Make(Operation.Sum, [.. terms.Where(term => !indicators.Contains(term))]);
        var (parts, constantRate) = Pieces.Apart(model with { Asked = [Trees.Zero, Trees.Zero, rest] });
        Solution OfRest() => new Sums(quantity, lumping, limits).OfTerms(parts, constantRate);
        var total = Apart(parts.ConvertAll(each => each.Part), model, OfRest) ?? (indicators.Length > 0 ? OfRest() : null);
        foreach (var term in indicators)
        {
            var timeDown = new ReducedSolver(question with { Quantity = quantity.Unweighted }, limits.SharedBy(indicators.Length));
            if (timeDown.Solve(model with { Asked = [Choice(term)!.Operands[0], Trees.Zero, Trees.Zero] }) is not { } time)
            {
                return null;
            }

            var sum = Sums.Plus(total!.Bounds, Bounds.Exactly(Amount(term)) * time.Bounds);
            total = sum.High == 0 ? total : new Solution(sum).Noting([.. total.IsCertain ? [] : total.Notes, .. time.IsCertain ? [] : time.Notes]);
        }

        return total;
    }

    private Solution? OfFirstFailure(FlatModel model)
    {
        if (quantity is { Kind: MeasureKind.Unreliability, Taboo: null } && Monotony.IsFinal(model)
            && new Snapshot(model, quantity, lumping) is var snapshot
            && Apart(snapshot.Parts, model, () => Limits.UnlessRefused(() => snapshot.AtHorizon(limits))) is { } lasting)
        {
            return lasting;
        }

        var first = new FirstFailure(model, quantity, lumping);
        return Apart(first.Parts.ConvertAll(each => each.Part), model, () => first.Solve(limits));
    }
}
