using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.CompilerServices;
using Zva.Projection.Structure;

namespace Zva.Clocks.Steering;

/// <summary>What one failure mode sees of a model with clocks.</summary>
internal sealed class View
{
    /// <summary>The ages of at most so many kinds of clock steer a mode. The others count by their means.</summary>
    public const int MostTimers = 6;

    /// <param name="model">The model.</param>
    /// <param name="survey">Tells which clocks are lives.</param>
    /// <param name="shape">Where the mode holds.</param>
    /// <param name="aggregation">How it sees a state.</param>
    /// <param name="followsPool">Whether it follows every jump of its pool. Otherwise it looks at that when its own variables change.</param>
    public View(Clockwork model, Survey survey, Shape shape, Aggregation aggregation, bool followsPool)
    {
        (Shape, Aggregation) = (shape, aggregation);
        var variables = followsPool ? aggregation.Seen().Select(seen => seen.Variable) : aggregation.Variables;
        Commands = [.. variables.SelectMany(variable => model.Chain.Dependencies.Writers[variable]).Distinct()];
        Clocks = [.. Commands.Select(command => model.ClockOf[command]).Where(clock => clock >= 0).Distinct()];
        Timers = [.. Clocks.Where(clock => survey.LifeOf[clock] < 0).GroupBy(clock => (model.Clocks[clock].Kind, model.Clocks[clock].Law))
            .Take(MostTimers).Select(alike => alike.ToArray())];
        var timerOf = Timers.SelectMany((clocks, timer) => clocks.Select(clock => (clock, timer))).ToDictionary();
        TimerOf = Array.ConvertAll(Commands, command => timerOf.GetValueOrDefault(model.ClockOf[command], -1));
    }

    public Shape Shape { get; }

    public Aggregation Aggregation { get; }

    /// <summary>The commands that it follows.</summary>
    public int[] Commands { get; }

    /// <summary>Their clocks.</summary>
    public int[] Clocks { get; }

    /// <summary>Those that are not random lives, by their laws. The oldest clock of each such timer steers.</summary>
    public int[][] Timers { get; }

    /// <summary>The timer of each of the commands, or -1.</summary>
    public int[] TimerOf { get; }

    /// <summary>The number of the projection that it shares with alike modes.</summary>
    public int Group { get; set; }

    /// <summary>The age and the speed of a timer's oldest clock.</summary>
    public (double Age, double Speed) Oldest(int timer, Process process)
    {
        (double Age, double Speed) oldest = default;
        foreach (int clock in Timers[timer])
        {
            var line = process.Lines[clock];
            if (line.Pace is { Count: > 0 } pace && line.Age(0, process.Time) is var age && (age >= oldest.Age || oldest == default))
            {
                oldest = (age, pace.Of(0));
            }
        }

        return oldest;
    }
}
