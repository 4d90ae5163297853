using Zva.Choice;
using Zva.Clocks.Sampling;
using Zva.Engine;
using Zva.Exact;
using Zva.Projection.Sampling;

namespace Zva.Studies;

/// <summary>The share of each failure mode: solved where the value was, and otherwise from the runs of the default estimator.</summary>
internal static class ModeShares
{
    /// <param name="inquiry">The study.</param>
    /// <param name="job">The job that gave the value.</param>
    /// <param name="estimate">The value.</param>
    /// <param name="modes">The modes.</param>
    /// <param name="ranking">The measure's decision diagram, if it has one.</param>
    public static Figure[] Find(Inquiry inquiry, Job job, Estimate estimate, FailureModes modes, Ranking? ranking)
    {
        if (modes.All is [var only])
        {
            return [Figure.Around(only.Name, 1, 0)];
        }

        return (estimate.Runs == 0 ? TrySolve(inquiry, modes, afresh => Limits.Cheap(afresh)) : null)
            ?? (estimate.Runs == 0 && ranking?.Failures() is { } failures ? Draw(inquiry, modes, failures) : null)
            ?? TrySample(inquiry, job, estimate, modes)
            ?? TrySolve(inquiry, modes, Limits.Full)
            ?? throw Errors.CannotServe(
                "The default estimator's runs do not show the failure states, and 'exact' refuses the model.", "Study a smaller one.");
    }

    private static Job Afresh(Inquiry inquiry, EstimateOptions options) =>
        new(inquiry.Measure.Question, options, null, inquiry.Cancellation);

    private static Figure[]? TrySolve(Inquiry inquiry, FailureModes modes, Func<Job, Limits> limits)
    {
        Func<int[], double> Part(int mode) => state =>
        {
            double[] parts = new double[modes.All.Length];
            modes.Divide(state, parts);
            return parts[mode];
        };

        try
        {
            var job = Afresh(inquiry, inquiry.Options);
            var bounds = ExactSolver.Shares(job, Enumerable.Range(0, modes.All.Length).Select(Part), limits(job));
            return bounds.All(share => share.High - share.Low <= job.Precision)
                ? [.. bounds.Zip(modes.All, (share, mode) => new Figure(mode.Name, share.Value, share.Low, share.High))]
                : null;
        }
        catch (ModelException error) when (Limits.IsRefusal(error))
        {
            return null;
        }
    }

    private static Figure[]? Draw(Inquiry inquiry, FailureModes modes, Sampler failures) =>
        new ShareTally(modes).Sample(Afresh(inquiry, inquiry.Options), failures) is [_, ..] found
            ? [.. modes.All.Zip(found, (mode, share) => Mix(mode.Name, share, share, 1, 0))]
            : null;

    private static Figure[]? TrySample(Inquiry inquiry, Job job, Estimate estimate, FailureModes modes)
    {
        if (!Inquiry.IsDefault(estimate.Estimator) || job.Sampled is null)
        {
            job = Afresh(inquiry, inquiry.Options with { Estimator = new(Method.Zva), Runs = null });
            estimate = Estimation.Run(job);
        }

        Explainer.Require(Inquiry.OnBudget(estimate), "by the default estimator");
        if (job.Sampled is not var (plan, means))
        {
            return null;
        }

        // After a warm-up there are two parts, for the failures within it and after it. A sampler without cycles passes no failure state.
        Sampler[] parts = [.. plan.Parts.Where(part =>
            part is GuidedSampler { Expectation.SeeksTarget: true } or SplitSampler { Course.SeeksTarget: true } or EnvelopeSampler)];
        double early = parts.Length < 2 ? 1
            : job.Quantity.Kind == MeasureKind.Mttf ? means[0]
            : plan.Combine([means[0], 0]) / plan.Combine(means);
        var sampling = Afresh(inquiry, inquiry.Options);
        var found = Array.ConvertAll(parts, part => new ShareTally(modes).Sample(sampling, part));
        return parts.Length is 1 or 2 && found.All(shares => shares.Length > 0)
            ? [.. modes.All.Select((mode, i) => Mix(mode.Name, found[0][i], found[^1][i], early, plan.Bias))]
            : null;
    }

    private static Figure Mix(
        string name, (double Share, double Error) first, (double Share, double Error) second, double weight, double bias)
    {
        double share = double.Lerp(second.Share, first.Share, weight);
        double error = double.Lerp(second.Error, first.Error, weight) + (bias * share);
        return new(name, share, Math.Max(0, share - error), Math.Min(1, share + error));
    }
}
