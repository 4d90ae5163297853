namespace Zva.Chains;

/// <summary>Schedules that soon come round together, from the one with the longest period on.</summary>
internal sealed class Round(int first, double longest)
{
    /// <summary>The most of the longest period that the common one may be.</summary>
    private const int MostPeriods = 120;

    /// <summary>Two rounds have met in every phase, near enough, once they have met in this many.</summary>
    private const int Phases = 100;

    private int periods = 1;

    public List<int> Clocks { get; } = [first];

    public double Period => periods * longest;

    public bool TryAdd(int clock, double period)
    {
        for (int n = periods; n <= MostPeriods; n += periods)
        {
            if (Math.Abs(Math.IEEERemainder(n * longest, period)) <= Clockwork.Tie * n * longest / 4)
            {
                periods = n;
                Clocks.Add(clock);
                return true;
            }
        }

        return false;
    }

    /// <summary>The time that this takes, from the continued fraction of the ratio of the periods. Close ones drift apart slowly.</summary>
    public double Beat(Round other)
    {
        var (rest, before, denominator) = (Period / other.Period % 1, 0.0, 1.0);
        while (denominator < Phases && rest > Clockwork.Tie)
        {
            (rest, before, denominator) = (1 / rest % 1, denominator, (Math.Floor(1 / rest) * denominator) + before);
        }

        return denominator * Period;
    }
}
