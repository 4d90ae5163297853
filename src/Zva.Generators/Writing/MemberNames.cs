using Zva.Dsl.Expressions;

namespace Zva.Generators.Writing;

/// <summary>Gives the members of one type names that differ from each other, and from those that the type needs for itself.</summary>
internal sealed class MemberNames(params string[] reserved)
{
    private readonly NameTable table =
        new([.. reserved, "Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"]);

    /// <summary>A name like the one wanted, with a number after it if that is taken.</summary>
    public string Take(string wanted) => table.Fresh(Identifiers.Pascal(wanted));

    /// <summary>
    /// Names that users will type. A name that is already in C#'s style keeps its spelling, whatever the order: <c>N</c> is N, and an
    /// <c>n</c> beside it stays n. A name that is reserved gets the suffix.
    /// </summary>
    public string[] TakePublic(IReadOnlyList<string> wanted, string suffix)
    {
        string[] names = new string[wanted.Count];
        foreach (int i in Enumerable.Range(0, wanted.Count).OrderBy(i => Identifiers.Pascal(wanted[i]) != wanted[i]))
        {
            string pascal = Identifiers.Pascal(wanted[i]);
            string written = Identifiers.Valid(wanted[i]);
            names[i] = table.TryTake(pascal) ? pascal
                : !written.Contains('_') && table.TryTake(written) ? Identifiers.Escaped(written)
                : Take(pascal + suffix);
        }

        return names;
    }
}
