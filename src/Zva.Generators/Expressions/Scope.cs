using Zva.Dsl.Expressions;
using Zva.Generators.Writing;

namespace Zva.Generators.Expressions;

/// <summary>The place in the generated code where an expression is written.</summary>
/// <param name="Owner">What it is a part of. Helpers and hoisted values are named after that.</param>
internal sealed record Scope(string Owner)
{
    private static readonly HashSet<string> Locals =
        ["s", "k", "slots", "rates", "values", "command", "commands", "shared", "model", "owner", "given", "total"];

    /// <summary>The state, as a <c>State</c>.</summary>
    public string State { get; private init; } = "s";

    /// <summary>What stands before a member of the kernel.</summary>
    public string Kernel { get; private init; } = "";

    /// <summary>Whether the code runs often, so that what does not read the state is better computed beforehand.</summary>
    public bool Hoists { get; init; } = true;

    /// <summary>Whether the derived slots are filled.</summary>
    public bool HasDerived { get; init; } = true;

    /// <summary>An upper bound on the number of values that the enclosing indices take together.</summary>
    public double Instances { get; private init; } = 1;

    private (LoopIndex Index, string Name)[] Bound { get; init; } = [];

    /// <summary>The same place, in code outside the kernel that runs once and has the kernel in <c>k</c>.</summary>
    public Scope InDescription() => this with { Kernel = "k.", Hoists = false };

    /// <summary>The same place, in a lambda outside the kernel that takes the variables in <c>s</c>.</summary>
    public Scope InLambda() => this with { Kernel = "k.", State = "new State(s)", Hoists = true, HasDerived = false };

    /// <summary>The start of a new member of the kernel, called from here.</summary>
    public Scope InMember(string owner) => new(owner) { Hoists = Hoists, HasDerived = HasDerived };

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

        return this with { Bound = [.. Bound, (index, name)], Instances = Instances * Math.Max(1, index.MostTrips()) };
    }

    public string NameOf(LoopIndex index) => Bound.Last(bound => bound.Index == index).Name;
}
