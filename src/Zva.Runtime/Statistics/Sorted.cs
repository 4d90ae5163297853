using System.Runtime.CompilerServices;

namespace Zva.Statistics;

internal static class Sorted
{
    /// <summary>The last place whose start is at most a value, or else the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Floor(double[] starts, double value)
    {
        int place = 0;
        for (int length = starts.Length; length > 1; length -= length / 2)
        {
            place += starts[place + (length / 2)] <= value ? length / 2 : 0;
        }

        return place;
    }
}
