using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Zva.Algebra;
using Zva.Statistics;

namespace Zva.Exact.Timed;

/// <summary>
/// The value as Σ_k P(N > k) (P^k d)_0, for the chain P = I + Q / Λ that jumps at the N events of a Poisson process (Jensen, 1953).
/// No term is negative. Beside P^k d it carries the chance P^k 1 of not having leaked. The least and the greatest ratio of the two over
/// all states enclose that ratio at every later step, and so the rest of the sum. They meet once the chain has mixed, however far off
/// the horizon is.
/// </summary>
internal sealed class Uniformization
{
    /// <summary>Λ exceeds every exit rate by this factor, so that 1 - exit / Λ cancels at most four bits.</summary>
    private const double Margin = 1.0625;

    private const int StatesPerBlock = 1 << 14;

    /// <summary>The vectors are scaled up by this, and flushed to 0 below <see cref="Floor"/>, where doubles get slow.</summary>
    private const double Lift = 4.149515568880993e180;

    private const double Floor = 1e-280;

    private readonly TimedProblem problem;
    private readonly Limits limits;
    private readonly double rate;
    private readonly double events;
    private readonly double stepWork;
    private readonly double stepError;
    private readonly double[] stays;
    private readonly Lazy<(UnimodalWeights Weights, double[] Tails)> poisson;
    private Vector128<double>[] current;
    private Vector128<double>[] next;

    public Uniformization(TimedProblem problem, Limits limits)
    {
        (this.problem, this.limits) = (problem, limits);
        var chain = problem.Chain;
        rate = Math.Max(Margin * problem.FastestExit, Math.Min(1 / problem.Horizon, 1e307));
        events = rate * problem.Horizon;
        stepWork = (1.2 * chain.Jumps) + (4.0 * chain.Count) + 20;
        (stays, current, next) = (new double[chain.Count], new Vector128<double>[chain.Count], new Vector128<double>[chain.Count]);
        int mostJumps = 0;
        for (int state = 0; state < chain.Count; state++)
        {
            stays[state] = 1 - (chain.ExitRate(state) / rate);
            current[state] = Vector128.Create(problem.Earnings[state] / (problem.Yield is Yield.Time or Yield.AtEnd ? 1 : rate), 1) * Lift;
            mostJumps = Math.Max(mostJumps, chain.RowStart[state + 1] - chain.RowStart[state]);
        }

        stepError = 18 * (mostJumps + 3) * Rounding.Unit;
        poisson = new(() => UnimodalWeights.Poisson(events) is var weights ? (weights, weights.Tails()) : default);
    }

    /// <summary>The work of the steps up to the horizon. A failure that takes more jumps than are likely by then needs a few more.</summary>
    public double MostWork => stepWork * (events + (8 * Math.Sqrt(events)) + 30);

    /// <summary>Takes steps until the bounds are tight, or the work is done.</summary>
    public Bounds Run(double work)
    {
        double sum = 0;
        for (long step = 0, nextCheck = 8; ; step++)
        {
            bool isLast = step * stepWork >= work;
            if (step >= nextCheck || isLast)
            {
                nextCheck = step + 4 + (step / 16);
                var (low, high) = Rest(step);
                double rounding = 3 * (step + 1) * stepError;
                if (isLast || high - low <= Math.Max(Limits.Tolerance, rounding / 64) * (sum + low) || sum + high < Lift * 1e-320)
                {
                    double weightError = poisson.IsValueCreated ? 2 * poisson.Value.Weights.RelativeError : 0;
                    double slip = double.Epsilon * (stepError / Rounding.Unit) * (events + step + 2000);
                    var bounds = new Bounds((sum + ((low + high) / 2)) / Lift, (sum + low) / Lift, (sum + high) / Lift);
                    return bounds.Widen(rounding + weightError, slip);
                }
            }

            sum += problem.Yield == Yield.AtEnd
                ? current[0][0] * Exactly(step)
                : current[0][0] * Beyond(step) / (problem.Yield == Yield.Time ? events : 1);
            Step();
            if (stepWork > 1e4 || step % 256 == 0)
            {
                limits.Budget.ThrowIfSpent();
            }
        }
    }

    /// <summary>Whether fewer events than this have a chance below 1e-100, for a Poisson process with the given mean.</summary>
    private static bool IsFarBelow(double count, double mean) => mean >= (2 * count) + 2000;

    /// <summary>P(N = step), which takes the place of P(N > step) in a value at the horizon.</summary>
    private double Exactly(long step) =>
        !IsFarBelow(step, events) && poisson.Value.Weights is var weights && step - weights.First is >= 0 and var i && i < weights.Terms.Length
            ? weights.Terms[i] / weights.Total
            : 0;

    /// <summary>P(N > step).</summary>
    private double Beyond(long step)
    {
        if (IsFarBelow(step, events))
        {
            return 1;
        }

        var (weights, tails) = poisson.Value;
        return step < weights.First ? 1 : step - weights.First < tails.Length ? tails[step - weights.First] : 0;
    }

    /// <summary>Encloses the terms from this step on.</summary>
    private (double Low, double High) Rest(long step)
    {
        double least = 1, most = 0, alive = current[0][1];
        foreach (var pair in current)
        {
            if (pair[1] > 0)
            {
                double ratio = pair[0] / pair[1];
                (least, most) = (double.MinNative(least, ratio), double.MaxNative(most, ratio));
            }
        }

        // Where all leaks count, the ratio is also the hazard at which the chance of not having leaked decays.
        most = Math.Min(1, most);
        least = Math.Min(least, most);
        return problem.Yield switch
        {
            Yield.Leaks => (alive * least * StepsLeft(step, least), alive * most * StepsLeft(step, most)),
            Yield.AtEnd => (alive * least * Beyond(step - 1), alive * most * Beyond(step - 1)),
            Yield.SomeLeaks => (0, alive * Math.Min(1, most * StepsLeft(step, 0))),
            _ => (alive * least * (StepsLeft(step, 0) / events), alive * most * (StepsLeft(step, 0) / events)),
        };
    }

    /// <summary>Σ_j (1 - hazard)^j P(N > step + j): the mean number of steps still to come, if each may be the last.</summary>
    private double StepsLeft(long step, double hazard)
    {
        hazard = Math.Min(hazard, 0.99);
        double decay = Exponential.Hazard(hazard);
        bool isSlight = hazard * events < 1e-20;
        if (IsFarBelow(step, events * (1 - hazard)))
        {
            return isSlight ? events - step : Exponential.Probability((events * hazard) - (step * decay)) / hazard;
        }

        var (weights, tails) = poisson.Value;
        long certain = Math.Max(0, weights.First - step);
        double sum = isSlight ? certain : Exponential.Probability(certain * decay) / hazard, survival = Math.Exp(-certain * decay);
        for (long i = step + certain - weights.First; i < tails.Length; i++, survival *= 1 - hazard)
        {
            sum += survival * tails[i];
        }

        return sum;
    }

    private void Step()
    {
        int blocks = (stays.Length + StatesPerBlock - 1) / StatesPerBlock;
        if (blocks > 2 && limits.Threads > 1)
        {
            Parallel.For(0, blocks, new() { MaxDegreeOfParallelism = limits.Threads }, StepBlock);
        }
        else
        {
            for (int block = 0; block < blocks; block++)
            {
                StepBlock(block);
            }
        }

        (current, next) = (next, current);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepBlock(int block)
    {
        var (rowStart, columns, rates, _) = problem.Chain;
        Vector128<double>[] from = current, to = next;
        double perEvent = 1 / rate;
        int first = block * StatesPerBlock, last = Math.Min(stays.Length, first + StatesPerBlock);
        for (int state = first, jump = rowStart[first]; state < last; state++)
        {
            var sum = from[state] * stays[state];
            for (int end = rowStart[state + 1]; jump < end; jump++)
            {
                sum += from[columns[jump]] * (rates[jump] * perEvent);
            }

            to[state] = sum & Vector128.GreaterThan(sum, Vector128.Create(Floor));
        }
    }
}
