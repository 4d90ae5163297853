using Zva.Chains;
using Zva.Shared;
using Zva.Statistics;

namespace Zva.Clocks.Steering;

/// <summary>A clock's age in bins, each of which is a phase with about the same mean stay and the same chance of being passed.</summary>
/// <param name="Starts">The age at which each bin starts. The last has no end.</param>
/// <param name="Passing">The rate from each into the next.</param>
/// <param name="Ringing">The rate at which the clock rings in each.</param>
internal sealed record Phases(double[] Starts, double[] Passing, double[] Ringing)
{
    private const int FixedBins = 16, MostHalvings = 14;

    /// <summary>A fixed time that is this many times the stay in a state is outlasted too seldom to matter.</summary>
    private const double LongestRace = 150;

    /// <summary>The hazard in one bin, and in all. A heavy tail matters far out, since the chance of k more failures grows as its power k.</summary>
    private const double HazardPerBin = 1.5, MostHazard = 45;

    public int Count => Starts.Length;

    /// <param name="clock">The clock.</param>
    /// <param name="shortest">The shortest time in which something else happens while it runs.</param>
    /// <param name="most">The most bins that a fixed time may take.</param>
    public static Phases Of(Clock clock, double shortest, int most)
    {
        var law = clock.Law;
        double[] starts = law.IsFixed ? Even(clock, shortest, most) : Growing(law, shortest);
        var (passing, ringing) = (new double[starts.Length], new double[starts.Length]);
        for (int bin = 0; bin < starts.Length - 1; bin++)
        {
            double width = starts[bin + 1] - starts[bin], hazard = law.Cumulative(starts[bin + 1]) - law.Cumulative(starts[bin]);
            (ringing[bin], passing[bin]) = (hazard / width, hazard > 0 ? hazard / width / Digits.Expm1(hazard) : 1 / width);
        }

        ringing[^1] = 1 / Math.Max(1e-6 * law.Mean, law.Inverse(law.Cumulative(starts[^1]) + 1) - starts[^1]);
        return new(starts, passing, ringing);
    }

    /// <summary>For a clock of the same age with another law: its rate in each bin, as a multiple of that in the twin.</summary>
    public double[] Pace(Distribution law) => [.. Starts.Select((start, bin) =>
    {
        double width = bin + 1 < Count ? Starts[bin + 1] - start : 1 / Ringing[bin];
        double hazard = double.MinNumber(law.Cumulative(start + width) - law.Cumulative(start), MostHazard);
        return Math.Max(hazard / width * law.Mean, bin + 1 < Count ? 0 : 1);
    })];

    public int Find(double age) => Sorted.Floor(Starts, age);

    /// <summary>
    /// Outlasting r stays takes about r² phases to get right. Otherwise what matters is the last moments, when it is too late for a repair.
    /// </summary>
    private static double[] Even(Clock clock, double shortest, int most)
    {
        double length = clock.Law.Mean, race = length / shortest;
        int count = clock.Kind == ClockKind.Every || race > LongestRace
            ? FixedBins : (int)Math.Clamp(race * race / 2, FixedBins, Math.Max(FixedBins, most));
        return [.. Enumerable.Range(0, count).Select(bin => length * bin / count),
            .. Halvings(length / count, shortest).Select(left => length - left)];
    }

    private static double[] Growing(Distribution law, double shortest)
    {
        double step = Math.Min(law.Mean, 2 * law.Inverse(1)) / 8, first = Math.Min(step, law.Inverse(HazardPerBin));
        List<double> starts = [0, .. Halvings(first, shortest).Reverse(), first];
        for (double age = first; law.Cumulative(age) is < MostHazard and var hazard;)
        {
            double next = Math.Min(age + Math.Max(step, age / 3), law.Inverse(hazard + HazardPerBin));
            if (!(next > age * (hazard > 3 ? 1.04 : 1 + 1e-9)))
            {
                break;
            }

            starts.Add(age = next);
        }

        return [.. starts];
    }

    private static IEnumerable<double> Halvings(double length, double shortest) =>
        Enumerable.Range(1, MostHalvings).Select(n => Math.ScaleB(length, -n)).TakeWhile(half => 4 * half > shortest);
}
