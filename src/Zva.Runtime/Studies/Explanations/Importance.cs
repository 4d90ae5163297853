using static System.FormattableString;

namespace Zva.Studies;

/// <summary>
/// How much one unit of a component matters. Q is the measure's value, Q₁ is that given that the unit is failed, and Q₀ given that it
/// works.
/// </summary>
public sealed class Importance
{
    internal Importance(string name, int units, Figure birnbaum, Figure fussellVesely, Figure achievement, Figure reduction) =>
        (Name, Units, Birnbaum, FussellVesely, RiskAchievementWorth, RiskReductionWorth) =
            (name, units, birnbaum, fussellVesely, achievement, reduction);

    /// <summary>The component, or some interchangeable members of a family, as in <c>Group(1..12)</c>.</summary>
    public string Name { get; }

    /// <summary>The number of units that each have these figures.</summary>
    public int Units { get; }

    /// <summary>Q₁ − Q₀: how fast the value rises with the unit's own probability of failure.</summary>
    public Figure Birnbaum { get; }

    /// <summary>(Q − Q₀) / Q: the share of the value that would go if the unit never failed.</summary>
    public Figure FussellVesely { get; }

    /// <summary>Q₁ / Q.</summary>
    public Figure RiskAchievementWorth { get; }

    /// <summary>Q / Q₀, which is infinite if the system cannot fail while the unit works.</summary>
    public Figure RiskReductionWorth { get; }

    /// <summary>The name and the four figures.</summary>
    public override string ToString() => Invariant($"{Name}: Birnbaum {Birnbaum.Value:g4}, Fussell-Vesely {FussellVesely.Value:g4}, ")
        + Invariant($"RAW {RiskAchievementWorth.Value:g4}, RRW {RiskReductionWorth.Value:g4}");
}
