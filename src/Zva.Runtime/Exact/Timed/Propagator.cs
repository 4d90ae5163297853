using Zva.Algebra;

namespace Zva.Exact.Timed;

/// <summary>What a small chain does in some time.</summary>
/// <param name="Moves">For each state, the chance of each state at the end.</param>
/// <param name="Earned">For each kind of earnings, what is earned from each state.</param>
/// <param name="Error">Bounds the relative error that one use of it adds.</param>
internal sealed record Stride(double[][] Moves, double[][] Earned, double Error)
{
    public static double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int i = 0; i < one.Length; i++)
        {
            sum += one[i] * other[i];
        }

        return sum;
    }

    /// <summary>The chances at the end, from those at the start.</summary>
    public double[] After(double[] chances)
    {
        double[] next = new double[chances.Length];
        for (int from = 0; from < chances.Length; from++)
        {
            var (chance, row) = (chances[from], Moves[from]);
            for (int to = 0; chance > 0 && to < row.Length; to++)
            {
                next[to] += chance * row[to];
            }
        }

        return next;
    }
}

/// <summary>A small chain's strides over a shortest time, and over its doublings, by <see cref="Squaring"/>.</summary>
internal sealed class Propagator
{
    private readonly TimedProblem problem;
    private readonly Limits limits;
    private readonly List<Stride> strides = [];
    private readonly int size;
    private PreciseMatrix power;

    /// <param name="chain">The chain.</param>
    /// <param name="earnings">Rates at which its states earn.</param>
    /// <param name="time">The shortest time.</param>
    /// <param name="doublings">About how many doublings will be needed.</param>
    /// <param name="limits">The limits.</param>
    public Propagator(SparseChain chain, double[][] earnings, double time, int doublings, Limits limits)
    {
        (problem, this.limits, size) = (new(chain, new double[chain.Count], time, Yield.Time), limits, chain.Count);
        double work = Squaring.Work(problem) * (earnings.Length + 1 + (doublings / 14.0));
        if (!(work <= limits.Work && Squaring.Error(problem, doublings) < 1e-3))
        {
            throw Limits.TooSlow($"A part of {chain.Count:n0} states");
        }

        double[] Earned(double[] rates)
        {
            double most = Math.Max(rates.Max(), double.Epsilon);
            var means = Squaring.Power(problem with { Earnings = Array.ConvertAll(rates, rate => rate / most) }, limits);
            return [.. rates.Select((_, state) => means[state, size] * (most * time))];
        }

        power = Squaring.Power(problem, limits);
        Keep(Array.ConvertAll(earnings, Earned));
    }

    /// <summary>The stride over the shortest time, doubled so many times.</summary>
    public Stride this[int doublings]
    {
        get
        {
            while (strides.Count <= doublings)
            {
                var (half, square) = (strides[^1], new PreciseMatrix(size + 1));
                square.Multiply(power, power, limits);
                power = square;
                double[] Twice(double[] earned) => [.. earned.Select((first, from) => first + Stride.Dot(half.Moves[from], earned))];
                Keep(Array.ConvertAll(half.Earned, Twice));
            }

            return strides[doublings];
        }
    }

    private void Keep(double[][] earned)
    {
        double[][] moves = new double[size][];
        for (int from = 0; from < size; from++)
        {
            moves[from] = new double[size];
            for (int to = 0; to < size; to++)
            {
                moves[from][to] = power[from, to];
            }
        }

        double error = Squaring.Error(problem, strides.Count) + (4 * (size + 2) * Rounding.Unit);
        strides.Add(new(moves, earned, error + (earned.Length > 0 && strides.Count > 0 ? strides[^1].Error : 0)));
    }
}
