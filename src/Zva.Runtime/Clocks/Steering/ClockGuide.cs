using Zva.Clocks.Simulation;
using Zva.Engine;
using Zva.Projection.Solving;
using Zva.Projection.Structure;

namespace Zva.Clocks.Steering;

/// <summary>The guess that splits the runs of a course: a view for each failure mode, and a forecast for each group of alike ones.</summary>
internal sealed class ClockGuide
{
    /// <summary>So few modes follow every jump of their pools.</summary>
    private const int FewModes = 8;

    /// <summary>A cell here has tens of phases in tens of slices, so a level of detail may have this many times fewer.</summary>
    private const int CellCost = 10, LeastCells = 600;

    /// <summary>The multiply-adds of solving, for each step that a level of detail allows.</summary>
    private const int WorkPerStep = 10;

    private readonly Job job;
    private readonly long work;

    private ClockGuide(Job job, Survey survey, View[] views, Forecast[] forecasts, int commands, long work)
    {
        (this.job, Survey, Views, Forecasts, this.work) = (job, survey, views, forecasts, work);
        var followers = views.SelectMany((view, mode) => view.Commands.Select((command, place) => (command, Seat: (mode, place))))
            .ToLookup(each => each.command, each => each.Seat);
        Followers = [.. Enumerable.Range(0, commands).Select(command => followers[command].ToArray())];
    }

    public Survey Survey { get; }

    public View[] Views { get; }

    public Forecast[] Forecasts { get; }

    /// <summary>For each command, the modes that follow it, and its place among their commands.</summary>
    public (int Mode, int Place)[][] Followers { get; }

    /// <summary>What one stay at rest is worth, for all the modes together.</summary>
    public double Worth => Views.CountBy(view => view.Group).Sum(group => group.Value * Forecasts[group.Key].Worth);

    /// <summary>The guide at one level of detail, or null if it is too large or finds no way to earn.</summary>
    public static ClockGuide? TryBuild(Job job, Course course, Survey survey, Expectation expectation, ModelStructure structure, Detail detail)
    {
        var (model, aggregator) = (course.Model, new Aggregator(expectation, structure, detail));
        var shapes = detail.Splits
            ? new Modes(expectation, structure.TimeScales, job.Budget).Of(expectation.Focus!, detail.SplitsCounts) : [expectation.Focus!];
        var views = Array.ConvertAll(shapes, shape =>
        {
            job.Budget.ThrowIfSpent();
            return new View(model, survey, shape, aggregator.Make(shape, shapes.Length), shapes.Length <= FewModes);
        });
        int[] twins = ModeGroups.Of(expectation, structure, shapes, Array.ConvertAll(views, view => view.Aggregation), detail, job);
        var laws = model.Clocks.Select(clock => (clock.Kind, clock.Law)).Distinct().Select((law, number) => (law, number)).ToDictionary();
        string Laws(View view) => string.Join(' ', view.Clocks.Select(clock => laws[(model.Clocks[clock].Kind, model.Clocks[clock].Law)]));
        var groups = views.Index().GroupBy(each => (twins[each.Index], Laws(each.Item)), each => each.Item).ToList();
        var most = (Math.Max(LeastCells, detail.MostCells / CellCost), Team.Portion(detail.MostWork, groups.Count));
        var forecasts = new Forecast[groups.Count];
        bool Map(int group, int thread)
        {
            groups[group].ToList().ForEach(view => view.Group = group);
            var map = CellMap.TryBuild(model, expectation, survey, groups[group].First(), most, job.Budget);
            forecasts[group] = map is null ? null! : new(course, survey, groups[group].First(), map);
            return map is not null;
        }

        var guide = new ClockGuide(job, survey, views, forecasts, model.Chain.Commands.Length, WorkPerStep * detail.MostSolving);
        return Team.All(job, groups.Count, Map) && guide.TrySolve(forecasts) && guide.Worth > 0 ? guide : null;
    }

    /// <summary>Whether another guide has the very same cells.</summary>
    public bool IsLike(ClockGuide other) => Views.Length == other.Views.Length
        && Forecasts.Select(forecast => forecast.Map.Rows.Count).SequenceEqual(other.Forecasts.Select(forecast => forecast.Map.Rows.Count));

    /// <summary>Corrects the rates of lives by what a pilot has observed. It is null if solving again fails, and false if nothing changed.</summary>
    public bool? Learn() =>
        Array.FindAll(Forecasts, forecast => forecast.Learn()) is not [_, ..] changed ? false : TrySolve(changed) ? true : null;

    private bool TrySolve(Forecast[] forecasts) =>
        Team.All(job, forecasts.Length, (group, _) => forecasts[group].TrySolve(Team.Portion(work, Forecasts.Length), job.Budget));
}
