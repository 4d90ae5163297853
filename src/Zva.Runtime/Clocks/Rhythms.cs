using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks;

/// <summary>
/// Finds variables that go round by times that are all but fixed, and so keep their starting phase for longer than runs last. Whether two of
/// them, or one and a schedule, are in step in the long run then turns on a slow drift, or on rare jumps that hold one up.
/// </summary>
internal sealed class Rhythms(Job job, Course course)
{
    /// <summary>A variable keeps its phase if its clocks ring this often in each of so many runs, and equally often to within one.</summary>
    private const int LeastRings = 4, Runs = 12;

    /// <summary>Without a warm-up, a run lasts this many of the longest time, within so many steps.</summary>
    private const int Rounds = 16, MostSteps = 50_000;

    private readonly Clockwork model = course.Model;

    /// <summary>For each nearly fixed clock but a schedule, the least shared variable that it moves, and otherwise -1.</summary>
    private readonly int[] moved = [.. course.Model.Clocks.Select((clock, number) =>
        clock.Kind == ClockKind.Every || !Settling.StaysInStep(clock.Law) ? -1
        : course.Model.Named(number).Writes.MinBy(variable => course.Model.Chain.Dependencies.Writers[variable].Length))];

    /// <summary>A repair keeps no time without a life.</summary>
    private List<int> Keepers => field ??=
        [.. Enumerable.Range(0, moved.Length).Where(clock => moved[clock] >= 0 && model.Clocks[clock].Kind != ClockKind.Repair)];

    /// <summary>A doubt about a window after a warm-up, which is a whole number of pairs of the schedules' period, if they have one.</summary>
    public IEnumerable<Warning> AfterWarmUp(double warmUp) =>
        Doubt(warmUp, long.MaxValue, (variable, beat) => model.Rounds.Count == 1 && beat.Repeats && !MayBeHeldUp(variable));

    /// <summary>A doubt about cycles. That they end shows that everything is in step, unless a rare jump changes that.</summary>
    public IEnumerable<Warning> OverCycles()
    {
        double longest = Keepers.Select(clock => model.Clocks[clock].Law.Mean).DefaultIfEmpty().Max();
        return Doubt(Rounds * longest, MostSteps, (variable, _) => !MayBeHeldUp(variable));
    }

    private IEnumerable<Warning> Doubt(double length, long steps, Func<int, Beat, bool> isLocked)
    {
        // A delay that a schedule starts takes its phase from that. A life only waits for it, and keeps its own.
        var lives = Keepers.Where(clock => model.Clocks[clock].Kind == ClockKind.Life).Select(clock => moved[clock]).ToHashSet();
        var scheduled = model.Rounds.SelectMany(round => round.Clocks).SelectMany(clock => model.Commands[clock])
            .SelectMany(command => model.Chain.Commands[command].Writes);
        var steady = Steady(Keepers.Select(clock => moved[clock]), length, steps, hasSchedules: false)
            .UnionBy(Steady(model.Rounds.Count > 0 ? lives.Except(scheduled) : [], length, steps, hasSchedules: true), each => each.Variable)
            .ToList();
        int count = model.Rounds.Count + steady.Sum(each => lives.Contains(each.Variable) ? model.Chain.Variables[each.Variable].High : 1);
        return steady.Where(each => count > 1 && !isLocked(each.Variable, each.Beat)).Take(1)
            .Select(each => Warnings.KeepsStep(model.Chain.Variables[each.Variable].Name));
    }

    private List<(int Variable, Beat Beat)> Steady(IEnumerable<int> variables, double length, long steps, bool hasSchedules)
    {
        if (variables.Distinct().ToList() is not [_, ..] candidates)
        {
            return [];
        }

        var (process, random) = (new Process(model), new RandomStream(job.Seed, job.NextPilotStream(), 0));
        var runs = new List<Beat[]>();
        while (runs.Count < Runs && candidates.Count > 0)
        {
            runs.Add(Run(process, length, new(job.Budget, steps), hasSchedules, ref random));
            candidates.RemoveAll(variable => runs.Min(run => run[variable].Rings) is var least
                && (least < LeastRings || runs.Exists(run => run[variable].Rings > least + 1)));
        }

        return candidates.ConvertAll(variable => (variable, runs[0][variable]));
    }

    private Beat[] Run(Process process, double length, Meter meter, bool hasSchedules, ref RandomStream random)
    {
        var (mark, beats) = (process.Start(ref random), new Beat[model.Chain.Variables.Length]);
        foreach (int clock in hasSchedules ? [] : model.Rounds.SelectMany(round => round.Clocks))
        {
            process.Lines[clock].Delay(2 * length);
            process.Reschedule(clock);
        }

        while (!meter.Tick() && process.Advance(length * (1 + Clockwork.Tie), ref random) is { } next
            && (next.Command < 0 || course.Arrive(process.State) == Arrival.Continue))
        {
            process.Settle(next, ref random);
            if (next.Clock >= 0 && moved[next.Clock] is >= 0 and var variable)
            {
                double share = process.Time / length;
                beats[variable] = new(beats[variable].Rings + 1, share <= 0.5 + Clockwork.Tie ? share : beats[variable].Middle, share);
            }
        }

        job.Budget.ThrowIfSpent();
        process.Undo(mark);
        return beats;
    }

    /// <summary>Whether a jump at a random time changes it, or what its clocks read.</summary>
    private bool MayBeHeldUp(int variable)
    {
        var chain = model.Chain;
        bool IsRandom(int command) => model.ClockOf[command] < 0 || !model.Clocks[model.ClockOf[command]].Law.IsFixed;
        int[] own = chain.Dependencies.Writers[variable];
        return own.Any(IsRandom) || own.SelectMany(command => chain.Commands[command].Reads.ToArray())
            .Any(slot => slot >= chain.Variables.Length || chain.Dependencies.Writers[slot].Any(IsRandom));
    }

    /// <summary>How often a variable's clocks rang, and the last times before the middle and the end, as shares of the run.</summary>
    private readonly record struct Beat(int Rings, double Middle, double End)
    {
        public bool Repeats => Math.Abs(End - Middle - 0.5) <= 10 * Clockwork.Tie;
    }
}
