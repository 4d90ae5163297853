using System.Runtime.CompilerServices;
using Zva.Algebra;
using Zva.Budgets;
using Zva.Engine;

namespace Zva.Projection.Solving;

/// <summary>
/// Steps x' = Q x + source through time, to the few digits that a guess needs but without subtracting, so that tiny values keep theirs.
/// Short steps use uniformization. Steps that are long beside the fastest rate use the implicit Euler rule, whose cost does not grow.
/// </summary>
/// <remarks>
/// It gives every cell's value at many times. The exact solver's <c>Uniformization</c> gives one number with proved bounds, and never
/// holds those values.
/// </remarks>
internal sealed class TransientSolver
{
    /// <summary>Multiply-adds that take about as long as one step of a sampler.</summary>
    public const int WorkPerStep = 40;

    /// <summary>An implicit step is made in this many parts, which halves its error.</summary>
    private const int ImplicitSteps = 2;

    /// <summary>The first Poisson weight of more jumps than this would leave the range of a double, as one below this does.</summary>
    private const double MostJumpsAtOnce = 400;
    private const double LeastWeight = 1e-290;

    /// <summary>A step of fewer jumps is as quick by uniformization.</summary>
    private const double FewestImplicitJumps = 24;

    /// <summary>One factoring serves about this many steps. One that was refused is tried again with this many times the room.</summary>
    private const int StepsPerFactoring = 12;
    private const int MoreRoom = 4;

    private readonly SparseChain chain;
    private readonly Budget budget;
    private readonly long mostWork;
    private readonly double[] staying;
    private double[] term;
    private double[] next;
    private Elimination? factors;
    private double factoredStep;
    private long refusedWork;

    /// <param name="chain">The chain.</param>
    /// <param name="mostWork">The most work, in steps of a sampler.</param>
    /// <param name="budget">The time allowed.</param>
    public TransientSolver(SparseChain chain, long mostWork, Budget budget)
    {
        (this.chain, this.mostWork, this.budget) = (chain, mostWork * WorkPerStep, budget);
        Exits = [.. Enumerable.Range(0, chain.Count).Select(chain.ExitRate)];
        Fastest = Math.Max(UnderflowException.Smallest, Exits.Max());
        staying = Array.ConvertAll(Exits, exit => Fastest - exit);
        (term, next) = (new double[chain.Count], new double[chain.Count]);
    }

    public double[] Exits { get; }

    public double Fastest { get; }

    /// <summary>The relative change of every value at which uniformization stops.</summary>
    public double Tolerance { get; init; } = 1e-4;

    /// <summary>The work up to which no step is implicit. That rule damps an oscillation, and uniformization does not.</summary>
    public long ExactWork { get; set; }

    /// <summary>The work done, in multiply-adds.</summary>
    public long Work { get; private set; }

    private long Sweep => chain.Jumps + (3L * chain.Count);

    /// <summary>Advances the values by a step, and returns whether that was within the limit on work.</summary>
    public bool TryAdvance(double[] values, double[]? source, double step)
    {
        double jumps = Fastest * step;
        if (jumps > FewestImplicitJumps && Work + (jumps * Sweep) > ExactWork && HasFactors(step / ImplicitSteps, jumps * Sweep))
        {
            for (int repeat = 0; repeat < ImplicitSteps; repeat++)
            {
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = (values[i] / factoredStep) + (source?[i] ?? 0);
                }

                factors!.Solve(values, values);
                Work += factors.Entries;
            }

            return Work <= mostWork;
        }

        if (Work + (jumps * Sweep) > mostWork)
        {
            return false;
        }

        int pieces = (int)Math.Max(1, Math.Ceiling(jumps / MostJumpsAtOnce));
        for (int piece = 0; piece < pieces; piece++)
        {
            budget.ThrowIfSpent();
            Uniformize(values, source, jumps / pieces);
        }

        return true;
    }

    /// <summary>The sum of a state's rates, each times the value that it leads to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Onward(int state, double[] values)
    {
        int[] columns = chain.Columns;
        double[] rates = chain.Rates;
        double sum = 0;
        for (int jump = chain.RowStart[state], end = chain.RowStart[state + 1]; jump < end; jump++)
        {
            sum += rates[jump] * values[columns[jump]];
        }

        return sum;
    }

    /// <summary>Factors the chain for a step, unless that costs more than the several steps of this length that it saves.</summary>
    private bool HasFactors(double step, double workSaved)
    {
        if (step == factoredStep)
        {
            return true;
        }

        long worthwhile = (long)Math.Min(mostWork - Work, StepsPerFactoring * workSaved);
        if (factors is null && worthwhile > MoreRoom * refusedWork)
        {
            factors = Elimination.TryFactor(chain, 1 / step, worthwhile, budget);
            refusedWork = worthwhile;
        }
        else if (factors?.Work <= worthwhile)
        {
            factors = factors.Refactor(1 / step);
        }
        else
        {
            return false;
        }

        Work += factors?.Work ?? 0;
        factoredStep = factors is null ? 0 : step;
        return factors is not null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Uniformize(double[] values, double[]? source, double jumps)
    {
        double weight = Math.Exp(-jumps), inverse = 1 / Fastest;
        for (int i = 0; i < values.Length; i++)
        {
            term[i] = values[i];
            values[i] *= weight;
        }

        // Go on until the Poisson weights are past their peak and no value, however small, still changes.
        for (int count = 1; weight > LeastWeight; count++)
        {
            weight *= jumps / count;
            bool changes = count < jumps;
            for (int i = 0; i < values.Length; i++)
            {
                double added = weight * (next[i] = (Onward(i, term) + (staying[i] * term[i]) + (source is null ? 0 : source[i])) * inverse);
                changes |= added > Tolerance * (values[i] += added);
            }

            (term, next) = (next, term);
            Work += Sweep;
            if (!changes)
            {
                break;
            }
        }
    }
}
