using System.Runtime.CompilerServices;

namespace Zva.Clocks.Simulation;

/// <summary>The numbers of a run, which can be taken back to an earlier point. So a branch costs only what it changes.</summary>
internal sealed class Journal
{
    private (double Value, int Depth)[] cells = [];
    private (int Index, int Depth, double Value)[] entries = new (int, int, double)[256];
    private int size, count, depth;

    public double this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cells[index].Value;
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            ref var cell = ref cells[index];
            if (cell.Depth != depth)
            {
                if (count == entries.Length)
                {
                    Array.Resize(ref entries, 2 * count);
                }

                entries[count++] = (index, cell.Depth, cell.Value);
            }

            cell = (value, depth);
        }
    }

    /// <summary>Adds some numbers, and gives the index of the first.</summary>
    public int Allocate(int length, double value = 0)
    {
        if (size + length > cells.Length)
        {
            Array.Resize(ref cells, Math.Max(size + length, 2 * size));
        }

        cells.AsSpan(size, length).Fill((value, 0));
        return (size += length) - length;
    }

    /// <summary>Starts a branch.</summary>
    public int Mark()
    {
        depth++;
        return count;
    }

    /// <summary>Takes back the last branch that was started.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Undo(int mark)
    {
        for (depth--; count > mark;)
        {
            var (index, written, value) = entries[--count];
            cells[index] = (value, written);
        }
    }
}
