using System.Runtime.CompilerServices;
using Zva.Chains;
using Zva.Statistics;

namespace Zva.Clocks.Simulation;

/// <summary>The clocks of one command during a run: the age of each, and the age at which it will ring.</summary>
internal sealed class ClockLine
{
    /// <summary>The chance that some unit rings is taken from a sample of this many.</summary>
    private const int MostUnitsWeighed = 6;

    /// <summary>The places of the pace, of the time at which the ages hold, of a schedule's rings so far, and of the first unit.</summary>
    private const int Count = 0, Running = 1, Speed = 2, Idle = 3, Since = 4, Rings = 5, Units = 6;

    private readonly Journal journal;
    private readonly Clock clock;
    private readonly int first;
    private double aged, existed;

    public ClockLine(Journal journal, Clock clock, int units)
    {
        (this.journal, this.clock) = (journal, clock);
        first = journal.Allocate(Units + (2 * units));
    }

    public Pace Pace
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(double.ConvertToIntegerNative<int>(this[Count]), double.ConvertToIntegerNative<int>(this[Running]), this[Speed], this[Idle]);
    }

    public bool IsEmpty => this[Count] == 0;

    private double this[int place]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => journal[first + place];
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => journal[first + place] = value;
    }

    /// <summary>A unit's age. That of a schedule is its period, less the time to its next ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Age(int unit, double time) => this[Units + (2 * unit)] + ((time - this[Since]) * this[unit < this[Running] ? Speed : Idle]);

    /// <summary>The unit that rings next, and when.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Unit, double Time) Next()
    {
        if (clock.Kind == ClockKind.Every)
        {
            return (0, clock.First + (this[Rings] * clock.Law.Mean));
        }

        var (pace, next, least) = (Pace, 0, double.PositiveInfinity);
        for (int unit = 0, moving = pace.Idle > 0 ? pace.Count : pace.Running; unit < moving; unit++)
        {
            double left = (this[Units + (2 * unit) + 1] - this[Units + (2 * unit)]) / pace.Of(unit);
            (next, least) = pace.Of(unit) > 0 && left < least ? (unit, left) : (next, least);
        }

        return (next, this[Since] + Math.Max(0, least));
    }

    /// <summary>Follows a jump, after which the line has a new pace.</summary>
    /// <param name="time">The time of the jump.</param>
    /// <param name="pace">The new pace.</param>
    /// <param name="rung">The unit that rang, or -1.</param>
    /// <param name="random">The run's random numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Follow(double time, Pace pace, int rung, ref RandomStream random)
    {
        var (count, serving, _, _) = CatchUp(time);
        for (int unit = rung; unit >= 0 || count > pace.Count; unit = -1)
        {
            unit = unit >= 0 ? unit : clock.Kind == ClockKind.Life ? (int)(random.NextUniform() * serving) : 0;
            MoveToEnd(unit, count--);
            serving -= unit < serving ? 1 : 0;
        }

        // Those that leave service become the latest spares.
        for (int left = clock.Kind == ClockKind.Life ? serving - pace.Running : 0; left > 0; left--)
        {
            MoveToEnd(pace.Running, count);
        }

        for (; count < pace.Count; count++)
        {
            (this[Units + (2 * count)], this[Units + (2 * count) + 1]) = (0, clock.Law.Draw(0, ref random));
        }

        (this[Count], this[Running], this[Speed], this[Idle]) = (pace.Count, pace.Running, pace.Speed, pace.Idle);
        if (clock.Kind == ClockKind.Every)
        {
            this[Rings] += rung >= 0 ? 1 : 0;
            this[Units] = clock.Law.Mean - (Next().Time - time);
        }
    }

    /// <summary>Draws anew when each unit will ring, given its age.</summary>
    public void Redraw(double time, ref RandomStream random)
    {
        for (int unit = 0, count = CatchUp(time).Count; unit < count; unit++)
        {
            this[Units + (2 * unit) + 1] = clock.Law.Draw(this[Units + (2 * unit)], ref random);
        }
    }

    /// <summary>Puts a schedule off, at the start of a run.</summary>
    public void Delay(double time)
    {
        this[Rings] += time / clock.Law.Mean;
        this[Units] -= time;
    }

    /// <summary>The ages that its units have gained, and the times for which they have existed. Branches would spoil both.</summary>
    public (double Aged, double Existed) Exposure(double time)
    {
        CatchUp(time);
        return (aged, existed);
    }

    /// <summary>Has a unit outlast some more hazard.</summary>
    public void Prolong(int unit, double time, double hazard, ref RandomStream random) =>
        this[Units + (2 * unit) + 1] = clock.Law.Inverse(clock.Law.Cumulative(Age(unit, time)) + hazard + random.NextExponential());

    /// <summary>
    /// An unbiased estimate of the hazard that the units pass between two times, and a unit and a time in proportion to it.
    /// </summary>
    /// <param name="from">The first time.</param>
    /// <param name="until">The second, before which no unit rings.</param>
    /// <param name="share">Uniform between 0 and 1: the share of the unit's hazard that has passed by the time.</param>
    /// <param name="random">The run's random numbers.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Hazard, int Unit, double Time) Weigh(double from, double until, double share, ref RandomStream random)
    {
        var (pace, law) = (Pace, clock.Law);
        int moving = pace.Idle > 0 ? pace.Count : pace.Running, sample = Math.Min(moving, MostUnitsWeighed), chosen = 0;
        double total = 0, offset = random.NextUniform(), start = 0, hazard = 0, passed = 0;
        (double, double) last = (-1, 0);
        for (int i = 0; i < sample; i++)
        {
            int unit = Math.Min(moving - 1, (int)((i + offset) * moving / sample));
            var ages = (From: Age(unit, from), Until: Age(unit, until));
            if (ages != last)
            {
                (last, start) = (ages, law.Cumulative(ages.From));

                // Rounding alone can take an age to the very end of a bounded law.
                hazard = Math.Clamp(double.MaxNumber(law.Cumulative(ages.Until) - start, 0), 0, 40);
            }

            total += hazard;
            (chosen, passed) = random.NextUniform() * total < hazard ? (unit, start + (share * hazard)) : (chosen, passed);
        }

        return total > 0
            ? (total * moving / sample, chosen, Math.Clamp(from + ((law.Inverse(passed) - Age(chosen, from)) / pace.Of(chosen)), from, until))
            : default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Pace CatchUp(double time)
    {
        var (pace, passed) = (Pace, time - this[Since]);
        for (int unit = 0, moving = pace.Idle > 0 ? pace.Count : pace.Running; unit < moving && passed > 0; unit++)
        {
            this[Units + (2 * unit)] += passed * pace.Of(unit);
        }

        (this[Since], aged, existed) = (time, aged + (passed * pace.Total), existed + (passed * pace.Count));
        return pace;
    }

    private void MoveToEnd(int unit, int count)
    {
        int last = Units + (2 * (count - 1));
        var moved = (this[Units + (2 * unit)], this[Units + (2 * unit) + 1]);
        for (int place = Units + (2 * unit); place < last; place++)
        {
            this[place] = this[place + 2];
        }

        (this[last], this[last + 1]) = moved;
    }
}
