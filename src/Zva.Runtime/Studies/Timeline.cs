using Zva.Chains;
using Zva.Choice;
using Zva.Engine;

namespace Zva.Studies;

/// <summary>A timed measure over its horizon. For a time down it is the chance of being down, whose integral that is.</summary>
internal static class Timeline
{
    private const int SolvedPoints = 64, SampledPoints = 16, MostRings = 40;

    /// <summary>The share of its period by which a point comes before a schedule's ring.</summary>
    private const double JustBefore = 1e-6;

    public static List<(double Time, Estimate Estimate)> Of(Inquiry inquiry)
    {
        var (question, quantity) = (inquiry.Measure.Question, inquiry.Measure.Quantity);
        var (points, budget) = (new List<(double Time, Estimate Estimate)>(), inquiry.Settings.Budget);
        bool Add(double time)
        {
            var job = inquiry.Settings.Anew(question with { Quantity = quantity.At(time) });
            var estimate = budget.IsSpent ? null : Estimation.Run(job);
            points.AddRange(estimate is { Value: >= 0 } && !budget.IsSpent ? [(time, estimate)] : []);
            return estimate?.Runs == 0;
        }

        if (quantity is { IsTimed: true, Horizon: > 0 and var horizon })
        {
            // The points come in an order that leaves an even curve whenever the time runs out.
            int count = Add(horizon) ? SolvedPoints : SampledPoints;
            var even = Enumerable.Range(0, count).OrderByDescending(int.TrailingZeroCount).Select(point => horizon * point / count);
            Rings(question, horizon).Concat(even).Distinct().Where(time => time != horizon).ToList().ForEach(time => Add(time));
        }

        return [.. points.OrderBy(point => point.Time)];
    }

    /// <summary>The times on both sides of each ring of the schedules that ring seldom.</summary>
    private static IEnumerable<double> Rings(Question question, double horizon) =>
        (question is { HasClocks: true, Table.Starts: null or [_] } ? question.Chain.Commands : [])
            .Select(command => command.Clock).Where(clock => clock?.Kind == ClockKind.Every && horizon <= MostRings * clock.Law.Mean)
            .Select(clock => (clock!.First, Period: clock.Law.Mean)).Distinct()
            .SelectMany(each => Enumerable.Range(0, MostRings + 1).Select(ring => each.First + (ring * each.Period))
                .Where(time => time > 0 && time <= horizon).SelectMany(time => new[] { Math.Max(0, time - (JustBefore * each.Period)), time }));
}
