using Zva.Budgets;
using Zva.Statistics;

namespace Zva.Engine;

/// <summary>
/// The runs of one sampler so far. They are made in blocks, whose sizes and random numbers depend only on their position, and whose
/// tallies merge in that order. So the result is the same on any number of threads.
/// </summary>
internal sealed class Series(Job job, Sampler sampler, int stream)
{
    private const int SmallestBlock = 16;
    private const int BlocksPerDoubling = 16;
    private const int MostDoublings = 10;
    private const int MostBlocksAtOnce = 2048;

    private readonly Lane?[] lanes = new Lane?[job.Threads];
    private readonly List<Tally> batches = [];
    private long nextBlock;

    public Sampler Sampler => sampler;

    public Tally Tally { get; private set; }

    public Tail Tail { get; } = new();

    /// <summary>The work done so far, as the workers' meters count it.</summary>
    public long Steps { get; private set; }

    /// <summary>Whether a block was ended early, by the budget or its allowance.</summary>
    public bool IsCutShort { get; private set; }

    public double StepsPerRun => (double)Steps / Math.Max(1, Tally.Count);

    /// <summary>Runs that are left out of the estimate. They end early, with <see cref="IsCutShort"/>, past an allowance of steps.</summary>
    public static Series Pilot(Job job, Sampler sampler, long runs, long allowance = long.MaxValue)
    {
        var pilot = new Series(job, sampler, job.NextPilotStream());
        while (pilot.Tally.Count < runs && !pilot.IsCutShort)
        {
            pilot.Extend(runs, exactly: true, allowance == long.MaxValue ? allowance : allowance - pilot.Steps);
        }

        job.Budget.ThrowIfSpent();
        return pilot;
    }

    /// <summary>The earlier and the later runs, split between batches as near the middle as they allow.</summary>
    public (Tally Earlier, Tally Later) Halves()
    {
        Tally earlier = default, later = default;
        foreach (var batch in batches)
        {
            if (later.Count == 0 && (2 * earlier.Count) + batch.Count <= Tally.Count)
            {
                earlier = earlier.Merge(batch);
            }
            else
            {
                later = later.Merge(batch);
            }
        }

        return (earlier, later);
    }

    /// <summary>Makes one batch of runs toward a total, which a very large batch does not reach.</summary>
    /// <param name="total">The number of runs wanted in all.</param>
    /// <param name="exactly">Whether to cut the last block so as not to pass the total.</param>
    /// <param name="allowance">The most steps for the batch, shared among its blocks.</param>
    /// <param name="observer">Shown the values of each block.</param>
    public void Extend(long total, bool exactly, long allowance = long.MaxValue, Action<ReadOnlySpan<double>>? observer = null)
    {
        var sizes = new List<int>();
        long runs = 0;
        while (Tally.Count + runs < total && sizes.Count < MostBlocksAtOnce)
        {
            int size = SmallestBlock << (int)Math.Min(MostDoublings, (nextBlock + sizes.Count) / BlocksPerDoubling);
            sizes.Add(exactly ? (int)Math.Min(size, total - Tally.Count - runs) : size);
            runs += sizes[^1];
        }

        var results = new (Tally Tally, long Steps)[sizes.Count];
        Team.All(job, sizes.Count, (block, thread) =>
        {
            var lane = lanes[thread] ??= new(sampler.NewWorker());
            var random = new RandomStream(job.Seed, stream, nextBlock + block);
            var meter = new Meter(job.Budget, allowance == long.MaxValue ? allowance : (long)((double)allowance * sizes[block] / runs));
            var values = lane.Run(ref random, sizes[block], ref meter);
            observer?.Invoke(values);
            results[block] = (Tally.Of(values), meter.Steps);
            return !job.Budget.IsSpent;
        });
        Collect(results, runs);
    }

    private void Collect((Tally Tally, long Steps)[] results, long runs)
    {
        Tally batch = default;
        foreach (var (tally, steps) in results)
        {
            batch = batch.Merge(tally);
            Steps += steps;
        }

        foreach (var lane in lanes.OfType<Lane>())
        {
            Tail.Add(lane.Tail);
            lane.Tail = new();
        }

        Tail.Settle();
        batches.Add(batch);
        Tally = Tally.Merge(batch);
        nextBlock += results.Length;
        IsCutShort |= batch.Count < runs;
    }

    /// <summary>What one thread keeps between blocks.</summary>
    private sealed class Lane(Worker worker)
    {
        private double[] buffer = [];

        public Tail Tail { get; set; } = new();

        public ReadOnlySpan<double> Run(ref RandomStream random, int size, ref Meter meter)
        {
            if (buffer.Length < size)
            {
                buffer = new double[Math.Max(1024, size)];
            }

            var values = buffer.AsSpan(0, worker.Run(ref random, buffer.AsSpan(0, size), ref meter));
            Tail.Add(values);
            return values;
        }
    }
}
