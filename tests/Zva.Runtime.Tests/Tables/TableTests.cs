using Zva.Budgets;
using Zva.Engine;
using Zva.Statistics;
using Zva.Tables;

namespace Zva.Tests.Tables;

public class TableTests
{
    [Theory]
    [InlineData(1.0)]
    [InlineData(0.5, 0.5)]
    [InlineData(0.1, 0.2, 0.7)]
    [InlineData(1e-30, 0.3, 1e-300, 0.45, 1e-12, 0.25)]
    public void Each_jump_keeps_its_probability_times_its_factor(params double[] probabilities)
    {
        var table = new JumpTable([new([.. probabilities.Select((probability, i) => new Jump(Jump.Exit(i), probability, 3))])]);

        double[] expected = new double[probabilities.Length];
        const long Draws = 1L << JumpTable.DrawBits;
        foreach (var cell in table.Cells)
        {
            expected[cell.Own.Next.First] += cell.Own.Factor * cell.Threshold / Draws / table.Cells.Length;
            expected[cell.Alias.Next.First] += cell.Alias.Factor * (Draws - cell.Threshold) / Draws / table.Cells.Length;
        }

        Assert.All(probabilities.Zip(expected), pair => Assert.Equal(3, pair.Second / pair.First, 1e-10));
    }

    [Fact]
    public void Short_runs_are_not_favoured_even_in_small_blocks()
    {
        var worker = new TableWorker(new([new([new(0, 0.9, 1), new(Jump.End, 0.1, 1)], Reward: 1)]));

        var tally = Enumerable.Range(0, 2000).Aggregate(default(Tally), (sum, block) => sum.Merge(Tally.Of(Run(worker, 100, block))));

        Assert.Equal(10, tally.Mean, 4 * tally.StandardError);
        Assert.Equal(Math.Sqrt(90), tally.Deviation, 0.2);
    }

    [Fact]
    public void A_run_earns_its_rows_its_jumps_and_what_follows_its_exit()
    {
        var worker = new ExitWorker(new([new([new(1, 1, 0.5, Reward: 2)], Reward: 7), new([new(Jump.Exit(40), 1, 0.25)], Reward: 4)]));

        Assert.All(Run(worker, 200, 0), value => Assert.Equal(7 + (0.5 * 2) + (0.5 * 4) + (0.125 * 40), value));
    }

    [Fact]
    public void An_endless_run_ends_when_its_weight_is_gone() =>
        Assert.All(Run(new TableWorker(new([new([new(0, 1, 0.5)], Reward: 1)])), 70, 0), value => Assert.Equal(2, value, 1e-12));

    [Fact]
    public void The_meter_ends_endless_runs()
    {
        var random = new RandomStream(1, 0, 0);
        var meter = new Meter(new(60, default), allowance: 10_000);

        Assert.Equal(0, new TableWorker(new([new([new(0, 1, 1)], Reward: 1)])).Run(ref random, new double[100], ref meter));
    }

    [Fact]
    public void Each_lane_is_the_scalar_generator()
    {
        RandomStream random = new(5, 0, 0), same = random;
        var lanes = new RandomLanes(ref random);
        ulong[] words = new ulong[4 * RandomLanes.Count];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = RandomStream.Mix(same.NextBits());
        }

        long[] draws = new long[10 * RandomLanes.Count];
        lanes.Fill(draws, draws.Length);

        for (int lane = 0; lane < RandomLanes.Count; lane++)
        {
            ulong[] state = [.. words.Where((_, i) => i % RandomLanes.Count == lane)];
            var scalar = System.Runtime.InteropServices.MemoryMarshal.Cast<ulong, RandomStream>(state)[0];
            for (int i = lane; i < draws.Length; i += RandomLanes.Count)
            {
                Assert.Equal((long)(scalar.NextBits() >> (64 - JumpTable.DrawBits)), draws[i]);
            }
        }
    }

    private static double[] Run(Worker worker, int runs, int block)
    {
        var random = new RandomStream(1, 0, block);
        var meter = new Meter(new(60, default));
        double[] values = new double[runs];
        Assert.Equal(runs, worker.Run(ref random, values, ref meter));
        return values;
    }

    private sealed class ExitWorker(JumpTable table) : TableWorker(table)
    {
        protected override double Finish(int exit, double weight, ref RandomStream random, ref Meter meter) => weight * exit;
    }
}
