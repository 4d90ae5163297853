using static System.FormattableString;

namespace Zva.Studies;

/// <summary>Why a measure has its value.</summary>
public sealed class Explanation
{
    internal Explanation(Estimate estimate) => Estimate = estimate;

    /// <summary>The measure's value.</summary>
    public Estimate Estimate { get; }

    /// <summary>
    /// Each failure mode's share, largest first: of the time down for unavailability and downtime, and otherwise of the first failures.
    /// The modes are the alternatives of the predicate. Where several hold at once, they share evenly.
    /// </summary>
    public IReadOnlyList<Figure> Shares { get; internal init; } = [];

    /// <summary>The same, with one figure for the modes of interchangeable members together, as in <c>Group(1..12).up == 0</c>.</summary>
    public IReadOnlyList<Figure> GroupedShares { get; internal init; } = [];

    /// <summary>Each component, from the greatest Fussell-Vesely importance down, if the measure has a decision diagram.</summary>
    public IReadOnlyList<Importance> Importances { get; internal init; } = [];

    /// <summary>
    /// The likeliest ways to fail, likeliest first. None holds all the events of an earlier one. Those of a static model are minimal cut
    /// sets.
    /// </summary>
    public IReadOnlyList<FailureSequence> Sequences { get; internal init; } = [];

    /// <summary>
    /// The value's leading term as the rarity parameter tends to 0, or null if there is no such parameter or no term was found.
    /// </summary>
    public LeadingTerm? LeadingTerm { get; internal init; }

    /// <summary>For each real parameter θ, d ln γ / d ln θ: the percentage by which the value γ moves when θ rises by 1%.</summary>
    public IReadOnlyList<Figure> Elasticities { get; internal init; } = [];

    /// <summary>Facts about how the results came about, and why any is missing.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>The value, and a line for each finding.</summary>
    public override string ToString() => Outline.Of(
        Estimate,
        ("Shares", GroupedShares),
        ("Importances", Importances),
        ("Likeliest sequences", Sequences),
        ("Leading term", LeadingTerm is null ? [] : [LeadingTerm]),
        ("Elasticities", Elasticities),
        ("Notes", Notes));
}

/// <summary>One way from the starting state to failure.</summary>
public sealed class FailureSequence
{
    internal FailureSequence(IReadOnlyList<string> events, double probability) => (Events, Probability) = (events, probability);

    /// <summary>The events in the model's own names. In a static model their order means nothing.</summary>
    public IReadOnlyList<string> Events { get; }

    /// <summary>
    /// The probability that these are the very first events, within the horizon if there is one. In a static model, the probability
    /// that at least these units are failed.
    /// </summary>
    public double Probability { get; }

    /// <summary>
    /// In a static model, that probability over the measure's value. Sets overlap, so their shares may add up to more than 1.
    /// </summary>
    public double? Share { get; internal init; }

    /// <summary>The probability and the events.</summary>
    public override string ToString() => Invariant($"{Probability:g3}: {string.Join(", ", Events)}");
}

/// <summary>The term a·ε^r that a value approaches as the rarity parameter ε tends to 0.</summary>
public sealed class LeadingTerm
{
    internal LeadingTerm(Figure coefficient, double order) => (Coefficient, Order) = (coefficient, order);

    /// <summary>The coefficient a, under the name of the rarity parameter.</summary>
    public Figure Coefficient { get; }

    /// <summary>The order r, which is negative for a mean time to failure.</summary>
    public double Order { get; }

    /// <summary>The term, as in <c>3 ε^2</c>.</summary>
    public override string ToString() => Invariant($"{Coefficient.Value:g4} {Coefficient.Name}^{Order:g4}");
}
