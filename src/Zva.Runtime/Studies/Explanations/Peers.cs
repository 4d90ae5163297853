using System.Globalization;
using System.Text.RegularExpressions;
using Zva.CompilerServices;
using Zva.Exact.Reductions;
using Zva.Instances;
using static System.FormattableString;

namespace Zva.Studies;

/// <summary>Tells which variables belong to interchangeable members, and names several of those at once.</summary>
internal sealed partial class Peers(Measure measure)
{
    private const int MostRuns = 4;

    private readonly ModelTable? table = measure.Question.Table;
    private readonly Symmetry? symmetry = measure.Question.Table is { } known ? new(known, Flattening.Asked(measure.Question)) : null;

    /// <summary>One text for several that differ in a member's number, as in <c>Group(1..12).up == 0</c>.</summary>
    public static string Name(IReadOnlyList<string> texts)
    {
        string[][] words = [.. texts.Select(text => Number().Split(text))];
        int[] varying =
            [.. Enumerable.Range(0, words[0].Length).Where(i => words.Any(other => other.ElementAtOrDefault(i) != words[0][i]))];
        bool isPlain = varying.All(i => i % 2 == 1)
            && words.All(each => each.Length == words[0].Length && varying.All(i => each[i] == each[varying[0]]));
        string[] runs = !isPlain || varying is [] ? [] : [.. words
            .Select((each, place) => (Member: long.Parse(each[varying[0]], CultureInfo.InvariantCulture), Place: place))
            .GroupBy(each => each.Member - each.Place, each => each.Member)
            .Select(run => run.Count() == 1 ? Invariant($"{run.First()}") : Invariant($"{run.First()}..{run.Last()}"))];
        return texts.Count == 1 ? texts[0]
            : runs.Length is 0 or > MostRuns ? Ends(texts)
            : string.Concat(words[0].Select((word, i) => varying.Contains(i) ? string.Join(", ", runs) : word));
    }

    /// <summary>The first and the last of several texts.</summary>
    public static string Ends(IReadOnlyList<string> texts) =>
        texts.Count == 1 ? texts[0] : Invariant($"{texts[0]} … {texts[^1]} ({texts.Count} alike)");

    /// <summary>The member that a variable belongs to, if that has peers.</summary>
    public (MemberClass Class, int Member)? Of(int variable)
    {
        int family = measure.Chain.Variables[variable].Family;
        int member = table is null ? 0 : table.Variables[family].Members.From + variable - table.Variables[family].FirstSlot;
        return symmetry?.ClassOf(family, member) is { } peers ? (peers, member) : null;
    }

    [GeneratedRegex("(-?[0-9]{1,10})")]
    private static partial Regex Number();
}
