using Zva.CompilerServices;
using Zva.Engine;
using Zva.Exact.Reductions;
using Zva.Instances;
using Zva.Statistics;
using static System.FormattableString;

namespace Zva.Clocks;

/// <summary>
/// Samples the chance that any of many independent parts fails, from one copy of each kind. Runs of the whole would follow every member.
/// </summary>
internal static class Fleet
{
    /// <summary>The fewest copies of some part that are worth it, and the most kinds, each of which takes a random stream.</summary>
    private const int LeastCopies = 100, MostKinds = 16;

    /// <summary>Null if the measure or the model does not come apart so.</summary>
    public static Estimate? TrySample(Job job)
    {
        var (question, quantity) = (job.Question, job.Quantity);
        if (!question.HasClocks
            || quantity is not { Kind: MeasureKind.Unreliability or MeasureKind.ProbabilityAt, Taboo: null, IsWeighted: false }
            || Instantiator.Reduced(question.Table!, Flattening.Asked(question), findsClasses: true) is not { HasClasses: true } whole)
        {
            return null;
        }

        var model = Parts.Relevant(whole);
        var parts = Pieces.Apart(model).Parts;
        if (parts.Count > MostKinds || !parts.Exists(each => each.Part.Count >= LeastCopies)
            || parts.Exists(each => each.Model().HasClasses))
        {
            return null;
        }

        // A part whose structure decides that it never fails is left out.
        var kinds = parts.Select(each =>
        {
            var (chain, own) = new Lumping().Ask(each.Model(), quantity);
            var part = question with { Built = new(chain), Quantity = own, Table = null };
            return (each.Part.Count, Estimator: new ClockEstimator(job.For(part)));
        }).Where(kind => kind.Estimator.Decide()?.Bounds.High != 0).ToList();
        if (kinds.Count == 0)
        {
            return null;
        }

        // It goes on rising past a mean of 1, so that a part that failed in all its runs still has an interval.
        double Any(double[] means) => Exponential.AnyOf(kinds.Select(kind => kind.Count).Zip(means)) + Math.Max(0, means.Max() - 1);
        var plan = new Plan([.. kinds.Select(kind => kind.Estimator.ToHorizon())], Any)
        {
            Ceiling = 1,
            Note = Invariant($"The model was sampled as {parts.Sum(each => (long)each.Part.Count):n0} independent parts, ")
                + $"one of each kind: {Names.OfFamilies(model.Variables)}.",
        };
        return kinds[0].Estimator.Sample(plan, [.. kinds.SelectMany(kind => kind.Estimator.Doubts)]);
    }
}
