using System.Numerics;
using System.Runtime.CompilerServices;
using Zva.Budgets;

namespace Zva.Algebra;

/// <summary>
/// Chooses an order of elimination on the graph alone: next is the state with the least product of jumps in and jumps out
/// (Markowitz, 1957). The graph is kept as lists while it is sparse, and as bit matrices once it has filled in.
/// </summary>
internal sealed class PivotSearch(SparseChain chain, long workLimit, Budget budget)
{
    /// <summary>Keeps the factors under about 600 MB.</summary>
    private const long MostEntries = 24_000_000;

    private const int MostDenseStates = 12_000;
    private const int WorkBetweenClockReads = 1 << 20;

    private long entries;
    private long nextClockRead = WorkBetweenClockReads;

    /// <summary>The states, in their order of elimination.</summary>
    public List<int> Order { get; } = new(chain.Count);

    /// <summary>For each of them in turn, the later states that it jumps to.</summary>
    public List<int> Onward { get; } = new(chain.Jumps);

    public List<int> OnwardStart { get; } = new(chain.Count + 1) { 0 };

    /// <summary>The multiply-adds of the elimination.</summary>
    public long Work { get; private set; }

    /// <summary>Finds the order, unless the elimination would pass its limits.</summary>
    public bool TryRun()
    {
        int count = chain.Count;
        if (chain.Jumps > MostEntries)
        {
            return false;
        }

        // The lists of sources keep eliminated states, so their live lengths are counted apart.
        Row[] targets = new Row[count], sources = new Row[count];
        int[] sourceCount = new int[count], seenBy = new int[count];
        bool[] isGone = new bool[count];
        Array.Fill(seenBy, -1);
        void Connect(int from, int to)
        {
            if (seenBy[to] != from && to != from)
            {
                seenBy[to] = from;
                targets[from].Add(to);
                sources[to].Add(from);
                sourceCount[to]++;
            }
        }

        for (int state = 0; state < count; state++)
        {
            for (int jump = chain.RowStart[state]; jump < chain.RowStart[state + 1]; jump++)
            {
                Connect(state, chain.Rates[jump] > 0 ? chain.Columns[jump] : state);
            }
        }

        long Cost(int state) => (long)sourceCount[state] * targets[state].Count;
        var queue = new Buckets(count);
        for (int state = 0; state < count; state++)
        {
            queue.Place(state, Cost(state));
        }

        for (int left = count; left > 0; left--)
        {
            int pivot = queue.Take();
            if (left <= MostDenseStates && 8 * Cost(pivot) >= left)
            {
                return TryRunDense([.. Enumerable.Range(0, count).Where(state => !isGone[state])], targets, seenBy);
            }

            var onward = targets[pivot].Items;
            Onward.AddRange(onward);
            if (!TryRecord(pivot, sourceCount[pivot], onward.Length, left))
            {
                return false;
            }

            isGone[pivot] = true;
            foreach (int source in sources[pivot].Items)
            {
                if (isGone[source])
                {
                    continue;
                }

                targets[source].Remove(pivot);
                foreach (int target in targets[source].Items)
                {
                    seenBy[target] = source;
                }

                foreach (int target in onward)
                {
                    Connect(source, target);
                }

                queue.Place(source, Cost(source));
            }

            foreach (int target in onward)
            {
                sourceCount[target]--;
                queue.Place(target, Cost(target));
            }

            targets[pivot] = sources[pivot] = default;
        }

        return true;
    }

    private bool TryRunDense(int[] states, Row[] targets, int[] place)
    {
        BitMatrix rows = new(states.Length), columns = new(states.Length);
        for (int i = 0; i < states.Length; i++)
        {
            place[states[i]] = i;
        }

        for (int i = 0; i < states.Length; i++)
        {
            foreach (int target in targets[states[i]].Items)
            {
                rows.Set(i, place[target]);
                columns.Set(place[target], i);
            }
        }

        int[] alive = [.. Enumerable.Range(0, states.Length)], neighbours = new int[states.Length];
        for (int left = states.Length; left > 0; left--)
        {
            int best = 0, least = int.MaxValue;
            for (int i = 0; i < left; i++)
            {
                int cost = rows.Counts[alive[i]] * columns.Counts[alive[i]];
                if (cost < least)
                {
                    (best, least) = (i, cost);
                }
            }

            int pivot = alive[best];
            alive[best] = alive[left - 1];
            foreach (int target in rows.List(pivot, neighbours))
            {
                Onward.Add(states[target]);
                columns.Absorb(target, pivot);
            }

            foreach (int source in columns.List(pivot, neighbours))
            {
                rows.Absorb(source, pivot);
            }

            if (!TryRecord(states[pivot], columns.Counts[pivot], rows.Counts[pivot], left))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryRecord(int pivot, long jumpsIn, long jumpsOut, int left)
    {
        Order.Add(pivot);
        OnwardStart.Add(Onward.Count);
        entries += jumpsIn + jumpsOut;

        // Every state left costs at least as much as this one. At best they form cliques, whose costs fall to a third on average.
        double foreseen = Work + (jumpsIn * jumpsOut * (left / 3.0));
        Work += (jumpsIn * (jumpsOut + 1)) + jumpsOut;
        if (Work >= nextClockRead)
        {
            nextClockRead = Work + WorkBetweenClockReads;
            budget.ThrowIfSpent();
        }

        return Math.Max(Work, foreseen) <= workLimit && entries + ((jumpsIn + jumpsOut) * left / 2) <= MostEntries;
    }

    private struct Row
    {
        private int[]? items;

        public int Count { get; private set; }

        public readonly Span<int> Items => items.AsSpan(0, Count);

        public void Add(int item)
        {
            if (items is null || Count == items.Length)
            {
                Array.Resize(ref items, Math.Max(4, 2 * Count));
            }

            items[Count++] = item;
        }

        public void Remove(int item) => Items[Items.IndexOf(item)] = items![--Count];
    }

    /// <summary>States in circular lists by cost. Large costs are told apart by their leading bits only.</summary>
    private sealed class Buckets
    {
        private const int Kinds = 16 * 44;

        private readonly int count;
        private readonly (int Before, int After)[] links;
        private int lowest;

        public Buckets(int count)
        {
            this.count = count;
            links = new (int, int)[count + Math.Min(Kinds, Kind((long)count * count) + 1)];
            for (int i = 0; i < links.Length; i++)
            {
                links[i] = (i, i);
            }
        }

        public void Place(int state, long cost)
        {
            Unlink(state);
            int head = Math.Min(links.Length - 1, count + Kind(cost)), last = links[head].Before;
            links[state] = (last, head);
            links[last].After = links[head].Before = state;
            lowest = Math.Min(lowest, head - count);
        }

        public int Take()
        {
            while (links[count + lowest].After >= count)
            {
                lowest++;
            }

            int state = links[count + lowest].After;
            Unlink(state);
            return state;
        }

        private static int Kind(long cost)
        {
            int dropped = Math.Max(0, BitOperations.Log2((ulong)cost) - 4);
            return (16 * dropped) + (int)(cost >> dropped);
        }

        private void Unlink(int state)
        {
            var (before, after) = links[state];
            (links[before].After, links[after].Before) = (after, before);
        }
    }

    private sealed class BitMatrix(int size)
    {
        private readonly int words = (size + 63) / 64;
        private readonly ulong[] bits = new ulong[size * ((size + 63) / 64)];

        public int[] Counts { get; } = new int[size];

        public void Set(int row, int column)
        {
            bits[(row * words) + (column >> 6)] |= 1UL << column;
            Counts[row]++;
        }

        /// <summary>Replaces the pivot, in a row that holds it, by the pivot's own row. The diagonal stays empty.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Absorb(int row, int pivot)
        {
            Span<ulong> to = bits.AsSpan(row * words, words), from = bits.AsSpan(pivot * words, words);
            to[row >> 6] |= 1UL << row;
            int count = 0;
            for (int i = 0; i < to.Length; i++)
            {
                count += BitOperations.PopCount(to[i] |= from[i]);
            }

            to[row >> 6] &= ~(1UL << row);
            to[pivot >> 6] &= ~(1UL << pivot);
            Counts[row] = count - 2;
        }

        public ReadOnlySpan<int> List(int row, int[] buffer)
        {
            int count = 0;
            for (int i = 0; i < words; i++)
            {
                for (ulong word = bits[(row * words) + i]; word != 0; word &= word - 1)
                {
                    buffer[count++] = (64 * i) + BitOperations.TrailingZeroCount(word);
                }
            }

            return buffer.AsSpan(0, count);
        }
    }
}
