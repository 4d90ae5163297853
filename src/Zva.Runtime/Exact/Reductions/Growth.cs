using Zva.Algebra;

namespace Zva.Exact.Reductions;

/// <summary>How fast the chances of a chain's states change.</summary>
/// <remarks>
/// If each grows at a relative rate from the least to the most at one time, it does so at all later times, because the chain's evolution is
/// linear and keeps signs. The two rates meet as the chain mixes, so late steps can be long.
/// </remarks>
/// <param name="Least">The least relative rate of a chance that is not negligible, or 0 if that is less.</param>
/// <param name="Most">The greatest, or 0 if that is more.</param>
/// <param name="Stray">The rate at which the negligible chances gain from the others.</param>
/// <param name="Inflow">The rate at which each chance gains from those that are not negligible.</param>
internal readonly record struct Growth(double Least, double Most, double Stray, double[] Inflow)
{
    /// <summary>A chance below this may have lost digits.</summary>
    public const double Negligible = 1e-280;

    public static Growth Of(SparseChain chain, double[] chances)
    {
        double[] inflow = new double[chances.Length];
        for (int state = 0; state < chances.Length; state++)
        {
            for (int jump = chain.RowStart[state]; chances[state] >= Negligible && jump < chain.RowStart[state + 1]; jump++)
            {
                inflow[chain.Columns[jump]] += chances[state] * chain.Rates[jump];
            }
        }

        var (least, most, stray, slip) = (0.0, 0.0, 0.0, 4 * (chain.Jumps + 4) * Rounding.Unit);
        for (int state = 0; state < chances.Length; state++)
        {
            var (gain, loss) = (inflow[state] / chances[state], chain.ExitRate(state));
            (least, most, stray) = chances[state] < Negligible
                ? (least, most, stray + inflow[state])
                : (Math.Min(least, gain - loss - (slip * (gain + loss))), Math.Max(most, gain - loss + (slip * (gain + loss))), stray);
        }

        return new(least, most, stray, inflow);
    }
}
