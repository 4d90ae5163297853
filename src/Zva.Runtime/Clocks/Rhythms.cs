using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks;

/// <summary>
/// Finds parts that go round by times that are all but fixed, and so still have their starting phase after a warm-up. Whether two of them,
/// or one and a schedule, are in step in the long run then turns on a drift that no window shows.
/// </summary>
internal static class Rhythms
{
    /// <summary>A clock keeps its phase if it rings at least this often in each of so many runs, and equally often to within one.</summary>
    private const int LeastRings = 20, Runs = 8;

    /// <summary>The variable of such a part, unless it is the only thing that keeps time, or else -1.</summary>
    public static int Rival(Job job, Course course, double warmUp)
    {
        var model = course.Model;
        if (!model.Clocks.Any(clock => clock.Kind is ClockKind.Life or ClockKind.After && Settling.StaysInStep(clock.Law)))
        {
            return -1;
        }

        var (process, random) = (new Process(model), new RandomStream(job.Seed, job.NextPilotStream(), 0));
        int[][] rings = [.. Enumerable.Range(0, Runs).Select(_ => Rings(course, process, warmUp, ref random, job.Budget))];
        var steady = Enumerable.Range(0, model.Clocks.Length)
            .Where(clock => rings.Min(run => run[clock]) is >= LeastRings and var least && rings.All(run => run[clock] <= least + 1))
            .GroupBy(clock => model.Named(clock).Writes[0])
            .ToList();
        int Units(IGrouping<int, int> clocks) =>
            clocks.Any(clock => model.Clocks[clock].Kind == ClockKind.Life) ? model.Chain.Variables[clocks.Key].High : 1;
        return steady.Count > 0 && steady.Sum(Units) + model.Rounds.Count > 1 ? steady[0].Key : -1;
    }

    /// <summary>How often each clock rings in a plain run without the schedules. What those start takes its phase from them.</summary>
    private static int[] Rings(Course course, Process process, double length, ref RandomStream random, Budget budget)
    {
        var (mark, rings, meter) = (process.Start(ref random), new int[process.Lines.Length], new Meter(budget, long.MaxValue));
        foreach (int clock in course.Model.Rounds.SelectMany(round => round.Clocks))
        {
            process.Lines[clock].Delay(2 * length);
            process.Reschedule(clock);
        }

        while (!meter.Tick() && process.Advance(length, ref random) is { } next
            && (next.Command < 0 || course.Arrive(process.State) == Arrival.Continue))
        {
            process.Settle(next, ref random);
            if (next.Clock >= 0)
            {
                rings[next.Clock]++;
            }
        }

        budget.ThrowIfSpent();
        process.Undo(mark);
        return rings;
    }
}
