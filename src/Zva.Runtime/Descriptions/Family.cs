using System.ComponentModel;

namespace Zva.CompilerServices;

/// <summary>Loops as expressions, so that the description of a family does not grow with its size.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Family
{
    /// <summary>One item for each index from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public static T[] Each<T>(int first, int last, Func<int, T> item)
    {
        var items = new T[Math.Max(0, last - first + 1)];
        for (int i = 0; i < items.Length; i++)
        {
            items[i] = item(first + i);
        }

        return items;
    }

    /// <summary>Several items for each index, in one array.</summary>
    public static T[] Many<T>(int first, int last, Func<int, T[]> items) => [.. Each(first, last, items).SelectMany(some => some)];
}
