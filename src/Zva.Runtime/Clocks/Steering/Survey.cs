using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks.Steering;

/// <summary>A course's time in slices, and what a few plain runs show of them: the usual states, and the hazard of each law of life.</summary>
internal sealed class Survey
{
    private const int EvenSlices = 32, MostHalvings = 24, MostRuns = 64, MostSteps = 100_000, MostSlotsKept = 500_000;

    /// <summary>No slice counts as safer than this share of the mean, so that runs try it.</summary>
    private const double LeastShare = 1e-3;

    private readonly Course course;
    private readonly Dictionary<Distribution, int> lives = [];
    private readonly (double Hazard, double Exposure)[,] seen;
    private readonly double[,] hazards;

    /// <param name="job">The job.</param>
    /// <param name="course">The course.</param>
    /// <param name="shortest">The shortest time in which the twin leaves a state.</param>
    public Survey(Job job, Course course, double shortest)
    {
        this.course = course;
        LifeOf = Array.ConvertAll(course.Model.Clocks, clock => clock.Kind != ClockKind.Life || clock.Law.IsFixed ? -1
            : lives.TryAdd(clock.Law, lives.Count) ? lives.Count - 1 : lives[clock.Law]);

        // To be down at the very end, a run must fail within the last repair.
        double end = course.Horizon, width = end / EvenSlices;
        var last = Enumerable.Range(1, course.Pay == Pay.End ? MostHalvings : 0).Select(n => Math.ScaleB(width, -n));
        Starts = double.IsInfinity(end) ? [0]
            : [.. Enumerable.Range(0, EvenSlices).Select(slice => slice * width),
                .. last.TakeWhile(left => 16 * left > shortest).Select(left => end - left)];
        (seen, hazards) = (new (double, double)[lives.Count, Starts.Length], new double[lives.Count, Starts.Length]);
        if (double.IsFinite(end))
        {
            Walk(job);
        }

        foreach (var (law, life) in lives)
        {
            var all = Enumerable.Range(0, Starts.Length).Select(slice => seen[life, slice]).ToList();
            double mean = all.Sum(each => each.Hazard) / all.Sum(each => each.Exposure) is > 0 and var rate ? rate : 1 / law.Mean;
            foreach (var (slice, (hazard, exposure)) in all.Index())
            {
                hazards[life, slice] = exposure > 0 ? Math.Max(LeastShare * mean, hazard / exposure) : mean;
            }
        }
    }

    /// <summary>The time at which each slice starts.</summary>
    public double[] Starts { get; }

    /// <summary>For each clock, the number of its law if it is a random life, and otherwise -1.</summary>
    public int[] LifeOf { get; }

    /// <summary>States at the starts of the slices.</summary>
    public List<int[]> States { get; } = [];

    public double Width(int slice) => (slice + 1 < Starts.Length ? Starts[slice + 1] : course.Horizon) - Starts[slice];

    public int Find(double time) => Sorted.Floor(Starts, time);

    /// <summary>The mean rate at which a unit in service fails.</summary>
    public double Hazard(int life, int slice) => hazards[life, slice];

    private void Walk(Job job)
    {
        var (process, random, meter) =
            (new Process(course.Model), new RandomStream(job.Seed, job.NextPilotStream(), 0), new Meter(job.Budget, MostSteps));
        for (int run = 0; run < MostRuns && meter.Steps < MostSteps; run++)
        {
            int mark = process.Start(ref random);
            for (int slice = 0; slice < Starts.Length && Advance(process, Starts[slice], ref random, ref meter); slice++)
            {
                meter.Charge(Look(process, slice) / 16);
            }

            process.Undo(mark);
            job.Budget.ThrowIfSpent();
        }
    }

    /// <summary>Returns whether the run gets to a time.</summary>
    private bool Advance(Process process, double until, ref RandomStream random, ref Meter meter)
    {
        while (process.Advance(until, ref random) is { } next)
        {
            if (meter.Tick() || (next.Command >= 0 && course.Arrive(process.State) != Arrival.Continue))
            {
                return false;
            }

            process.Settle(next, ref random);
        }

        process.Time = until;
        return true;
    }

    /// <summary>Returns the number of units that it looked at.</summary>
    private int Look(Process process, int slice)
    {
        int units = 0;
        if ((long)States.Count * process.State.Length < MostSlotsKept)
        {
            States.Add([.. process.State]);
        }

        foreach (var (clock, line) in process.Lines.Index().Where(each => LifeOf[each.Index] >= 0))
        {
            // A span as long as the life would count a replaced unit as ageing on.
            var (law, pace) = (course.Model.Clocks[clock].Law, line.Pace);
            ref var sums = ref seen[LifeOf[clock], slice];
            for (int unit = 0; unit < pace.Count; unit += 1 + (pace.Count / 32), units++)
            {
                double age = line.Age(unit, process.Time), span = Math.Min(pace.Of(unit) * Width(slice), law.Inverse(1) / 16);
                sums = (sums.Hazard + double.MinNumber(1, law.Cumulative(age + span) - law.Cumulative(age)), sums.Exposure + span);
            }
        }

        return units;
    }
}
