using System.Runtime.CompilerServices;
using Zva.Algebra;

namespace Zva.Exact.Untimed;

/// <summary>
/// A chain cut into cycles at a well-visited state, the hub. A cycle is short even where the chain runs for 1e100 jumps before it leaks,
/// so iteration converges and no value overflows. The chain is changed in place, since it may fill most of the memory.
/// </summary>
internal sealed class Regeneration
{
    /// <summary>A relative change to the leaks moves a value by at most the log of the range of doubles times as much.</summary>
    private const int MostSensitivity = 1500;

    private readonly SparseChain chain;
    private readonly Limits limits;
    private readonly LinearSolver solver;
    private readonly int hub;
    private readonly double[] scales;
    private readonly double[] ends;
    private readonly double[] returns;
    private readonly double leakError;
    private bool hasTinyChances;
    private double[]? jumpsLeft;

    /// <param name="chain">A chain with no closed class, or else a closed class alone.</param>
    /// <param name="mostJumps">The most terms that were added up in a leak or an earning.</param>
    /// <param name="limits">The limits.</param>
    public Regeneration(SparseChain chain, int mostJumps, Limits limits)
    {
        (this.chain, this.limits) = (chain, limits);
        hub = WellVisitedState(chain);
        (scales, ends, returns) = (new double[chain.Count], new double[chain.Count], new double[chain.Count]);
        leakError = 2.0 * Math.Min(chain.Count, MostSensitivity) * (mostJumps + 1) * Rounding.Unit;
        Cut();
        solver = new(chain, limits.Budget);
    }

    /// <summary>The state that a walk from state 0 visits most, or state 0 if that comes close. The walk is always the same.</summary>
    public static int WellVisitedState(SparseChain chain)
    {
        var random = new Random(1);
        int[] visits = new int[chain.Count];
        long work = Math.Clamp(20L * chain.Jumps, 2000, 4_000_000);
        int best = 0;
        for (int state = 0; work > 0;)
        {
            best = ++visits[state] > visits[best] ? state : best;
            int jump = chain.RowStart[state], end = chain.RowStart[state + 1];
            work -= end - jump + 1;
            double position = random.NextDouble() * chain.ExitRate(state);
            while (jump < end && (position -= chain.Rates[jump]) >= 0)
            {
                jump++;
            }

            state = jump < end ? chain.Columns[jump] : 0;
        }

        return 3 * visits[0] >= visits[best] ? 0 : best;
    }

    /// <summary>
    /// What is earned from state 0 until the chain leaks. From the hub that is a cycle's earnings over the chance that it leaks
    /// (Goyal and others, 1992).
    /// </summary>
    public Bounds Total(double[] earnings)
    {
        var earned = Solve(Scale(earnings));
        if (Array.TrueForAll(returns, rate => rate == 0))
        {
            return earned(0);
        }

        var fromHub = earned(hub) / Solve(ends)(hub);
        return hub == 0 ? fromHub : earned(0) + (Solve(returns)(0) * fromHub);
    }

    /// <summary>The long-run mean of each of some earnings in a closed class: those of a cycle, over its length.</summary>
    public Bounds[] Means(double[][] earnings)
    {
        var earned = Array.ConvertAll(earnings, each => Solve(Scale(each))(hub));
        var length = Solve(scales)(hub);
        return Array.ConvertAll(earned, each => each / length);
    }

    /// <summary>Scales each row by a power of two, which is exact, so that its rates are about its jump probabilities.</summary>
    private void Cut()
    {
        var (rowStart, columns, rates, leaks) = chain;
        for (int state = 0; state < leaks.Length; state++)
        {
            double scale = scales[state] = Math.ScaleB(1, -Math.Max(-1000, Math.ILogB(chain.ExitRate(state))));
            for (int jump = rowStart[state]; jump < rowStart[state + 1]; jump++)
            {
                double chance = Scale(rates[jump], scale);
                returns[state] += columns[jump] == hub ? chance : 0;
                rates[jump] = columns[jump] == hub ? 0 : chance;
            }

            ends[state] = Scale(leaks[state], scale);
            leaks[state] = ends[state] + returns[state];
        }
    }

    private double[] Scale(double[] earnings)
    {
        double[] scaled = new double[earnings.Length];
        for (int state = 0; state < scaled.Length; state++)
        {
            scaled[state] = Scale(earnings[state], scales[state]);
        }

        return scaled;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Scale(double rate, double scale)
    {
        double scaled = rate * scale;
        if (scaled < 1e-307 && rate > 0)
        {
            hasTinyChances = true;
            return Math.Max(scaled, double.Epsilon);
        }

        return scaled;
    }

    /// <summary>What each state earns until the chain leaks or next enters the hub.</summary>
    private Func<int, Bounds> Solve(double[] b)
    {
        var (values, error) = SolveOrRefuse(b);

        // An operation that underflows moves one chance by the least double. That can matter at each jump, by at most the largest value.
        double slip = double.Epsilon, largest = Math.Max(1, values.Max());
        if (solver.Eliminates || hasTinyChances)
        {
            jumpsLeft ??= SolveOrRefuse([.. Enumerable.Repeat(2.0, chain.Count)]).Values;
            slip *= Math.Min(8.0 * (solver.Work + chain.Jumps), 8.0 * chain.Count * chain.Count);
        }

        return state => Bounds.Exactly(values[state]).Widen(error + leakError, slip * (jumpsLeft?[state] ?? 1) * largest);
    }

    /// <summary>A right-hand side may use up a trial's allowance. Once one has converged, the rest will.</summary>
    private (double[] Values, double RelativeError) SolveOrRefuse(double[] b)
    {
        const int WorkPerMultiplyAdd = 2;
        long allowance = solver.Work == 0 ? 2 * limits.TrialWork : limits.Work;
        return solver.TrySolve(b, Limits.Tolerance, allowance / WorkPerMultiplyAdd)
            ?? throw Limits.TooSlow($"This chain of {chain.Count:n0} states mixes slowly, and");
    }
}
