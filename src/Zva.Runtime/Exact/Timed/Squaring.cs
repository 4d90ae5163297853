using Zva.Algebra;

namespace Zva.Exact.Timed;

/// <summary>
/// The value as an entry of exp(Q T), for the chain with one more state that collects the earnings (Van Loan, 1978). The matrix for the
/// time T / 2^k comes from uniformization, and is squared k times, so the cost grows only with the log of the horizon. No entry is ever
/// negative. Each squaring doubles the relative error, so the arithmetic has twice the usual digits.
/// </summary>
internal static class Squaring
{
    private const int MostStates = 2500;

    /// <summary>The mean number of Poisson events in the shortest time.</summary>
    private const double Events = 1.0 / 16;

    /// <summary>The most events that are counted in it. 18! is the last factorial that is exact in a double.</summary>
    private const int Terms = 18;

    /// <summary>
    /// With at least this many halvings, more events in all than a quarter of the number of intervals have a chance below 1e-340. With
    /// no more than that, the chance that a given interval holds too many is below <see cref="Crowding"/>, which is 4^-19 / 19!.
    /// </summary>
    private const int LeastHalvings = 14;

    private const double Crowding = 3e-29;

    public static double Work(TimedProblem problem)
    {
        double size = problem.Chain.Count + 1;
        return size > MostStates
            ? double.PositiveInfinity
            : ((Halvings(problem) * size * size) + (Terms * (problem.Chain.Jumps + (2 * size)))) * ((0.5 * size) + 15);
    }

    public static Bounds Solve(TimedProblem problem, Limits limits) => Error(problem, 0) is < 0.2 and var error
        ? Bounds.Exactly(Value(problem, Power(problem, limits))).Widen(error, (problem.Chain.Count + 1) * double.Epsilon)
        : new(0.5, 0, 1);

    /// <summary>Bounds the relative error of each entry of the <see cref="Power"/>, once it is squared some more times.</summary>
    public static double Error(TimedProblem problem, int squarings)
    {
        double size = problem.Chain.Count + 1, productError = 4.0 * (size + 16) * (size + 16) * Rounding.Unit * Rounding.Unit;
        return 2 * (Math.ScaleB((2 * Crowding) + ((Terms + 2) * productError), Halvings(problem) + squarings)
            + (4.0 * (problem.Chain.Jumps + 1000) * Rounding.Unit));
    }

    /// <summary>exp(Q T), with the earnings in its last column.</summary>
    public static PreciseMatrix Power(TimedProblem problem, Limits limits)
    {
        int size = problem.Chain.Count + 1, halvings = Halvings(problem);
        PreciseMatrix step = OneEvent(problem, halvings), power = new(size), spare = new(size);

        // The weight of j events is Events^j / j!, over the sum of all. Horner's rule takes the exact whole numbers Terms! / j!.
        DoubleDouble total = 0;
        double[] coefficients = new double[Terms + 1];
        for (int j = Terms; j >= 0; j--)
        {
            coefficients[j] = j == Terms ? 1 : coefficients[j + 1] * (j + 1);
            total = (total * Events) + coefficients[j];
        }

        for (int j = Terms; j >= 0; j--)
        {
            spare.Multiply(step, power, limits);
            (power, spare) = (spare, power);
            for (int state = 0; state < size; state++)
            {
                power.Add(state, state, total.Reciprocal(), coefficients[j]);
            }
        }

        for (int i = 0; i < halvings; i++)
        {
            spare.Multiply(power, power, limits);
            (power, spare) = (spare, power);
        }

        return power;
    }

    private static double Value(TimedProblem problem, PreciseMatrix power) => problem.Yield == Yield.AtEnd
        ? Rounding.Sum([.. problem.Earnings.Select((earning, state) => earning * power[0, state])])
        : power[0, problem.Chain.Count];

    /// <summary>Enough that no state's exit rate takes up more than half of the Poisson events.</summary>
    private static int Halvings(TimedProblem problem) =>
        Math.Max(LeastHalvings, Math.ILogB((2 * problem.FastestExit * problem.Horizon / Events) + 1) + 1);

    /// <summary>Q h + Events I, for the shortest time h.</summary>
    private static PreciseMatrix OneEvent(TimedProblem problem, int halvings)
    {
        var chain = problem.Chain;
        var matrix = new PreciseMatrix(chain.Count + 1);
        double share = Math.ScaleB(1, -halvings);
        bool isLeak = problem.Yield is Yield.Leaks or Yield.SomeLeaks;
        for (int state = 0; state < chain.Count; state++)
        {
            DoubleDouble exit = chain.Leaks[state];
            for (int jump = chain.RowStart[state]; jump < chain.RowStart[state + 1]; jump++)
            {
                matrix.Add(state, chain.Columns[jump], (DoubleDouble)chain.Rates[jump] * problem.Horizon, share);
                exit += chain.Rates[jump];
            }

            matrix.Add(state, state, Events + (exit * problem.Horizon * -share), 1);
            matrix.Add(state, chain.Count, (DoubleDouble)problem.Earnings[state] * (isLeak ? problem.Horizon : 1), share);
        }

        matrix.Add(chain.Count, chain.Count, Events, 1);
        return matrix;
    }
}
