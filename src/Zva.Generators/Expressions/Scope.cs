using Zva.Dsl.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Expressions;

/// <summary>The place in the generated code where an expression is written.</summary>
/// <param name="Owner">What it is a part of. Helpers and hoisted values are named after that.</param>
internal sealed record Scope(string Owner)
{
    private static readonly HashSet<string> Locals =
        ["s", "k", "slots", "rates", "values", "command", "model", "owner", "given", "total"];

    /// <summary>What stands before a member of the kernel.</summary>
    public string Kernel { get; private init; } = "";

    /// <summary>Whether the code runs often, so that what does not read the state is better computed beforehand.</summary>
    public bool Hoists { get; init; } = true;

    private (LoopIndex Index, string Name)[] Bound { get; init; } = [];

    /// <summary>Code outside the kernel, which runs once and has the kernel in <c>k</c>.</summary>
    public static Scope InDescription(string owner) => new(owner) { Kernel = "k.", Hoists = false };

    /// <summary>The start of a new member of the kernel, called from here.</summary>
    public Scope InMember() => new(Owner) { Hoists = Hoists };

    /// <summary>The scope inside a loop, or this one if there is no index.</summary>
    public Scope With(LoopIndex? index)
    {
        if (index is null)
        {
            return this;
        }

        string stem = Identifiers.Camel(index.Name);
        string name = stem;
        for (int number = 2; Locals.Contains(name) || Identifiers.IsKeyword(name) || Bound.Any(bound => bound.Name == name); number++)
        {
            name = $"{stem}{number}";
        }

        return this with { Bound = [.. Bound, (index, name)] };
    }

    public string NameOf(LoopIndex index) => Bound.Last(bound => bound.Index == index).Name;
}
