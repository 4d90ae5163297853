using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Reductions;

namespace Zva.Choice;

/// <summary>
/// The method <c>auto</c>. Solving and sampling take turns with growing allowances, so it is never much slower than the better of the
/// two. The turns go by counted work, except before the sampler's first batch of runs is done, since nothing counts that far.
/// </summary>
internal sealed class Auto(Job job)
{
    /// <summary>The steps of sampling that take about as long as a first try at solving that fails.</summary>
    private const double StepsPerTry = 2e6;

    /// <summary>Each try has this many times the allowance of the one before.</summary>
    private const int Growth = 4;

    /// <summary>The allowance of the try that follows a sampler's failure or warning, and the greatest of all.</summary>
    private const int LastResort = 16, MostFactor = 1024;

    /// <summary>The seconds that the sampler may take over its first batch, for each unit of the last allowance.</summary>
    private const double Patience = 2;

    private Solution? best;
    private int tried;

    public Estimate Run(Func<Job, Estimate> sample)
    {
        if (Try(1) is { } solved)
        {
            return solved;
        }

        Estimate sampled;
        try
        {
            sampled = sample(Sampling());
        }
        catch (ModelException error) when (error.Code == Errors.CannotServe("", "").Code || Limits.IsRefusal(error))
        {
            job.Budget.Interrupt(0, null);
            return Try(LastResort) ?? (best?.Width < 1 ? Loose(best) : throw error);
        }
        catch (OperationCanceledException) when (best?.Width < 1)
        {
            return Settled() ?? Loose(best);
        }

        job.Budget.Interrupt(0, null);
        if (sampled.Basis == Basis.Exact)
        {
            return sampled;
        }

        bool isDoubtful = sampled.Warnings.Any(warning => warning.Code is not ("ZVA901" or "ZVA902"));
        return (isDoubtful && job.Runs is null ? Try(LastResort) : Settled())
            ?? (best?.Width < double.MinNumber(sampled.RelativeHalfWidth, 1) && sampled.Warnings.Count > 0 ? Loose(best) : sampled);
    }

    private Job Sampling()
    {
        var lumped = Limits.UnlessRefused(() => ReducedSolver.TryLump(job.Question));
        job.Estimator = new(Method.Zva);
        job.Notes.AddRange(lumped?.Notes ?? []);
        job.Rival = steps =>
        {
            job.Budget.Interrupt(0, null);
            return job.Runs is null && steps >= Growth * tried * StepsPerTry ? Try(Growth * tried) : null;
        };
        job.Budget.Interrupt(Patience, job.Runs is null ? TakeTurn : null);
        return lumped is null ? job : job.For(lumped.Question);
    }

    private void TakeTurn()
    {
        Search(Growth * tried);
        if (ExactSolver.Suffices(job, best))
        {
            job.Budget.EndWithin(0);
        }

        job.Budget.Interrupt(Patience * tried, TakeTurn);
    }

    private Estimate? Try(int factor)
    {
        Search(factor);
        return Settled();
    }

    private void Search(int factor)
    {
        try
        {
            bool isWorthIt = factor > tried && factor <= MostFactor && !ExactSolver.Suffices(job, best);
            best = isWorthIt ? Solution.Narrower(best, ExactSolver.TryFind(job, Limits.Cheap(job, tried = factor))) : best;
        }
        catch (OperationCanceledException) when (factor > 1)
        {
            // The sampler may have a result to give.
        }
    }

    private Estimate? Settled() => ExactSolver.Suffices(job, best) ? Solved(best!) : null;

    /// <summary>What sampling had to say does not concern a solution.</summary>
    private Estimate Solved(Solution solution)
    {
        job.Warnings.Clear();
        job.Notes.RemoveAll(_ => job.Rival is not null);
        job.Estimator = new(Method.Exact);
        return ExactSolver.Report(job, solution);
    }

    private Estimate Loose(Solution solution) => Solved(solution) with { Warnings = [Warnings.LooseBounds(solution.Width)] };
}
