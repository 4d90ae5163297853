using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>The slots that a piece of a model may read, kept as ranges so that reading a whole family costs no memory.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class Slots
{
    private readonly (int First, int Count)[] ranges;

    private Slots((int, int)[] ranges) => this.ranges = ranges;

    /// <summary>An upper bound on the number of slots.</summary>
    internal long Count => ranges.Sum(range => (long)range.Count);

    /// <summary>These slots.</summary>
    public static Slots Of(params int[] slots) => new(Array.ConvertAll(slots, slot => (slot, 1)));

    /// <summary>Consecutive slots.</summary>
    public static Slots Range(int first, int count) => new([(first, count)]);

    /// <summary>The union of some sets.</summary>
    public static Slots Join(params Slots[] sets) => new([.. sets.SelectMany(set => set.ranges)]);

    /// <summary>The union of one set for each index from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public static Slots Over(int first, int last, Func<int, Slots> each) => Join(Family.Each(first, last, each));

    /// <summary>The same slots in as few ranges as can be.</summary>
    internal Slots Merged()
    {
        var merged = new List<(int First, int Count)>();
        foreach (var (first, count) in Sorted().Where(range => range.Count > 0))
        {
            if (merged.Count > 0 && merged[^1] is var (start, length) && first <= start + length)
            {
                merged[^1] = (start, Math.Max(length, first + count - start));
            }
            else
            {
                merged.Add((first, count));
            }
        }

        return new([.. merged]);
    }

    /// <summary>Each slot once, in ascending order.</summary>
    internal int[] ToArray()
    {
        var slots = new List<int>();
        int next = 0;
        foreach (var (first, count) in Sorted())
        {
            for (int slot = Math.Max(first, next); slot < first + count; slot++)
            {
                slots.Add(slot);
                next = slot + 1;
            }
        }

        return [.. slots];
    }

    private (int First, int Count)[] Sorted() => ranges.Length > 1 ? [.. ranges.OrderBy(range => range.First)] : ranges;
}
