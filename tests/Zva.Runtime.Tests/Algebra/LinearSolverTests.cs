using Zva.Algebra;
using Zva.Budgets;

namespace Zva.Tests.Algebra;

public class LinearSolverTests
{
    private static readonly Budget Unlimited = new(double.PositiveInfinity, default);

    [Fact]
    public void Elimination_satisfies_the_system_and_its_loop_free_form_for_any_shift()
    {
        foreach (var (chain, b) in RandomSystems(200))
        {
            var elimination = Elimination.TryFactor(chain, 3, long.MaxValue, Unlimited)!.Refactor(0.25);
            double[] x = new double[chain.Count], earned = new double[chain.Count];
            elimination.Solve(b, x);
            elimination.Gather(b, earned);
            for (int state = 0; state < x.Length; state++)
            {
                var jumps = Enumerable.Range(chain.RowStart[state], chain.RowStart[state + 1] - chain.RowStart[state]);
                double inflow = b[state] + jumps.Sum(jump => chain.Rates[jump] * x[chain.Columns[jump]]);
                Assert.Equal(inflow, (chain.ExitRate(state) + 0.25) * x[state], 1e-12 * inflow);
                double onward = elimination.OnwardStates(state).ToArray()
                    .Zip(elimination.OnwardProbabilities(state).ToArray(), (to, p) => p * x[to]).Sum();
                Assert.Equal(x[state], earned[state] + onward, 1e-12 * x[state]);
            }
        }
    }

    [Fact]
    public void The_bound_of_Gauss_Seidel_holds_on_reducible_and_periodic_chains_even_when_it_is_loose()
    {
        foreach (var (chain, b) in RandomSystems(400))
        {
            double[] x = new double[chain.Count];
            Elimination.TryFactor(chain, 0, long.MaxValue, Unlimited)!.Solve(b, x);
            var iteration = new GaussSeidel(chain).Start(b);
            iteration.Run(1e-3, 100_000_000, Unlimited);
            var (values, error) = iteration.Result();
            Assert.InRange(error, 0, 2e-3);
            Assert.All(x.Zip(values), pair => Assert.True(pair.First == pair.Second || Math.Abs((pair.First / pair.Second) - 1) <= error));
        }
    }

    [Fact]
    public void A_closed_class_is_worth_infinity_if_it_earns_and_nothing_otherwise()
    {
        // 0 leads to the earning pair 1 and 2. 3 earns for half a unit of time on its way to 4, which does not.
        var chain = new SparseChain([0, 1, 2, 3, 4, 4], [1, 2, 1, 4], [1, 1, 1, 2], [1, 0, 0, 0, 0]);
        var (values, _, _) = LinearSolver.TrySolve(chain, [0, 0, 1, 1, 0], 1e-9, 1000, Unlimited)!.Value;
        Assert.Equal([double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity, 0.5, 0], values);
    }

    [Fact]
    public void A_leak_of_1e_minus_200_beside_rates_of_1_keeps_its_digits()
    {
        var chain = new SparseChain([0, 1, 2], [1, 0], [1, 1], [0, 1e-200]);
        Assert.Equal(2e200, LinearSolver.TrySolve(chain, [1, 1], 1e-9, 1000, Unlimited)!.Value.Values[0], 1e186);
    }

    [Fact]
    public void Too_little_work_gives_no_solution()
    {
        var (chain, b) = RandomSystems(20).MaxBy(system => system.Chain.Jumps);
        Assert.Null(Elimination.TryFactor(chain, 0, chain.Jumps + 10, Unlimited));
        Assert.Null(LinearSolver.TrySolve(chain, b, 1e-9, chain.Jumps / 4, Unlimited));
    }

    private static IEnumerable<(SparseChain Chain, double[] B)> RandomSystems(int count)
    {
        var random = new Random(1);
        double Sometimes() => random.Next(4) == 0 ? random.NextDouble() : 0;
        for (int trial = 0; trial < count; trial++)
        {
            int size = 1 + random.Next(trial % 9 == 0 ? 400 : 20);
            List<int> rowStart = [0], columns = [];
            for (int state = 0; state < size; state++)
            {
                columns.AddRange(Enumerable.Range(0, 1 + random.Next(1 + (trial % 5))).Select(_ => random.Next(size)).Where(to => to != state));
                rowStart.Add(columns.Count);
            }

            double[] rates = [.. columns.Select(_ => random.Next(20) == 0 ? 0 : Math.Pow(10, -2 * random.NextDouble()))];
            double[] leaks = [.. Enumerable.Range(0, size).Select(_ => Sometimes())];
            yield return (new([.. rowStart], [.. columns], rates, leaks), [.. leaks.Select(_ => Sometimes())]);
        }
    }
}
