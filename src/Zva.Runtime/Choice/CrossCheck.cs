using MathNet.Numerics.Distributions;
using Zva.Engine;
using Zva.Exact;

namespace Zva.Choice;

/// <summary>
/// Compares the result of a published method with an independent one. A method that misses a whole route to failure has calm weights
/// and a narrow interval, so nothing in its own runs can give it away.
/// </summary>
internal static class CrossCheck
{
    /// <summary>In standard errors: passed by chance about once in 1,000.</summary>
    private const double MostGap = 3.3;
    private const double Precision = 0.004;
    private const long Allowance = 3_000_000;

    /// <summary>A second opinion that is less precise than this, and than the result, checks too little.</summary>
    private const double WidestUseful = 0.05;

    public static Estimate Apply(Job job, Estimate estimate)
    {
        // Plain simulation misses a route only by bad luck, which its interval allows for, except where a rare run earns far more.
        bool isSelfEvident = job.Estimator.Method is Method.Crude or Method.Geometric && !job.Quantity.IsWeighted
            && job.Quantity.Kind is not (MeasureKind.Mttf or MeasureKind.Accumulated or MeasureKind.Unavailability);
        if (!job.CrossChecks || isSelfEvident || job.Budget.IsSpent || !(estimate.Value > 0))
        {
            return estimate;
        }

        return Doubt(job, estimate) is { } warning ? estimate with { Warnings = [.. estimate.Warnings, warning] } : estimate;
    }

    /// <summary>Whether a result is further from an independent one than their intervals explain.</summary>
    public static bool Disagree(Estimate estimate, Estimate other) =>
        double.IsPositiveInfinity(other.Value)
            || Math.Abs(estimate.Value - other.Value) > MostGap * double.Hypot(Error(estimate), Error(other));

    private static Warning? Doubt(Job job, Estimate estimate)
    {
        var second = job.SecondOpinion(Math.Clamp(estimate.RelativeHalfWidth / 3, Precision, WidestUseful), Allowance, job.Budget);
        Estimate other;
        try
        {
            other = ExactSolver.TrySolveCheaply(second) ?? Estimation.Run(second);
        }
        catch (OperationCanceledException)
        {
            return Warnings.Unchecked("the time ran out first");
        }

        // One that is itself in doubt can neither blame the result nor clear it.
        bool isSound = other.Basis != Basis.Sampled && other.Warnings.All(warning => warning.Code == "ZVA901");
        if (isSound && Disagree(estimate, other))
        {
            return Warnings.Disagreement(job, other.Value, other.Runs == 0
                ? "Solving the chain"
                : "An independent run of the default estimator");
        }

        return (isSound && other.RelativeHalfWidth <= Math.Max(WidestUseful, estimate.RelativeHalfWidth)) || estimate.Warnings.Count > 0
            ? null
            : Warnings.Unchecked("a short run of the default estimator was not conclusive");
    }

    private static double Error(Estimate estimate) =>
        Math.Max(estimate.High - estimate.Value, estimate.Value - estimate.Low)
            / (estimate.Runs == 0 ? 1 : Normal.InvCDF(0, 1, (1 + estimate.Confidence) / 2));
}
