using Zva.Chains;
using static System.FormattableString;

namespace Zva.Exact.Reductions;

/// <summary>Says what was reduced, in the model's own names.</summary>
internal static class Names
{
    private const int MostListed = 4;

    /// <summary>A variable of all the members that it stands for, as in <c>Disk(…).failed</c>.</summary>
    public static string OfAll(Variable variable) =>
        $"{variable.Name[..(variable.Name.IndexOf('(') + 1)]}…{variable.Name[variable.Name.LastIndexOf(')')..]}";

    /// <summary>The families of some variables, each with the number of members that they stand for.</summary>
    public static string OfFamilies(IEnumerable<Variable> variables)
    {
        var families = variables.GroupBy(variable => variable.Name.Split('(', '.')[0], variable => variable.Class?.Count ?? 1)
            .Select(family => family.Key == "" ? Invariant($"{family.Sum():n0} links")
                : family.Sum() > 1 ? Invariant($"{family.Sum():n0} of {family.Key}")
                : family.Key)
            .ToList();
        string more = families.Count > MostListed ? Invariant($" and {families.Count - MostListed:n0} more") : "";
        return string.Join(", ", families.Take(MostListed)) + more;
    }
}
