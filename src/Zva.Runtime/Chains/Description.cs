using Zva.CompilerServices;
using Zva.Statistics;

namespace Zva.Chains;

/// <summary>A bounded integer variable. The variables of one declaration share a family.</summary>
internal sealed record Variable(string Name, int Family, int Low, int High, int Initial, double Unreliability)
{
    /// <summary>In a reduced model, the members that it stands for, if they are several.</summary>
    public MemberClass? Class { get; init; }

    /// <summary>1 minus the unreliability, with its own digits.</summary>
    public double Reliability { get; init; } = 1 - Unreliability;

    /// <summary>The rate that gives the unreliability in a unit of time.</summary>
    public double Hazard => Unreliability > 0.5 ? -Math.Log(Reliability) : Exponential.Hazard(Unreliability);
}

/// <summary>A guarded command. See <see cref="ModelBuilder.Command"/>.</summary>
internal sealed record Command(string Name, bool IsFailure, Place Place, Slots Reads, int[] Writes, int Step)
{
    public Clock? Clock { get; init; }

    /// <summary>Set if it takes no time. Only <see cref="Cascades"/> sees such a command.</summary>
    public Instant? Instant { get; init; }

    /// <summary>Whether it is known to change the state wherever it is enabled, and to keep it in range.</summary>
    public bool SurelyChanges { get; init; } = Step != 0;
}

/// <summary>Everything about a model but its code.</summary>
/// <param name="Variables">The first slots of a state.</param>
/// <param name="Derived">What each further slot reads.</param>
/// <param name="Commands">The transitions. A static model has none.</param>
/// <param name="Links">The network, if any.</param>
/// <param name="Rarity">The value of the rarity parameter, if there is one.</param>
internal sealed record Description(Variable[] Variables, Slots[] Derived, Command[] Commands, Link[] Links, double? Rarity)
{
    /// <summary>See <see cref="ModelBuilder.Expressions"/>. Code from an earlier generator has none.</summary>
    public Func<IReadOnlyList<Expression[]>>? Expressions { get; init; }

    /// <summary>What the commands are made of, in a model with instant transitions.</summary>
    public Compounds? Compounds { get; init; }
}
