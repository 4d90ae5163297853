using Zva.Budgets;

namespace Zva.Algebra;

/// <summary>
/// Solves a <see cref="SparseChain"/> for one right-hand side after another. <see cref="Elimination"/> suits small, thin and stiff chains,
/// and <see cref="GaussSeidel"/> large ones that mix quickly. They take turns with growing allowances, so the cost stays within a small
/// multiple of the cheaper one's.
/// </summary>
internal sealed class LinearSolver(SparseChain chain, Budget budget)
{
    /// <summary>The dense parts of an elimination are vectorised, so this many of its multiply-adds count as one of a sweep.</summary>
    private const int EliminationDiscount = 3;

    private const int MostStatesEliminatedFirst = 3000;
    private const int FirstSweeps = 150;

    /// <summary>A sum that rounding leaves less accurate than this, and than the tolerance, is no solution.</summary>
    private const double WorstRounding = 1e-6;

    private Elimination? elimination;
    private GaussSeidel? sweeps;
    private long refusedAllowance;

    /// <summary>The work done so far, in multiply-adds on sparse rows.</summary>
    public long Work { get; private set; }

    /// <summary>Whether the last solution came from elimination.</summary>
    public bool Eliminates => elimination is not null;

    /// <summary>
    /// The least solution (see <see cref="Elimination.Solve"/>), or null if it takes more work than the limit. Its relative error bound
    /// holds for every value that is within a factor 1e400 of the largest and does not underflow. Only rounding takes it past the tolerance.
    /// </summary>
    public static (double[] Values, double RelativeError, long Work)? TrySolve(
        SparseChain chain, double[] b, double tolerance, long workLimit, Budget budget)
    {
        var solver = new LinearSolver(chain, budget);
        return solver.TrySolve(b, tolerance, workLimit) is var (values, error) ? (values, error, solver.Work) : null;
    }

    /// <summary>The same, where the limit is on <see cref="Work"/> in all.</summary>
    public (double[] Values, double RelativeError)? TrySolve(double[] b, double tolerance, long workLimit)
    {
        long each = GaussSeidel.SweepWork(chain), allowance = FirstSweeps * each;
        if (chain.Count <= MostStatesEliminatedFirst || chain.Jumps <= 2L * chain.Count)
        {
            TryEliminate(Math.Min(Math.Max(allowance, 1 << 20), workLimit - Work));
        }

        GaussSeidel.Iteration? iteration = null;
        for (; elimination is null && Work + each <= workLimit; allowance = Math.Min(allowance, long.MaxValue / 64) * 6)
        {
            iteration ??= (sweeps ??= new(chain)).Start(b);
            Work += iteration.Run(tolerance, Math.Min(allowance, workLimit - Work), budget);
            if (iteration.IsFinished)
            {
                var result = iteration.Result();
                bool isGood = result.RelativeError <= Math.Max(tolerance, WorstRounding);
                if (result.RelativeError > Math.Max(tolerance, WorstRounding / 100))
                {
                    TryEliminate(isGood ? Math.Min(allowance, workLimit - Work) : workLimit - Work);
                }

                return elimination is null && isGood ? result : Substitute(b);
            }

            TryEliminate(Math.Min(6 * allowance, workLimit - Work));
        }

        return Substitute(b);
    }

    private void TryEliminate(long allowance)
    {
        if (elimination is null && allowance > refusedAllowance)
        {
            elimination = Elimination.TryFactor(chain, 0, Math.Min(allowance, long.MaxValue / 8) * EliminationDiscount, budget);

            // A refusal comes from the search for an order alone, and early.
            Work += elimination is null ? Math.Min(allowance / 8, 100L * chain.Jumps) : elimination.Work / EliminationDiscount;
            refusedAllowance = allowance;
        }
    }

    private (double[] Values, double RelativeError)? Substitute(double[] b)
    {
        if (elimination is null)
        {
            return null;
        }

        double[] values = new double[chain.Count];
        elimination.Solve(b, values);
        Work += elimination.Entries;
        return (values, elimination.RelativeError);
    }
}
