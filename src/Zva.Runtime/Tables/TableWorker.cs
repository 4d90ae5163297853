using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Zva.Budgets;
using Zva.Engine;
using Zva.Statistics;

namespace Zva.Tables;

/// <summary>
/// Makes runs on a <see cref="JumpTable"/>, 64 at a time. A pass takes one jump in every lane, with no branch that chance decides, so the
/// processor overlaps them. Then each lane whose run is over starts the next. Every run that is started is finished, so short runs are not
/// favoured.
/// </summary>
/// <param name="table">The table.</param>
/// <param name="startRow">The row where each run starts, with weight 1.</param>
internal class TableWorker(JumpTable table, int startRow = 0) : Worker
{
    /// <summary>The least normal double. A run with less weight adds nothing to a result in range, so it ends.</summary>
    public const double LeastWeight = 2.2250738585072014e-308;

    /// <summary>One for each bit of a word.</summary>
    private const int LaneCount = 64;

    private const int PassesBetweenSweeps = 64;

    private readonly Lane[] lanes = new Lane[LaneCount];
    private readonly long[] draws = new long[LaneCount];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override int Run(ref RandomStream random, Span<double> values, ref Meter meter)
    {
        var generator = new RandomLanes(ref random);
        var start = table[startRow];
        var all = lanes.AsSpan(0, LaneCount);
        int busy = Math.Min(LaneCount, values.Length), started = 0;
        for (; started < busy; started++)
        {
            all[started].Begin(start, started);
        }

        for (uint pass = 1; busy > 0; pass++)
        {
            if (meter.Tick(busy))
            {
                return FirstUnfinished(busy);
            }

            generator.Fill(draws, busy);
            ulong over = Advance(busy);
            if (pass % PassesBetweenSweeps == 0)
            {
                over |= Weightless(busy);
            }

            while (over != 0)
            {
                // From the top down, so that the last busy lane is never one that is still to be seen to.
                int index = BitOperations.Log2(over);
                over ^= 1UL << index;
                ref var lane = ref all[index];
                if (lane.Place.Mask == JumpTable.Link.Left
                    && double.IsNaN(lane.Value += Finish(lane.Place.First, lane.Weight, ref random, ref meter)))
                {
                    return FirstUnfinished(busy);
                }

                values[lane.Run] = lane.Value;
                if (started < values.Length)
                {
                    lane.Begin(start, started++);
                }
                else
                {
                    lane = all[--busy];
                }
            }
        }

        return values.Length;
    }

    /// <summary>What a run earns after it takes an exit with this weight, the weight included; or NaN if the meter ended it.</summary>
    protected virtual double Finish(int exit, double weight, ref RandomStream random, ref Meter meter) =>
        throw new InvalidOperationException("A table with exits needs a worker that finishes their runs.");

    /// <summary>
    /// Takes one jump in each busy lane, and returns a bit for each that ended or left. The table keeps every index in range.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private ulong Advance(int busy)
    {
        ref var cells = ref MemoryMarshal.GetArrayDataReference(table.Cells);
        ref long firstDraw = ref MemoryMarshal.GetArrayDataReference(draws);
        ref var lane = ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(lanes), busy);
        ulong over = 0;
        for (nint index = busy - 1; index >= 0; index--)
        {
            lane = ref Unsafe.Subtract(ref lane, 1);
            long draw = Unsafe.Add(ref firstDraw, index);
            ref var cell = ref Unsafe.Add(ref cells, (uint)(lane.Place.First + ((int)draw & lane.Place.Mask)));
            ref var outcome = ref JumpTable.Cell.Choose(ref cell, draw);
            double weight = lane.Weight;
            lane.Value += weight * outcome.Gain;
            lane.Weight = weight * outcome.Factor;
            lane.Place = outcome.Next;
            over = (2 * over) + ((uint)outcome.Next.Mask >> 31);
        }

        return over;
    }

    private ulong Weightless(int busy)
    {
        ulong found = 0;
        for (int index = 0; index < busy; index++)
        {
            found |= (lanes[index].Weight < LeastWeight ? 1UL : 0) << index;
        }

        return found;
    }

    private int FirstUnfinished(int busy) => lanes.Take(busy).Min(lane => lane.Run);

    private struct Lane
    {
        public double Weight;
        public double Value;
        public JumpTable.Link Place;
        public int Run;

        public void Begin(JumpTable.Link start, int run) => (Weight, Value, Place, Run) = (1, 0, start, run);
    }
}
