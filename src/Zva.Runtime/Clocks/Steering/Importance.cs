using System.Runtime.CompilerServices;
using Zva.Clocks.Simulation;
using Zva.Projection.Structure;

namespace Zva.Clocks.Steering;

/// <summary>
/// One run's reading of a guide: its level, the jumps that would raise it much, and when to look again. Any reading that depends only on
/// the past keeps the run unbiased, so a mode is read only when one of its commands fires, or its value has grown with time.
/// </summary>
internal sealed class Importance
{
    /// <summary>A jump is offered if it would raise the level by this share.</summary>
    private const double LeastGain = 0.5;

    private readonly Chains.Clockwork model;
    private readonly ClockGuide guide;
    private readonly Process process;
    private readonly Journal journal;
    private readonly KeyTracker tracker;
    private readonly double unit;
    private readonly WeightTree values, offers;
    private readonly Agenda looks;

    /// <summary>Where each mode keeps its cell, and then the offer of each of its commands.</summary>
    private readonly int[] firsts;

    /// <param name="model">The model.</param>
    /// <param name="guide">The guide.</param>
    /// <param name="process">The run, at its start.</param>
    /// <param name="unit">The value that is worth one more branch.</param>
    public Importance(Chains.Clockwork model, ClockGuide guide, Process process, double unit)
    {
        (this.model, this.guide, this.process, journal, this.unit, tracker) = (model, guide, process, process.Journal, unit, new(model.Chain));
        int count = guide.Views.Length;
        (values, offers, looks) = (new(journal, count), new(journal, count), new(journal, count));
        firsts = Array.ConvertAll(guide.Views, view => journal.Allocate(1 + view.Commands.Length));
        ReadAll();
    }

    /// <summary>How many branches should be where this one is, for each run that would get there. It is at least 1.</summary>
    public double Level => 1 + values.Total;

    /// <summary>The sum over the offered jumps of their rates, times how far they would raise the level.</summary>
    public double Offered => offers.Total;

    public double NextLook => looks.Earliest;

    /// <summary>The part of <see cref="Offered"/> that belongs to a command.</summary>
    public double OfferOf(int command)
    {
        double total = 0;
        foreach (var (mode, place) in guide.Followers[command])
        {
            total += journal[firsts[mode] + 1 + place];
        }

        return total;
    }

    /// <summary>A mode and a command, in proportion to the offers.</summary>
    public (int Mode, int Command) Pick(double first, double second)
    {
        int mode = offers.Pick(first), chosen = 0;
        int[] commands = guide.Views[mode].Commands;
        double position = second * offers[mode];
        for (int place = 0; place < commands.Length && position >= 0; place++)
        {
            double offer = journal[firsts[mode] + 1 + place];
            (chosen, position) = (offer > 0 ? place : chosen, position - offer);
        }

        return (mode, commands[chosen]);
    }

    /// <summary>Tells a mode's forecast the true rate at which a command's lives end now.</summary>
    public void Observe(int mode, int clock, double rate)
    {
        if (guide.Survey.LifeOf[clock] >= 0 && process.Lines[clock].Pace.Total is > 0 and var speed)
        {
            var (forecast, cell) = (guide.Forecasts[guide.Views[mode].Group], (int)journal[firsts[mode]]);
            forecast.Observe(cell, clock, rate / speed / forecast.Hazard(cell, clock, guide.Survey.Find(process.Time)));
        }
    }

    public void ReadAll()
    {
        for (int mode = 0; mode < firsts.Length; mode++)
        {
            Read(mode);
        }
    }

    /// <summary>Reads the mode that is due, and returns it.</summary>
    public int Look()
    {
        int mode = looks.Next();
        Read(mode);
        return mode;
    }

    /// <summary>Reads the modes that follow a command, and returns the work.</summary>
    public int Follow(int command)
    {
        int work = 0;
        foreach (var (mode, _) in guide.Followers[command])
        {
            Read(mode);
            work += guide.Views[mode].Commands.Length + 2;
        }

        return work / 6;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(int mode)
    {
        var (view, survey, now) = (guide.Views[mode], guide.Survey, process.Time);
        var forecast = guide.Forecasts[view.Group];
        tracker.Use(view.Aggregation);
        tracker.MoveTo(process.State);
        int cell = forecast.Map.Keys.Find(tracker.Key), slice = survey.Find(now);
        if (cell < 0)
        {
            // Beyond the border the value stays, and nothing is offered.
            (offers[mode], looks[mode]) = (0, double.PositiveInfinity);
            for (int place = 0; place < view.Commands.Length; place++)
            {
                journal[firsts[mode] + 1 + place] = 0;
            }

            return;
        }

        Span<int> bins = stackalloc int[View.MostTimers];
        Span<(double Age, double Speed)> oldest = stackalloc (double, double)[View.MostTimers];
        for (int timer = 0; timer < view.Timers.Length; timer++)
        {
            oldest[timer] = view.Oldest(timer, process);
            bins[timer] = oldest[timer].Age > 0 ? forecast.Of(timer).Phases.Find(oldest[timer].Age) : 0;
        }

        journal[firsts[mode]] = cell;
        values[mode] = forecast.Value(cell, slice, bins) / unit;
        int offered = Offer(mode, cell, slice, bins);
        double look = forecast.Twin.NextSlice(cell, slice) is >= 0 and var later ? survey.Starts[later] : double.PositiveInfinity;
        for (int timer = 0; timer < view.Timers.Length; timer++)
        {
            // The offer of a timer's own ring goes by the hazard in its bin.
            var (outlook, (age, speed)) = (forecast.Of(timer), oldest[timer]);
            int bin = speed == 0 ? -1 : ((offered >> timer) & 1) == 1 ? bins[timer] + 1 : outlook.NextBin(cell, slice, bins[timer]);
            if (bin > 0 && bin < outlook.Phases.Count)
            {
                look = Math.Min(look, (now + ((outlook.Phases.Starts[bin] - age) / speed)) * (1 + 1e-14));
            }
        }

        looks[mode] = look;
    }

    /// <summary>Sets the offers of a mode, and returns a bit for each timer that has one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Offer(int mode, int cell, int slice, Span<int> bins)
    {
        var (view, state) = (guide.Views[mode], process.State);
        var (forecast, value, total, timers) = (guide.Forecasts[view.Group], values[mode], 0.0, 0);
        for (int place = 0; place < view.Commands.Length; place++)
        {
            int command = view.Commands[place], clock = model.ClockOf[command], timer = view.TimerOf[place];
            double rate = clock < 0 ? process.Rate(command) : model.Clocks[clock].Law.IsFixed ? 0 : process.Lines[clock].Pace.Total, offer = 0;
            rate *= clock >= 0 && rate > 0 ? model.Chance(command, state) : 1;
            if (rate > 0 && forecast.Map.Keys.Find(tracker.Key + tracker.Change(command, state)) is >= 0 and var next)
            {
                int own = Math.Max(0, timer), bin = bins[own];
                bins[own] = timer < 0 ? bin : 0;
                double gain = (forecast.Value(next, slice, bins) / unit) - value;
                bins[own] = bin;
                if (gain * guide.Followers[command].Length > LeastGain * (1 + value))
                {
                    offer = gain * rate * (clock < 0 ? 1 : timer >= 0 ? forecast.Of(timer).Phases.Ringing[bin]
                        : guide.Survey.LifeOf[clock] >= 0 ? forecast.Hazard(cell, clock, slice) : 1 / model.Clocks[clock].Law.Mean);
                    timers |= timer >= 0 ? 1 << timer : 0;
                }
            }

            total += journal[firsts[mode] + 1 + place] = offer;
        }

        offers[mode] = total;
        return timers;
    }
}
