using System.Globalization;
using Zva.Chains;
using Zva.CompilerServices;
using Zva.Statistics;

namespace Zva.Instances;

/// <summary>The members of a declaration, and what to call them. One without an index has the one member 0.</summary>
/// <param name="Index">The number of its index, or -1.</param>
/// <param name="From">The first member.</param>
/// <param name="To">The last member.</param>
/// <param name="Prefix">What stands before the index in a member's name.</param>
/// <param name="Suffix">What stands after it.</param>
/// <param name="Names">For links, what stands in its place.</param>
internal sealed record Members(int Index, int From, int To, string Prefix, string Suffix, string[] Names)
{
    public int Count => To - From + 1;

    /// <summary>The range of each index, if the model writes several. The last varies fastest.</summary>
    public (int From, int To)[] Ranges { get; init; } = [];

    public string Name(int member) => Prefix + (Index < 0 ? "" : Names.Length > 0 ? Names[member] : Indices(member, Ranges)) + Suffix;

    private static string Indices(int member, ReadOnlySpan<(int From, int To)> ranges) => ranges switch
    {
        [] => member.ToString(CultureInfo.InvariantCulture),
        [var (from, _)] => Indices(from + member, []),
        [.. var outer, var (from, to)] => $"{Indices(member / (to - from + 1), outer)}, {Indices(from + (member % (to - from + 1)), [])}",
    };
}

/// <summary>The last holds 1 minus the chance, where the text gives that.</summary>
internal sealed record VariableRow(
    Members Members, int FirstSlot, Expression Low, Expression High, Expression Start, Expression Chance, Expression[] Complement);

/// <summary>Its trees are the guard, the rate, the order, and then each variable that it writes and the new value.</summary>
internal sealed record CommandRow(Members Members, bool IsFailure, Place Place, int Step, Expression[] Trees)
{
    /// <summary>
    /// For repairs by priority: a rate that favours no member, and that has the same total if the members are otherwise alike.
    /// </summary>
    public Expression? EvenRate { get; init; }

    public ClockRow? Clock { get; init; }

    public bool IsInstant { get; init; }

    /// <summary>
    /// In a model with clocks: whether it fails or repairs units that depend on nothing else, except on others of the kind through a shared
    /// crew.
    /// </summary>
    public bool IsFree { get; init; }
}

/// <summary>Its trees are the four of a <see cref="Clock"/>, and then the arguments of its law.</summary>
internal sealed record ClockRow(ClockKind Kind, string Law, Expression[] Trees);

/// <summary>A <c>let</c> that has a slot of its own.</summary>
internal sealed record DerivedRow(string Name, Place Place, Expression Shared);

/// <summary>A model as it is written, with numbers for its parameters. A family is one row, however large.</summary>
internal sealed record ModelTable
{
    public List<VariableRow> Variables { get; } = [];

    public List<CommandRow> Commands { get; init; } = [];

    public List<DerivedRow> Derived { get; } = [];

    public List<Link> Links { get; } = [];

    public List<Spread> Uncertain { get; } = [];

    /// <summary>The conditions and formulas, by their numbers in the kernel.</summary>
    public List<Expression> Asked { get; } = [];

    /// <summary>The numbers of those that a measure's value depends on, which a guess is not.</summary>
    public List<int> Measured { get; } = [];

    public double? Rarity { get; set; }

    public int IndexCount { get; set; }

    /// <summary>The number of operations in the text of its <c>let</c>s and of what is asked.</summary>
    public int Size { get; set; }

    public bool HasClocks => Commands.Exists(row => row.Clock is not null);

    public bool HasInstants => Commands.Exists(row => row.IsInstant);

    public bool ReadsInitial { get; set; }

    /// <summary>Where instant transitions lead from the declared start, if they lead anywhere.</summary>
    public List<Ending>? Starts { get; init; }

    /// <inheritdoc cref="Instant.Room"/>
    public int Room { get; init; } = Instant.FirstRoom;

    /// <summary>The rate that stands for a law in the twin.</summary>
    public Func<Distribution, double> TwinRate { get; init; } = law => 1 / law.Mean;

    public int VariableCount => Variables.Count == 0 ? 0 : Variables[^1].FirstSlot + Variables[^1].Members.Count;
}
