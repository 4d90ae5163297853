using Zva.Clocks;
using Zva.Engine;
using Zva.Exact;
using Zva.Exact.Reductions;

namespace Zva.Choice;

/// <summary>
/// The method <c>auto</c>. Solving and sampling take turns with growing allowances, so it is never much slower than the better of the
/// two. The turns go by counted work, except before the sampler has its first batch of runs, since nothing counts that far.
/// </summary>
internal sealed class Auto(Job job)
{
    /// <summary>The steps of sampling that take about as long as a first try at solving that fails.</summary>
    private const double StepsPerTry = 2e6;

    /// <summary>The variables that take the sampler about as long to prepare.</summary>
    private const int VariablesPerTry = 5000;

    /// <summary>The seconds that the sampler may take over its first batch, for each unit of the last try's allowance.</summary>
    private const double Patience = 2;

    /// <summary>Each try has this many times the allowance of the one before.</summary>
    private const int Growth = 4;

    /// <summary>The allowance of the try that follows a sampler's refusal or doubt, and the greatest of all.</summary>
    private const int LastResort = 16, MostFactor = 1024;

    private Solution? best;
    private int tried;

    public Estimate Run(Func<Job, Estimate> sample)
    {
        if (Try(1) || Try((job.Question.Table?.VariableCount ?? 0) / VariablesPerTry))
        {
            return Solved();
        }

        Estimate? sampled = null;
        try
        {
            sampled = Sample(sample);
        }
        catch (Exception error) when (error is OperationCanceledException || (error is ModelException fault && IsRefusal(fault)))
        {
            if (!Try(LastResort) && !(best?.Width < 1))
            {
                throw;
            }
        }

        if (sampled is { Basis: Basis.Exact } or { Warnings: [] })
        {
            return sampled;
        }

        bool isDoubtful = job.Runs is null && sampled?.Warnings.Any(warning => warning.Code is not ("ZVA901" or "ZVA902")) == true;
        bool isBlank = isDoubtful && sampled!.Value == 0 && job.Quantity.Kind == MeasureKind.StaticUnreliability;
        return Try(isBlank ? MostFactor : isDoubtful ? LastResort : tried) ? Solved()
            : sampled is not null && !(best?.Width < double.MinNumber(sampled.RelativeHalfWidth, 1)) ? sampled
            : Solved() with { Warnings = [Warnings.LooseBounds(best!.Width)] };
    }

    private static bool IsRefusal(ModelException error) => error.Code == Errors.CannotServe("", "").Code || Limits.IsRefusal(error);

    private Estimate Sample(Func<Job, Estimate> sample)
    {
        var lumped = Limits.UnlessRefused(() => ReducedSolver.TryLump(job.Question));
        job.Estimator = new(Method.Zva);
        job.Notes.AddRange(lumped?.Notes ?? []);
        job.Rival = steps =>
        {
            job.Budget.Interrupt(0, null);
            return job.Runs is null && steps >= Growth * tried * StepsPerTry && Try(Growth * tried) ? Solved() : null;
        };
        try
        {
            job.Budget.Interrupt(Patience, job.Runs is null ? TakeTurn : null);
            return Fleet.TrySample(job) ?? sample(lumped is null ? job : job.For(lumped.Question));
        }
        finally
        {
            job.Budget.Interrupt(0, null);
        }
    }

    private void TakeTurn()
    {
        if (Try(Growth * tried))
        {
            job.Budget.EndWithin(0);
        }
        else
        {
            job.Budget.Interrupt(Patience * tried, TakeTurn);
        }
    }

    /// <summary>Tries to solve with a multiple of the first allowance, if that is new. It says whether the best bounds will do.</summary>
    private bool Try(int factor)
    {
        try
        {
            if (factor > tried && factor <= MostFactor && !ExactSolver.Suffices(job, best))
            {
                best = Solution.Narrower(best, ExactSolver.TryFind(job, Limits.Cheap(job, tried = factor)));
            }
        }
        catch (OperationCanceledException) when (job.Rival is not null || best is not null)
        {
            // The sampler may have a result to give.
        }

        return ExactSolver.Suffices(job, best);
    }

    /// <summary>What sampling had to say does not concern a solution.</summary>
    private Estimate Solved()
    {
        job.Warnings.Clear();
        job.Notes.RemoveAll(_ => job.Rival is not null);
        job.Estimator = new(Method.Exact);
        return ExactSolver.Report(job, best!);
    }
}
