using Zva.Compiler;

namespace Zva.Cli.Output;

/// <summary>The model that some results are of.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">Its parameters, and the constants that a flag has set.</param>
/// <param name="Warnings">The warnings about it and the flags so far.</param>
internal sealed record Subject(string Name, IReadOnlyList<NamedValue> Values, IReadOnlyList<Notice> Warnings)
{
    public string Title => Values.Count == 0 ? Name : $"{Name} ({Settings([])})";

    /// <summary>The values in their own units, as in <c>n = 6, swap = 2 days</c>.</summary>
    public string Settings(HashSet<string> varied) => string.Join(", ", Values.Select(value => value.Name).Union(varied).Select(name =>
        varied.Contains(name) ? $"{name} varies" : $"{name} = {Words.OneLine(Values.First(value => value.Name == name).Text)}"));
}
