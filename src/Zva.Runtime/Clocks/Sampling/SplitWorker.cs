using System.Runtime.CompilerServices;
using Zva.Budgets;
using Zva.Chains;
using Zva.Clocks.Simulation;
using Zva.Clocks.Steering;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Clocks.Sampling;

/// <summary>The state that a run reached, in which nothing more happens and it earns for ever.</summary>
internal sealed class EndlessException(string state) : Exception(state);

/// <summary>Makes the runs of a <see cref="SplitSampler"/>. Branches are followed depth first, and then taken back.</summary>
internal sealed partial class SplitWorker : SerialWorker
{
    /// <summary>The most branches that start at one point. Fewer than are due weigh more.</summary>
    private const int MostAtOnce = 256;

    /// <summary>Branches within this many others split no more than one for one, and past twice as many not at all.</summary>
    private const int MostDepth = 400;

    /// <summary>No guide follows a tail further than this.</summary>
    private const double MostHazard = 50;

    /// <summary>The clocks of at most so many modes are drawn anew for a branch.</summary>
    private const int MostModesRedrawn = 8;

    private readonly SplitSampler sampler;
    private readonly Course course;
    private readonly Clockwork model;
    private readonly Process process;
    private readonly Importance? importance;
    private readonly int[] after;

    /// <summary>The repairs and delays that can take a fair part of the warm-up.</summary>
    private readonly int[] tails;
    private RandomStream random;
    private Meter meter;
    private double earned, early, old;
    private long crowdedAt;
    private bool isCutShort;

    public SplitWorker(SplitSampler sampler)
    {
        (this.sampler, course, model) = (sampler, sampler.Course, sampler.Course.Model);
        (process, after) = (new(model), new int[model.Chain.SlotCount]);
        tails = [.. Enumerable.Range(0, course.WarmUp > 0 ? model.Clocks.Length : 0).Where(clock =>
            model.Clocks[clock] is { Kind: ClockKind.Repair or ClockKind.After, Law: var law }
                && law.Cumulative(course.WarmUp / 4) < MostHazard)];
        importance = sampler.Guide is { } guide ? new(model, guide, process, sampler.Unit) : null;
    }

    /// <summary>Whether it tells the guide the hazards that it meets. Only one worker at a time may.</summary>
    public bool Teaches { get; set; }

    private double Level => importance?.Level ?? 1;

    protected override double RunOnce(ref RandomStream random, ref Meter meter)
    {
        (this.random, this.meter, earned, early, old, isCutShort, crowdedAt) = (random, meter, 0, 0, 0, false, meter.Steps + sampler.Crowded);
        int mark = process.Start(ref this.random);
        if (course.WarmUp > 0 && model.Rounds.Count > 1)
        {
            process.Scatter(ref this.random);
            importance?.ReadAll();
        }

        // A schedule that is due soon raises the level from the start, and the run must stand for that many branches.
        var trunk = Born(0, 1, 0);
        Split(ref trunk, 1, 1, [], isWhole: true);
        Follow(trunk);
        process.Undo(mark);
        (random, meter) = (this.random, this.meter);
        if (course.WarmUp > 0 && !isCutShort)
        {
            sampler.Note(earned, early, old);
        }

        return isCutShort ? double.NaN : earned;
    }

    private Branch Born(double threshold, double weight, int depth) => new(threshold, weight, depth)
    {
        Most = meter.Steps > crowdedAt || depth > MostDepth ? 1 : MostAtOnce,
        ToOffer = random.NextUniform(),
        ToSplit = random.NextUniform(),
    };

    /// <summary>Follows a branch to its end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Follow(Branch branch)
    {
        double amount = course.Pay is Pay.Rate or Pay.Exit ? course.Amount(process.State) : 0;
        double period = course.Return == Return.Renewal ? model.Period : 0;
        double end = period > 0 ? period * Math.Max(1, Math.Ceiling(process.Time / period * (1 - Clockwork.Tie))) : course.Horizon;
        while (!(isCutShort |= meter.Tick(model.Chain.StepsPerJump)))
        {
            double now = process.Time, level = Level, jump = NextJump(), look = importance?.NextLook ?? double.PositiveInfinity;
            double due = process.Due <= end * (1 + Clockwork.Tie) ? Math.Max(now, Math.Min(process.Due, end)) : double.PositiveInfinity;
            double until = Math.Min(Math.Min(jump, due), Math.Max(now, Math.Min(look, end)));
            if (double.IsInfinity(until))
            {
                _ = amount > 0 ? throw new EndlessException(model.Chain.Describe(process.State)) : 0;
                return;
            }

            if (course.Pay == Pay.Rate && amount > 0)
            {
                double rate = amount * branch.Weight / level, start = course.WarmUp;
                Collect(rate * (start > 0 ? Course.Weight(start, now, until) : until - now), start > 0
                    ? rate * Course.Weight(start / 2, now, until) : 0);
            }

            if (importance?.Offered > 0)
            {
                TryOffers(ref branch, until, level);
            }

            if (Audit is not null && until > now)
            {
                Force(branch, until, level);
            }

            process.Time = until;
            if (until == due || until == jump)
            {
                var next = until == due ? process.PickRing(ref random) : process.PickJump(ref random);
                if (!Take(ref branch, next, level, ref amount) || (period == 0 && course.Return == Return.Renewal && process.IsRenewed))
                {
                    return;
                }
            }
            else if (until < end)
            {
                int mode = importance!.Look();
                if (Level <= branch.Threshold)
                {
                    return;
                }

                Split(ref branch, 1, level, [(mode, 0)], isWhole: true);
            }
            else if (period == 0 || process.IsRenewed)
            {
                earned += course.Pay == Pay.End ? Earn(process.State, course.Amount(process.State) * branch.Weight / level) : 0;
                return;
            }
            else
            {
                end = period * Math.Round((end / period) + 1);
            }
        }
    }

    /// <summary>Without a horizon, a stay during which no clock runs matters only by its mean.</summary>
    private double NextJump() => double.IsInfinity(process.Due) && double.IsInfinity(course.Horizon)
        ? process.Time + (1 / process.TotalRate)
        : process.DrawJump(ref random);

    /// <summary>Makes the branches of the offered jumps that may come before a time, at evenly spread points.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryOffers(ref Branch branch, double until, double level)
    {
        double now = process.Time, offered = importance!.Offered, tries = Math.Min(offered / level * (until - now), 4 * branch.Most);
        for (; branch.ToOffer < tries && !isCutShort; branch.ToOffer++)
        {
            var (mode, command) = importance.Pick(random.NextUniform(), random.NextUniform());
            var (hazard, next, time) = Weigh(command, until, branch.ToOffer / tries);
            if (Teaches && next.Clock >= 0)
            {
                importance.Observe(mode, next.Clock, hazard / (until - now));
            }

            Try(ref branch, next, time, hazard / tries * (offered / importance.OfferOf(command)), level);
        }

        branch.ToOffer -= tries;
    }

    /// <summary>The expected number of times that a command fires before a time, and one such firing.</summary>
    private (double Hazard, Happening Next, double Time) Weigh(int command, double until, double share)
    {
        if (model.ClockOf[command] is not (>= 0 and var clock))
        {
            return (process.Rate(command) * (until - process.Time), new(command), double.Lerp(process.Time, until, share));
        }

        var (hazard, unit, time) = process.Lines[clock].Weigh(process.Time, until, share, ref random);
        return (hazard > 0 ? hazard * model.Chance(command, process.State) : 0, new(command, clock, unit), time);
    }

    /// <summary>Makes the new branches that a jump would, times its chance, and takes the jump back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(ref Branch branch, Happening next, double time, double chance, double level)
    {
        isCutShort |= meter.Tick(model.Chain.StepsPerJump);
        if (chance > 0)
        {
            int mark = process.Mark();
            process.Time = time;
            if (Arrive(next, chance * branch.Weight / level))
            {
                Split(ref branch, chance, level, Followers(next), isWhole: false);
            }

            process.Undo(mark);
        }
    }

    /// <summary>Takes the jump that really comes next, and returns whether the branch goes on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Take(ref Branch branch, Happening next, double level, ref double amount)
    {
        // What is tried has had its new branches, and its hits. A rare outcome is tried whenever its clock rings.
        bool isTried = next.Command >= 0 && importance?.OfferOf(next.Command) > 0;
        foreach (int command in importance is not null && next.Clock >= 0 ? model.Commands[next.Clock] : [])
        {
            if (model.Chance(command, process.State) is > 0 and < 0.5 and var chance && importance!.OfferOf(command) == 0)
            {
                Try(ref branch, next with { Command = command }, process.Time, chance, level);
                isTried |= command == next.Command;
            }
        }

        if (course.Pay == Pay.Exit && amount > 0 && next.Command >= 0)
        {
            model.Chain.Fire(next.Command, process.State, after);
            Collect(course.Amount(after) == 0 ? branch.Weight / level : 0);
        }

        if (!Arrive(next, isTried ? 0 : branch.Weight / level))
        {
            return false;
        }

        amount = course.Pay is Pay.Rate or Pay.Exit && next.Command >= 0 ? course.Amount(process.State) : amount;
        if (!isTried && importance is not null && !(course.Return == Return.Renewal && model.Period == 0 && process.IsRenewed))
        {
            Split(ref branch, 1, level, Followers(next), isWhole: true);
        }

        return Level > branch.Threshold;
    }

    /// <summary>Applies a jump, and returns whether the run goes on. A hit earns a worth.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Arrive(Happening next, double worth)
    {
        process.Jump(next);
        if (next.Command >= 0 && course.Arrive(process.State) is not Arrival.Continue and var arrival)
        {
            Collect(arrival == Arrival.Hit && course.Pay == Pay.Hit ? worth : 0);
            return false;
        }

        process.Settle(next, ref random);
        meter.Charge(importance?.Follow(Named(next)) ?? 0);
        return true;
    }

    private int Named(Happening next) => next.Command >= 0 ? next.Command : model.Commands[next.Clock][0];

    private (int Mode, int Place)[] Followers(Happening next) => sampler.Guide!.Followers[Named(next)];

    private void Collect(double worth) => Collect(
        course.WarmUp > 0 ? worth * Course.Weight(course.WarmUp, process.Time) : worth,
        course.WarmUp > 0 ? worth * Course.Weight(course.WarmUp / 2, process.Time) : 0);

    private void Collect(double worth, double worthIfEarly)
    {
        early += worthIfEarly;
        if (worth > 0)
        {
            earned += Earn(process.State, worth);
            old += tails.Length > 0 && Array.Exists(tails, IsOld) ? worth : 0;
        }
    }

    private bool IsOld(int clock) => !process.Lines[clock].IsEmpty && process.Lines[clock].Age(0, process.Time) > course.WarmUp / 4;

    /// <summary>Follows the new branches for a rise of the level, which came about with some chance.</summary>
    /// <param name="parent">The branch that makes them.</param>
    /// <param name="chance">That chance.</param>
    /// <param name="low">The level before.</param>
    /// <param name="modes">The modes whose clocks each new branch draws anew.</param>
    /// <param name="isWhole">Whether that goes for lives too, which is not worth its cost after an offered jump.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Split(ref Branch parent, double chance, double low, ReadOnlySpan<(int Mode, int Place)> modes, bool isWhole)
    {
        double high = Level, due = chance * ((high / low) - 1), made = Math.Min(due, parent.Most);
        if (!(due > 0) || (!isWhole && course.Return == Return.Renewal && model.Period == 0 && process.IsRenewed))
        {
            return;
        }

        isCutShort |= parent.Depth > 2 * MostDepth;
        for (; parent.ToSplit < made && !isCutShort; parent.ToSplit++)
        {
            int mark = process.Mark();
            foreach (var (mode, _) in modes[..Math.Min(modes.Length, MostModesRedrawn)])
            {
                foreach (int clock in sampler.Guide!.Views[mode].Clocks)
                {
                    if (isWhole || model.Clocks[clock].Kind != ClockKind.Life)
                    {
                        process.Redraw(clock, ref random);
                    }
                }
            }

            Follow(Born(double.Lerp(low, high, random.NextUniform()), parent.Weight * due / made, parent.Depth + 1));
            process.Undo(mark);
        }

        parent.ToSplit -= made;
    }

    /// <param name="Threshold">The level at or below which it ends.</param>
    /// <param name="Weight">The number of branches that it stands for, which is usually 1.</param>
    /// <param name="Depth">The number of its ancestors.</param>
    private record struct Branch(double Threshold, double Weight, int Depth)
    {
        /// <summary>The most branches that it starts at one point.</summary>
        public int Most { get; init; }

        /// <summary>How far off its next try of an offer is, and its next new branch. Whole steps from a uniform start lessen the noise.</summary>
        public double ToOffer { get; set; }

        public double ToSplit { get; set; }
    }
}
