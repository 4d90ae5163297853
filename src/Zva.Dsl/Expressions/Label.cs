using System.Globalization;

namespace Zva.Dsl.Expressions;

/// <summary>The display name of each member of a family: the prefix, then the index if there is one, then the suffix.</summary>
/// <param name="Prefix">As in <c>Disk(</c>.</param>
/// <param name="Suffix">As in <c>) fails</c>.</param>
/// <param name="Members">For links, the text that stands in place of each index from 0, as in <c>a -- b</c>.</param>
internal sealed record Label(string Prefix, string Suffix, IReadOnlyList<string>? Members = null)
{
    /// <summary>The family's index, which may stand for several.</summary>
    public LoopIndex? Index { get; init; }

    /// <summary>The name of one member. The index is null where the family has none.</summary>
    public string Of(int? index) => Prefix + (index is { } i ? Members?[i] ?? Numbers(i) : "") + Suffix;

    private string Numbers(int index) =>
        string.Join(", ", (Index?.Split(index) ?? [index]).Select(i => i.ToString(CultureInfo.InvariantCulture)));
}
