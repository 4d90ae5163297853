using System.Runtime.CompilerServices;
using Zva.Budgets;
using Zva.Engine;

namespace Zva.Algebra;

/// <summary>
/// Symmetric Gauss-Seidel on the increments of the solution, so that nothing is subtracted. The increments follow e′ = G e for a
/// matrix G ≥ 0. If low·e ≤ e′ ≤ high·e in every state, the same holds for all later ones (Collatz, 1942; Wielandt, 1950), and two
/// geometric series enclose the rest of the sum. They meet once the chain has mixed, however slowly it leaks.
/// </summary>
internal sealed class GaussSeidel
{
    /// <summary>The largest reward per visit is scaled to about 2^700, which leaves room for values 1e-400 times as large.</summary>
    private const int Headroom = 700;

    private const int SweepsBeforeDamping = 48;

    private readonly SparseChain chain;
    private readonly double[] exitRates;
    private readonly Triangle lower;
    private readonly Triangle upper;
    private readonly StrongComponents classes;
    private readonly bool[] isClosed;

    public GaussSeidel(SparseChain chain)
    {
        this.chain = chain;
        exitRates = [.. Enumerable.Range(0, chain.Count).Select(chain.ExitRate)];
        classes = new(chain);
        isClosed = [.. Enumerable.Range(0, classes.Count).Select(classes.IsClosed)];
        (lower, upper) = (new(chain, exitRates, isLower: true), new(chain, exitRates, isLower: false));
    }

    /// <summary>The work of one sweep there and back.</summary>
    public static long SweepWork(SparseChain chain) => chain.Jumps + (4L * chain.Count) + 1;

    public Iteration Start(double[] b) => new(this, b);

    /// <summary>The sum so far for one right-hand side, which can be carried on.</summary>
    internal sealed class Iteration
    {
        private readonly GaussSeidel system;
        private readonly bool[] isInfinite;
        private readonly int exponent;
        private readonly double[] sum;
        private readonly double[] increment;
        private readonly double[] carried;
        private double[] pending;
        private double[] next;
        private double low;
        private double high = double.PositiveInfinity;
        private int sweeps;

        public Iteration(GaussSeidel system, double[] b)
        {
            this.system = system;
            int[] classOf = system.classes.ClassOf;
            isInfinite = system.classes.Reaching(state => b[state] > 0 && (system.isClosed[classOf[state]] || double.IsInfinity(b[state])));
            int count = b.Length, largest = -4000;
            bool Earns(int state) => b[state] > 0 && !isInfinite[classOf[state]];
            for (int state = 0; state < count; state++)
            {
                largest = Earns(state) ? Math.Max(largest, Math.ILogB(b[state]) - Math.ILogB(system.exitRates[state])) : largest;
            }

            exponent = Headroom - largest;
            (sum, increment, carried, pending, next) =
                (new double[count], new double[count], new double[count], new double[count], new double[count]);
            for (int state = 0; state < count; state++)
            {
                if (Earns(state))
                {
                    int size = Math.ILogB(system.exitRates[state]);
                    next[state] = Math.ScaleB(b[state], exponent - size) / Math.ScaleB(system.exitRates[state], -size);
                }
            }

            system.upper.Sweep(next, sum, pending);
        }

        /// <summary>Whether more sweeps would not help, because the bound is within the tolerance or down to rounding.</summary>
        public bool IsFinished { get; private set; }

        private double SweepError => system.lower.RelativeError + system.upper.RelativeError;

        /// <summary>Sweeps until it is finished or has done this much work, and returns the work done.</summary>
        public long Run(double tolerance, long workLimit, Budget budget)
        {
            long work = 0, each = SweepWork(system.chain);
            for (; !IsFinished && work + each <= workLimit; work += each)
            {
                if (each > 1 << 14 || sweeps % 64 == 0)
                {
                    budget.ThrowIfSpent();
                }

                double share = Sweep();
                IsFinished = (high < 1 && share * (Series(high) - Series(low)) <= tolerance) || high - low <= 32 * Rounding.Unit;
            }

            return work;
        }

        /// <summary>The middle of the enclosure, and its greatest relative half-width, which is infinite if there is none yet.</summary>
        public (double[] Values, double RelativeError) Result()
        {
            double least = Series(low * (1 - SweepError)), most = Series(high * (1 + SweepError));
            double middle = high < 1 ? (Series(low) + Series(high)) / 2 : 0, share = 0;
            double[] values = new double[sum.Length];
            for (int state = 0; state < values.Length; state++)
            {
                bool isFinite = !isInfinite[system.classes.ClassOf[state]];
                double value = sum[state] + (middle * increment[state]);
                share = isFinite && value > Triangle.Floor * 1e40 ? Math.Max(share, increment[state] / value) : share;
                values[state] = isFinite ? Math.ScaleB(value, -exponent) : double.PositiveInfinity;
            }

            double tail = double.IsFinite(most) ? share * Math.Max(most - middle, middle - least) : most;
            return (values, tail + ((sweeps + 2) * SweepError));
        }

        private static double Series(double ratio) => ratio < 1 ? ratio / (1 - ratio) : double.PositiveInfinity;

        /// <summary>Adds one increment, and returns its greatest share of a state's value.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private double Sweep()
        {
            pending.CopyTo(carried, 0);
            system.lower.Sweep(null, carried, increment);
            system.upper.Sweep(null, increment, next);

            // If G is periodic its ratios never settle, so a part of each increment is then held back for the next sweep.
            double held = ++sweeps > SweepsBeforeDamping ? 0.125 : 0, passed = 1 - held;
            double least = double.PositiveInfinity, most = 0, share = 0, series = low < 1 ? Series(low) : 0;
            for (int state = 0; state < sum.Length; state++)
            {
                double before = pending[state], after = next[state] = (passed * next[state]) + (held * before);
                sum[state] += increment[state] *= passed;
                if (before > Triangle.Floor * 1e20 || after > Triangle.Floor * 1e20)
                {
                    double ratio = after / before;
                    (least, most) = (double.MinNative(least, ratio), double.MaxNative(most, ratio));
                }

                if (sum[state] > Triangle.Floor * 1e40)
                {
                    share = double.MaxNative(share, increment[state] / (sum[state] + (series * increment[state])));
                }
            }

            (pending, next, low, high) = (next, pending, Math.Min(least, most), most);
            return share;
        }
    }
}
