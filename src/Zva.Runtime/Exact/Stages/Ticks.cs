using MathNet.Numerics;
using MathNet.Numerics.Integration;
using Zva.Statistics;

namespace Zva.Exact.Stages;

/// <summary>The distribution of the number of ticks of a Poisson process within a stage, for uniformization.</summary>
/// <param name="Chances">The chance of each number.</param>
/// <param name="Lost">A bound on the chance that is left out.</param>
/// <param name="LostTime">A bound on the mean time that is left out.</param>
internal sealed record Ticks(double[] Chances, double Lost, double LostTime)
{
    /// <summary>Smaller chances than this are left out, and so is a random time beyond this hazard or this many ticks.</summary>
    private const double Least = 1e-200, MostHazard = 110, MostRandomTicks = 3000;

    /// <summary>The number of chances for a mean, at most.</summary>
    public static double Most(double mean) => mean + (32 * Math.Sqrt(mean)) + 160;

    public static Ticks Within(double length, double rate)
    {
        double[] chances = new double[(int)Most(length * rate)];
        return new(chances[..Add(chances, length * rate, 1)], chances.Length * Least, chances.Length * Least * length);
    }

    /// <summary>Gauss-Legendre quadrature over the cumulative hazard, in panels over which the time and the ticks change little.</summary>
    /// <param name="law">The length of the stage.</param>
    /// <param name="rate">The rate of the ticks.</param>
    /// <param name="order">The points in each panel.</param>
    public static Ticks Within(Distribution law, double rate, int order)
    {
        double last = Math.Min(MostHazard, law.Cumulative(MostRandomTicks / rate)), lostTime = 0;
        double[] chances = new double[(int)Most(MostRandomTicks + 1)];
        var (rule, count) = (new GaussLegendreRule(0, 1, order), 1);
        for (double from = 0, to; from < last; from = to)
        {
            double time = law.Inverse(from), step = (2 + (2 * Math.Sqrt(rate * time))) / rate;
            to = from == 0
                ? 1e-30 : Math.Min(Math.Min(3 * from, from + 2), law.Cumulative(Math.Min(time + step, time * (from > 0.01 ? 1.5 : 100))));
            to = law.Kinks.Where(kink => kink > from).Append(last).Append(Math.Max(to, from * (1 + 1e-6))).Min();
            for (int point = 0; point < order; point++)
            {
                double hazard = double.Lerp(from, to, rule.GetAbscissa(point));
                count = Math.Max(count, Add(chances, rate * law.Inverse(hazard), rule.GetWeight(point) * (to - from) * Math.Exp(-hazard)));
            }
        }

        for (double hazard = last; hazard < 600; hazard++)
        {
            lostTime += Math.Exp(-hazard) * law.Inverse(hazard + 1);
        }

        return new(chances[..count], Math.Exp(-last) + (chances.Length * Least), lostTime + (chances.Length * Least * law.Mean));
    }

    /// <summary>Adds a multiple of a Poisson distribution, outward from its mode, and returns the length that it reaches.</summary>
    private static int Add(double[] chances, double mean, double weight)
    {
        int mode = (int)mean, n = mode;
        double top = Math.Exp((mode > 0 ? mode * Math.Log(mean) : 0) - mean - SpecialFunctions.FactorialLn(mode));
        for (double chance = top * n / mean; n > 0 && chance >= Least; chance *= n / mean)
        {
            chances[--n] += weight * chance;
        }

        n = mode;
        for (double chance = top; chance >= Least && n < chances.Length; chance *= mean / n)
        {
            chances[n++] += weight * chance;
        }

        return n;
    }
}
