using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Reductions;

namespace Zva.Choice;

/// <summary>
/// The method <c>auto</c>. Solving and sampling take turns with growing allowances of counted work, so it is never much slower than the
/// better of the two.
/// </summary>
internal sealed class Auto(Job job)
{
    /// <summary>The steps of sampling that take about as long as a first try at solving that fails.</summary>
    private const double StepsPerTry = 2e6;

    /// <summary>Each try has this many times the allowance of the one before.</summary>
    private const int Growth = 4;

    /// <summary>The allowance of the try that follows a sampler's failure or warning.</summary>
    private const int LastResort = 16;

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
            return Try(LastResort) ?? (best?.Width < 1 ? Loose(best) : throw error);
        }

        if (sampled.Basis == Basis.Exact)
        {
            return sampled;
        }

        bool isDoubtful = sampled.Warnings.Any(warning => warning.Code is not ("ZVA901" or "ZVA902"));
        return (isDoubtful && job.Runs is null ? Try(LastResort) : null)
            ?? (best?.Width < double.MinNumber(sampled.RelativeHalfWidth, 1) && sampled.Warnings.Count > 0 ? Loose(best) : sampled);
    }

    private Job Sampling()
    {
        var lumped = Limits.UnlessRefused(() => ReducedSolver.TryLump(job.Question));
        job.Estimator = new(Method.Zva);
        job.Notes.AddRange(lumped?.Notes ?? []);
        job.Rival = steps => job.Runs is null && steps >= Growth * tried * StepsPerTry && tried < 1 << 16 ? Try(Growth * tried) : null;
        return lumped is null ? job : job.For(lumped.Question);
    }

    private Estimate? Try(int factor)
    {
        if (factor <= tried)
        {
            return null;
        }

        try
        {
            best = Solution.Narrower(best, ExactSolver.TryFind(job, Limits.Cheap(job, tried = factor)));
        }
        catch (OperationCanceledException) when (factor > 1)
        {
            // The sampler has a result to give.
        }

        return ExactSolver.TryReport(job, best) is null ? null : Solved(best!);
    }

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
