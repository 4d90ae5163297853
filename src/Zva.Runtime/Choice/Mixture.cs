using Zva.Chains;
using Zva.Engine;
using static System.FormattableString;

namespace Zva.Choice;

/// <summary>A measure from a random start, as the mean of its values from each. The ends of their intervals are added, whatever ties them.</summary>
internal static class Mixture
{
    public static Estimate Of(Job job, List<Ending> starts, Func<Job, Estimate> answer)
    {
        if (job.Quantity.Kind == MeasureKind.CycleFailure)
        {
            throw Errors.CannotServe("Instant transitions make the starting state random, so there is no cycle.", "Ask for 'mttf'.");
        }

        var parts = starts.ConvertAll(start =>
        {
            job.Budget.ThrowIfSpent();
            return (start.Chance, Result: answer(job.Anew(job.Question.Of(job.Question.Table! with { Starts = [start] }))));
        });
        double Mean(Func<Estimate, double> value) => parts.Sum(part => part.Chance * value(part.Result));
        double slack = Mean(part => part.Value) is var mean && parts.TrueForAll(part => part.Result.Low == mean) ? 0 : 1e-12;

        return parts.MaxBy(part => part.Result.Basis).Result with
        {
            Value = Math.Min(mean, parts.Max(part => part.Result.Value)),
            Low = Mean(part => part.Low) * (1 - slack),
            High = Math.Min(Mean(part => part.High) * (1 + slack), parts.Max(part => part.Result.High)),
            Runs = parts.Sum(part => part.Result.Runs),
            RelativeVariance = double.NaN,
            Warnings = [.. parts.SelectMany(part => part.Result.Warnings).DistinctBy(warning => warning.Code)],
            Notes = [.. job.Notes, Invariant($"Instant transitions lead to {starts.Count:n0} starting states. This is the mean over them.")],
        };
    }
}
