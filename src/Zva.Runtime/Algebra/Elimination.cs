using System.Runtime.CompilerServices;
using Zva.Budgets;

namespace Zva.Algebra;

/// <summary>
/// Solves a <see cref="SparseChain"/> by eliminating one state after another. Each pivot is the sum of the rates that are left, never a
/// difference (Grassmann, Taksar and Heyman, 1985), so every value keeps its relative accuracy however stiff the chain is.
/// It is immutable, so threads may share it.
/// </summary>
internal sealed class Elimination
{
    private readonly SparseChain chain;
    private readonly FillPattern pattern;
    private readonly double[] earlierRates;
    private readonly double[] probabilities;
    private readonly double[] pivots;

    private Elimination(SparseChain chain, FillPattern pattern, double shift, Budget? budget)
    {
        (this.chain, this.pattern) = (chain, pattern);
        earlierRates = new double[pattern.Earlier.Length];
        probabilities = new double[pattern.Later.Length];
        pivots = new double[chain.Count];
        Factor(shift, budget);
    }

    /// <summary>The multiply-adds of one factorisation.</summary>
    public long Work => pattern.Work;

    /// <summary>The numbers that are stored, and the multiply-adds of one <see cref="Solve"/>.</summary>
    public long Entries => (long)earlierRates.Length + probabilities.Length + pivots.Length;

    /// <summary>
    /// Bounds the relative rounding error of <see cref="Solve"/>, barring underflow. A value is a ratio of sums of products that take one
    /// factor from each row (the matrix-tree theorem), so a change of a few units to one row moves it by at most twice as many.
    /// </summary>
    public double RelativeError => 16 * Rounding.Unit * (Entries + chain.Jumps);

    /// <summary>The factors, or null if they take more multiply-adds than the limit, or too much memory.</summary>
    public static Elimination? TryFactor(SparseChain chain, double shift, long workLimit, Budget budget)
    {
        var search = new PivotSearch(chain, workLimit - chain.Jumps, budget);
        return chain.Jumps <= workLimit && search.TryRun() ? new(chain, new(chain, search), shift, budget) : null;
    }

    /// <summary>New factors for another shift, in the same order. These stay valid.</summary>
    public Elimination Refactor(double shift) => new(chain, pattern, shift, null);

    /// <summary>The states eliminated later that a state jumps to, once the loops through earlier ones are removed.</summary>
    public ReadOnlySpan<int> OnwardStates(int state) => pattern.OnwardStates.AsSpan(OnwardRange(state));

    /// <summary>The probabilities of <see cref="OnwardStates"/>. What they lack of 1 leaks, or stays in a closed class.</summary>
    public ReadOnlySpan<double> OnwardProbabilities(int state) => probabilities.AsSpan(OnwardRange(state));

    /// <summary>What each state earns before it jumps onward, so that x_i = earned_i + Σ_j onward_ij x_j. The spans may be the same.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(ReadOnlySpan<double> b, Span<double> earned)
    {
        int[] order = pattern.Order, start = pattern.EarlierStart, earlier = pattern.Earlier;
        double[] rates = earlierRates;
        for (int row = 0; row < order.Length; row++)
        {
            double sum = b[order[row]];
            for (int entry = start[row], end = start[row + 1]; entry < end; entry++)
            {
                sum += rates[entry] * earned[order[earlier[entry]]];
            }

            earned[order[row]] = sum == 0 ? 0 : NeverNaN(sum / pivots[row]);
        }
    }

    /// <summary>
    /// The least solution. It is infinite where the chain can end up in a closed class that has a positive b, and 0 where no positive
    /// b can be reached. The spans may be the same.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(ReadOnlySpan<double> b, Span<double> x)
    {
        Gather(b, x);
        int[] order = pattern.Order, start = pattern.LaterStart, onward = pattern.OnwardStates;
        double[] chances = probabilities;
        for (int row = order.Length - 1; row >= 0; row--)
        {
            double sum = x[order[row]];
            for (int entry = start[row], end = start[row + 1]; entry < end; entry++)
            {
                sum += chances[entry] * x[onward[entry]];
            }

            x[order[row]] = NeverNaN(sum);
        }
    }

    /// <summary>A NaN is an infinite value times a positive chance that underflowed.</summary>
    private static double NeverNaN(double value) => double.IsNaN(value) ? double.PositiveInfinity : value;

    private Range OnwardRange(int state) => pattern.LaterStart[pattern.Place[state]]..pattern.LaterStart[pattern.Place[state] + 1];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(double shift, Budget? budget)
    {
        // The row at hand is spread out over all places, and cleared as it is read.
        double[] rates = new double[pivots.Length], leakChances = new double[pivots.Length];
        int[] earlier = pattern.Earlier, later = pattern.Later, laterStart = pattern.LaterStart, place = pattern.Place;
        for (int row = 0; row < pivots.Length; row++)
        {
            int state = pattern.Order[row];
            double leak = chain.Leaks[state] + shift;
            for (int jump = chain.RowStart[state]; jump < chain.RowStart[state + 1]; jump++)
            {
                rates[place[chain.Columns[jump]]] += chain.Rates[jump];
            }

            for (int entry = pattern.EarlierStart[row]; entry < pattern.EarlierStart[row + 1]; entry++)
            {
                int through = earlier[entry];
                double rate = earlierRates[entry] = rates[through];
                rates[through] = 0;
                leak += rate * leakChances[through];
                Substitute(through, rate, rates);
            }

            rates[row] = 0;
            var onward = probabilities.AsSpan(laterStart[row]..laterStart[row + 1]);
            for (int i = 0; i < onward.Length; i++)
            {
                int column = later[laterStart[row] + i];
                (onward[i], rates[column]) = (rates[column], 0);
            }

            // The last state of a closed class has nothing left. To the states before it, it is as good as a leak.
            double pivot = pivots[row] = leak + Rounding.Sum(onward);
            leakChances[row] = pivot > 0 ? leak / pivot : 1;
            for (int i = 0; i < onward.Length && pivot > 0; i++)
            {
                onward[i] /= pivot;
            }

            if ((row & 63) == 63)
            {
                budget?.ThrowIfSpent();
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Substitute(int row, double rate, double[] rates)
    {
        int[] later = pattern.Later;
        double[] chances = probabilities;
        int entry = pattern.LaterStart[row], end = pattern.LaterStart[row + 1];
        for (int run = pattern.RunStart[row]; run < pattern.RunStart[row + 1]; run++)
        {
            Vectors.AddScaled(rates.AsSpan(later[entry]), rate, chances.AsSpan(entry, pattern.Runs[run]));
            entry += pattern.Runs[run];
        }

        for (; entry < end; entry++)
        {
            rates[later[entry]] += rate * chances[entry];
        }
    }
}
