using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Zva.Budgets;
using Zva.Engine;
using Zva.Projection.Sampling;
using Zva.Projection.Structure;
using Zva.Statistics;
using static Zva.Projection.Structure.FormReader;

namespace Zva.Projection.Auditing;

/// <summary>Leads a run along its detours, and notes the branches that it passes after the last.</summary>
/// <remarks>
/// A branch holds the jumps of one of the <see cref="JumpKinds"/> that also agree in the level of the guess, and in how they change it. It
/// stands for the paths that make such a jump for the first time, so none is offered once the run itself has made one.
/// </remarks>
internal sealed class Scout(Job job, GuidedSampler sampler, VariableClasses classes, double negligible) : Supervisor
{
    /// <summary>The first so many jumps at a level of the guess are all looked at. Of a long stay, ever fewer are.</summary>
    private const int JumpsLookedAt = 4;

    /// <summary>Roulette trusts the guess, so it ends no run within this many jumps of a detour.</summary>
    private const int JumpsSpared = 3;

    /// <summary>The factors by which levels of the guess, and changes of it, must differ to count as different.</summary>
    private const double LevelSpread = 100;
    private const double ChangeSpread = 16;

    /// <summary>A last stay needs no forced jump if other runs end it this often.</summary>
    private const double LikelyJump = 0.5;

    /// <summary>A run earns only its own mode's share, so each group of modes is searched by itself, up to this many.</summary>
    private const int GroupsApart = 8;

    /// <summary>Commands that are sorted in about the time of one jump.</summary>
    private const int CommandsPerStep = 8;

    private readonly JumpKinds kinds = new(sampler.Expectation, classes);
    private readonly int stream = job.NextPilotStream();
    private readonly Dictionary<long, int> jumpsAtLevel = [];
    private readonly Dictionary<ulong, (double Rate, int Command)> sorted = [];
    private readonly HashSet<ulong> taken = [];
    private RandomStream choices = new(job.Seed, job.NextPilotStream(), 0);
    private Detour[] route = [];
    private (Branch? Branch, double MostChance) source;
    private int next;
    private int lastCommand;
    private long jumps;
    private double modeChance;
    private ulong group;

    /// <summary>The branches passed since this was last cleared.</summary>
    public Dictionary<BranchName, Branch> Passed { get; } = [];

    /// <summary>The sampler's chance of the paths that the run stands for, so far.</summary>
    public double Chance { get; private set; }

    /// <summary>What the guess expected the rest of the run to earn, at its last jump.</summary>
    public double Left { get; private set; }

    private bool IsReplaying => next < route.Length;

    /// <summary>Prepares for a run, and returns its first random numbers.</summary>
    /// <param name="detour">The run's last detour.</param>
    /// <param name="branch">The branch that this belongs to, if any.</param>
    /// <param name="chance">The sampler's chance of the paths that the detour stands for.</param>
    public RandomStream Prepare(Detour detour, Branch? branch, double chance)
    {
        (route, source, Chance, next, jumps) = (detour.Route(), (branch, branch is null ? 1 : chance), chance, 1, 0);
        jumpsAtLevel.Clear();
        taken.Clear();
        kinds.Restart();
        return new(job.Seed, stream, route[0].Block);
    }

    public override int Start(int mode)
    {
        mode = route[0].Choice == Detour.Any ? mode : route[0].Choice;
        (modeChance, group) = (sampler.Strata.Chances[mode], (ulong)(sampler.Strata.Modes[mode].Group % GroupsApart));
        return mode;
    }

    public override double Wait(ref RandomStream random)
    {
        if (!IsReplaying || route[next] is not { Choice: Detour.Any } detour || detour.Jump != jumps)
        {
            return random.NextExponential();
        }

        (random, next) = (new(job.Seed, stream, detour.Block), next + 1);
        return Exponential.Hazard(random.NextUniform() * detour.Odds);
    }

    public override void End(double hazard, double weight, double value, bool hasEarned)
    {
        double odds = Exponential.Probability(hazard), worth = Chance * odds * (sampler.Guide.IsPlain ? 1 : weight * value / modeChance);
        if (!IsReplaying && odds < LikelyJump && worth is > 0 and < double.PositiveInfinity)
        {
            ulong cause = hasEarned ? ulong.MaxValue : ulong.MaxValue - 1;
            var name = new BranchName(cause, cause, JumpKinds.Bin(odds, LevelSpread));
            Offer(name, new(route[^1], jumps, Detour.Any, odds), Chance * odds, worth, Chance * odds * weight / modeChance);
        }
    }

    public override bool Spares(double survival)
    {
        bool spares = jumps - route[next - 1].Jump <= JumpsSpared;
        Chance *= spares && !IsReplaying ? survival : 1;
        return spares;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override int Jump(in Junction junction, int command, ref RandomStream random, ref Meter meter)
    {
        if (jumps > 0)
        {
            kinds.Follow(lastCommand, junction.State);
        }

        if (!IsReplaying)
        {
            long level = JumpKinds.Bin(junction.Value, LevelSpread);
            double share = (double)JumpsLookedAt / ++CollectionsMarshal.GetValueRefOrAddDefault(jumpsAtLevel, level, out _);
            if (choices.NextUniform() < share)
            {
                meter.Charge(LookAround(junction, level, Chance / Math.Min(1, share)));
            }

            meter.Charge(1);
            taken.Add(Hash(kinds.Of(command, junction.Rates[command]), (ulong)level));
        }
        else if (route[next].Jump == jumps)
        {
            (command, random) = (route[next].Choice, new(job.Seed, stream, route[next].Block));
            next++;
        }

        (jumps, Left) = (jumps + 1, junction.Weight * junction.Value / sampler.Expectation.Scale / modeChance);
        return lastCommand = command;
    }

    /// <summary>Offers one detour for each kind of enabled command, and returns the work done.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LookAround(in Junction junction, long level, double chance)
    {
        int work = sampler.Expectation.Chain.Commands.Length / CommandsPerStep;
        foreach (var move in junction.Moves)
        {
            double factor = junction.Tilt.Factor(move), value = junction.Tilt.Values[move.Target + junction.Tilt.Slice];
            ulong change = move.Change == 0 ? 0 : (ulong)JumpKinds.Bin(value / junction.Value, ChangeSpread) + 1;
            Sort(move, junction.Rates);
            foreach (var (kind, (rate, command)) in sorted)
            {
                double odds = rate * factor / junction.Tilt.Total;
                double probability = chance * odds * junction.Weight / factor / modeChance;
                double worth = probability * (sampler.Guide.IsPlain ? 1 : Math.Max(value, junction.Value));
                if (probability * sampler.MostEarned > negligible && worth is > 0 and < double.PositiveInfinity
                    && !taken.Contains(Hash(kind, (ulong)level)))
                {
                    var name = new BranchName(JumpKinds.Cause(kind), Hash(kind, change), level);
                    Offer(name, new(route[^1], jumps, command, odds), chance * odds, worth, probability);
                }
            }

            work += 2 * sorted.Count;
        }

        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(BranchName name, Detour detour, double chance, double worth, double probability)
    {
        name = name with { Cause = name.Cause + Hash(group, 0), Kind = name.Kind + group };
        ref var branch = ref CollectionsMarshal.GetValueRefOrAddDefault(Passed, name, out _);
        branch ??= new(name, source.Branch, source.MostChance);
        branch.Probability += probability;
        branch.Offer(detour, chance, worth, ref choices);
    }

    /// <summary>Sorts a move's commands by kind, with the total rate of each kind and one command drawn from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(Move move, double[] rates)
    {
        sorted.Clear();
        foreach (int command in move.Commands)
        {
            ref var kind = ref CollectionsMarshal.GetValueRefOrAddDefault(sorted, kinds.Of(command, rates[command]), out _);
            kind.Rate += rates[command];
            kind.Command = choices.NextUniform() * kind.Rate <= rates[command] ? command : kind.Command;
        }
    }
}
