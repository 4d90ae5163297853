using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks;

/// <summary>One long plain run, which shows the time scales that the text does not: how much of the time each life runs, and what is slow.</summary>
internal sealed class LongRun
{
    private const int Steps = 200_000;

    /// <summary>A variable that passes through more values than this may go round and round, which takes longer to average out.</summary>
    private const int FewValues = 3, Circling = 4;

    private readonly Clockwork model;
    private readonly Process process;
    private readonly (double Aged, double Existed)[] exposures;
    private readonly Dictionary<(int Class, bool IsAbove), (double Time, double Squares)> stays = [];
    private readonly HashSet<int> circling = [];
    private readonly HashSet<(int Class, int Value)> held = [];
    private readonly double time;

    /// <param name="job">The job.</param>
    /// <param name="course">Says what ends a run, after which it starts again.</param>
    /// <param name="classOf">The class of each variable. What alike ones show is pooled.</param>
    public LongRun(Job job, Course course, int[] classOf)
    {
        (model, process) = (course.Model, new(course.Model));
        var (random, meter) = (new RandomStream(job.Seed, job.NextPilotStream(), 0), new Meter(job.Budget, long.MaxValue));
        exposures = [];
        while (meter.Steps < Steps)
        {
            int mark = process.Start(ref random);
            var changes = new Dictionary<int, List<(double Time, int Value)>>();
            while (!meter.Tick() && meter.Steps < Steps && process.Advance(double.PositiveInfinity, ref random) is { } next
                && (next.Command < 0 || course.Arrive(process.State) == Arrival.Continue))
            {
                process.Settle(next, ref random);
                Array.ForEach(next.Command < 0 ? [] : model.Chain.Commands[next.Command].Writes, variable =>
                    (changes.TryGetValue(variable, out var list) ? list : changes[variable] = [(0, model.Chain.Initial[variable])])
                        .Add((process.Time, process.State[variable])));
            }

            job.Budget.ThrowIfSpent();
            changes.ToList().ForEach(each => AddStays(classOf[each.Key], each.Value));
            (exposures, time) = (Array.ConvertAll(process.Lines, line => line.Exposure(process.Time)), time + process.Time);
            meter.Charge(exposures.Length);
            process.Undo(mark);
        }
    }

    public double StepsPerTime => Steps / time;

    /// <summary>The longest time for which a variable remembers which side of its mean it is on. The shorter side decides that.</summary>
    public double Memory => stays.GroupBy(each => each.Key.Class, each => each.Value)
        .Select(sides => sides.Min(side => side.Squares / side.Time / 2) * (circling.Contains(sides.Key) ? Circling : 1)).DefaultIfEmpty().Max();

    /// <summary>The time that passes for each unit of age of some clocks. It is infinite if they never ran, and NaN if there were none.</summary>
    public double Stretch(IEnumerable<int> clocks) => clocks.Sum(clock => exposures[clock].Existed) / clocks.Sum(clock => exposures[clock].Aged);

    /// <summary>Whether some variable of a class had a value, so that how long that lasts is part of <see cref="Memory"/>.</summary>
    public bool Shows(int peers, int value) => held.Contains((peers, value));

    private void AddStays(int peers, List<(double Time, int Value)> changes)
    {
        var steps = changes.Zip(changes.Skip(1).Select(change => change.Time).Append(process.Time), (change, end) => (change.Value, Length: end - change.Time))
            .Where(step => step.Length > 0).ToList();
        int values = steps.DistinctBy(step => step.Value).Count();
        double mean = steps.Sum(step => step.Value * step.Length) / process.Time, length = 0;
        held.UnionWith(steps.Select(step => (peers, step.Value)));
        circling.UnionWith(values > FewValues ? [peers] : []);
        for (int i = 0; i < steps.Count && values > 1; i++)
        {
            length += steps[i].Length;
            if (steps[i].Value > mean is var isAbove && (i + 1 == steps.Count || isAbove != steps[i + 1].Value > mean))
            {
                var (total, squares) = stays.GetValueOrDefault((peers, isAbove));
                (stays[(peers, isAbove)], length) = ((total + length, squares + (length * length)), 0);
            }
        }
    }
}
