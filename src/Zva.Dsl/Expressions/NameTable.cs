using System.Globalization;

namespace Zva.Dsl.Expressions;

/// <summary>Hands out names that differ from one another and from those already taken.</summary>
internal sealed class NameTable(IEnumerable<string> taken)
{
    private readonly HashSet<string> used = [.. taken];
    private readonly Dictionary<string, int> numbers = [];

    /// <summary>Takes a name if it is free.</summary>
    public bool TryTake(string name) => used.Add(name);

    /// <summary>The wanted name if it is free, and otherwise that name with a number from 2.</summary>
    public string Fresh(string wanted)
    {
        string name = wanted;
        while (!used.Add(name))
        {
            numbers[wanted] = numbers.TryGetValue(wanted, out int last) ? last + 1 : 2;
            name = wanted + numbers[wanted].ToString(CultureInfo.InvariantCulture);
        }

        return name;
    }
}
