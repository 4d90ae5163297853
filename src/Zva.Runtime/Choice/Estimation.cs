using Zva.Chains;
using Zva.Clocks;
using Zva.Engine;
using Zva.Exact;
using Zva.Methods.Static;
using Zva.Methods.Timed;
using Zva.Methods.Untimed;
using Zva.Projection;

namespace Zva.Choice;

/// <summary>Takes a job from its options to its result: chooses the method, runs it, and checks what it gives.</summary>
internal static class Estimation
{
    private const double Smallest = UnderflowException.Smallest;

    public static Estimate Run(Job job)
    {
        job.Notes.AddRange(Applicability.Require(job.Estimator, job.Question));
        try
        {
            return InRange(Answer(job)) with { Seconds = job.Budget.Elapsed };
        }
        catch (OperationCanceledException)
        {
            job.Estimator = job.Estimator.Method == Method.Auto ? new(Method.Zva) : job.Estimator;
            job.Warnings.Add(Warnings.Stopped(job, 0, double.NaN));
            return job.Result(double.NaN, double.NaN, double.NaN) with { Confidence = job.Confidence };
        }
        catch (UnderflowException)
        {
            return OutOfRange(job.Result(0, 0, 0), job.Quantity.Kind is MeasureKind.Mttf or MeasureKind.Accumulated);
        }
    }

    /// <summary>A cascade with more endings than its commands have room for shows only when it is met. The work then starts again.</summary>
    private static Estimate Answer(Job job)
    {
        var table = job.Question.Table;
        try
        {
            return table?.Starts is { Count: > 1 } starts ? Mixture.Of(job, starts, Answer) : Choose(job);
        }
        catch (ModelException error) when (error.Code == Errors.NoRoomCode && table is { Room: < Instant.MostRoom, Starts: null or [_] })
        {
            return Answer(job.Anew(job.Question.Of(table with { Room = 4 * table.Room })));
        }
    }

    private static Estimate Choose(Job job) => job.Estimator.Method switch
    {
        Method.Exact => ExactSolver.Solve(job),
        Method.Auto => new Auto(job).Run(Sample),
        _ => Sample(job),
    };

    private static Estimate Sample(Job job)
    {
        if (job.Question.HasClocks)
        {
            var sampled = new ClockEstimator(job).Run();
            return job.Estimator.Method == Method.Crude && sampled.Runs > 0 ? CrossCheck.Apply(job, sampled) : sampled;
        }

        if (ExactSolver.TryAnswerFromStructure(job) is { } certain)
        {
            return certain;
        }

        if (job.Estimator is { Method: Method.Zva, Guess: Guess.Projected, Control: Control.None })
        {
            return DefaultEstimator.Estimate(job);
        }

        var estimate = job.Quantity switch
        {
            { Kind: MeasureKind.StaticUnreliability } => StaticMethods.Estimate(job),
            { IsTimed: true } => Driver.Sample(job, TimedMethods.Plan(job)),
            _ => Driver.Sample(job, UntimedMethods.Plan(job)),
        };
        return CrossCheck.Apply(job, estimate);
    }

    private static Estimate InRange(Estimate estimate) =>
        estimate.Value is (> 0 and < Smallest) or (> 1 / Smallest and < double.PositiveInfinity)
            ? OutOfRange(estimate, estimate.Value > 1)
            : estimate;

    private static Estimate OutOfRange(Estimate estimate, bool isTooLarge) => estimate with
    {
        Value = double.NaN,
        Low = isTooLarge ? 1 / Smallest : 0,
        High = isTooLarge ? double.PositiveInfinity : Smallest,
        Warnings = [.. estimate.Warnings, Warnings.OutOfRange(isTooLarge)],
    };
}
