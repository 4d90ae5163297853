using System.Runtime.CompilerServices;
using Zva.CompilerServices;

namespace Zva.Chains;

/// <summary>The clocks of one command as they stand in a state: see <see cref="Clock"/>.</summary>
internal readonly record struct Pace(int Count, int Running, double Speed, double Idle)
{
    public double Total => (Running * Speed) + ((Count - Running) * Idle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(int unit) => unit < Running ? Speed : Idle;
}

/// <summary>A model with clocks: its twin, and its clocks in the order of their declarations. Threads may share it.</summary>
internal sealed class Clockwork
{
    /// <summary>Times within this share of each other are the same instant.</summary>
    public const double Tie = 1e-12;

    public Clockwork(Chain chain)
    {
        (Chain, Compounds) = (chain, chain.Description.Compounds);
        Commands = [.. Enumerable.Range(0, chain.Commands.Length).Where(command => chain.Commands[command].Clock is not null)
            .GroupBy(command => chain.Commands[command].Clock!.Identity)
            .Select(outcomes => outcomes.ToArray())];
        Clocks = Array.ConvertAll(Commands, outcomes => chain.Commands[outcomes[0]].Clock!);
        Repaired = [.. Clocks.Select((clock, number) => clock.Kind == ClockKind.Repair ? Named(number).Writes[0] : -1)];
        ClockOf = [.. Enumerable.Repeat(-1, chain.Commands.Length)];
        foreach (var (clock, outcomes) in Commands.Index())
        {
            Array.ForEach(outcomes, command => ClockOf[command] = clock);
        }

        foreach (int clock in Enumerable.Range(0, Clocks.Length).Where(clock => Clocks[clock].Kind == ClockKind.Every)
            .OrderByDescending(clock => Clocks[clock].Law.Mean))
        {
            if (!Rounds.Exists(round => round.TryAdd(clock, Clocks[clock].Law.Mean)))
            {
                Rounds.Add(new(clock, Clocks[clock].Law.Mean));
            }
        }
    }

    public Chain Chain { get; }

    public Clock[] Clocks { get; }

    /// <summary>The commands that each clock may fire.</summary>
    public int[][] Commands { get; }

    /// <summary>The clock of each command, or -1 for an exponential one.</summary>
    public int[] ClockOf { get; }

    /// <summary>For each clock of a repair, the variable that counts the failed units, and otherwise -1.</summary>
    public int[] Repaired { get; }

    /// <summary>The common period of the schedules: 0 if there are none, and NaN if they have none.</summary>
    public double Period => Rounds.Count switch { 0 => 0, 1 => Rounds[0].Period, _ => double.NaN };

    /// <summary>The schedules, in groups that keep in step.</summary>
    public List<Round> Rounds { get; } = [];

    public Compounds? Compounds { get; }

    /// <summary>The rate of an exponential command.</summary>
    public double Rate(int command, int[] state) => Compounds?.TrueRate(command, state) ?? Chain.Rate(command, state);

    /// <summary>The first command of a clock, which names it.</summary>
    public Command Named(int clock) => Chain.Commands[Commands[clock][0]];

    /// <exception cref="ModelException">A speed is negative or not finite.</exception>
    public Pace PaceOf(int clock, int[] state)
    {
        var (trees, values) = (Clocks[clock], TreeEvaluator.In(state, hasDerived: state.Length > Chain.Variables.Length));
        if ((int)values.Of(trees.Count) is not (> 0 and var count))
        {
            return default;
        }

        int running = (int)values.Of(trees.Running);
        double speed = running > 0 ? values.Of(trees.Speed) : 0, idle = running < count ? values.Of(trees.Idle) : 0;
        return idle is >= 0 and <= double.MaxValue
            ? new(count, running, speed, idle) : throw Errors.BadRate(Named(clock), idle, Chain.Describe(state));
    }

    /// <summary>The probability that a command fires when its clock rings. It is 0 for one that would change nothing.</summary>
    public double Chance(int command, int[] state) => Compounds is not null ? Compounds.Chance(command, state)
        : Clocks[ClockOf[command]] is { Kind: ClockKind.After or ClockKind.Every } clock
        ? Chain.Rate(command, state) * clock.Law.Mean is var chance && Math.Abs(chance - 1) < 4e-16 ? 1 : chance
        : 1;

    /// <summary>The probability that a clock's ring changes nothing.</summary>
    public double Unchanged(int clock, int[] state) =>
        1 - Commands[clock].Sum(command => Chance(command, state)) is var rest && rest > 1e-15 ? rest : 0;
}
