using Zva.Dsl.Expressions;
using Zva.Dsl.Syntax;

namespace Zva.Dsl.Binding;

/// <summary>What an expression's dimension rests on.</summary>
[Flags]
internal enum Evidence
{
    None = 0,
    Unit = 1,
    Percentage = 2,

    /// <summary>A number without a unit, which may be a mere multiplier, or may count in hours.</summary>
    BareNumber = 4,
}

/// <summary>The powers of time and of size in a value: a rate has -1 and 0. Where nothing can be said, a dimension is null.</summary>
internal sealed record Dimension(double Power, Evidence Evidence, double Size = 0)
{
    /// <summary>That of a state variable, an index or a whole parameter.</summary>
    public static Dimension Count { get; } = new(0, Evidence.None);

    public static Dimension Bare { get; } = new(0, Evidence.BareNumber);

    /// <summary>Whether units settle it. Where they cancel or are absent, a bare number may be the time or the rate itself.</summary>
    public bool IsKnown => !Is(0) || (Evidence != Evidence.None && !Has(Evidence.BareNumber));

    /// <summary>Whether units alone make it other than a pure number.</summary>
    public bool IsSure => !Is(0) && !Has(Evidence.BareNumber);

    public string Kind => (Is(0), Math.Round(Power, 9), Math.Round(Size, 9)) switch
    {
        (true, _, _) => "a pure number",
        (_, 1, 0) => "a time",
        (_, -1, 0) => "a rate",
        (_, 0, 1) => "a size",
        (_, -1, 1) => "a size per time",
        (_, _, 0) => FormattableString.Invariant($"a time to the power {Power:G4}"),
        (_, 0, _) => FormattableString.Invariant($"a size to the power {Size:G4}"),
        _ => FormattableString.Invariant($"a size to the power {Size:G4} times a time to the power {Power:G4}"),
    };

    public static Dimension OfUnit(string name) =>
        new(Unit.Of(name).Time, name == "%" ? Evidence.Percentage : Evidence.Unit, Unit.Of(name).Size);

    public static Dimension? Product(Dimension? left, Dimension? right) =>
        left is null || right is null ? null : Finite(left.Power + right.Power, left.Evidence | right.Evidence, left.Size + right.Size);

    /// <summary>That of terms or alternatives. Those in doubt follow those that units alone settle, and a conflict gives null.</summary>
    public static Dimension? Common(IReadOnlyList<Dimension?> parts)
    {
        var given = parts.OfType<Dimension>().ToList();
        var evidence = given.Aggregate(Evidence.None, (all, part) => all | part.Evidence);
        if (given.Count == parts.Count && given.TrueForAll(part => part.IsLike(given[0])))
        {
            return given[0] with { Evidence = evidence };
        }

        var sure = given.Find(part => part.IsSure);
        return sure is not null && given.TrueForAll(part => !part.IsKnown || part.IsLike(sure)) ? sure : null;
    }

    public bool Is(double power, double size = 0) => Math.Abs(Power - power) + Math.Abs(Size - size) < 1e-9;

    public bool IsLike(Dimension other) => Is(other.Power, other.Size);

    public bool Has(Evidence evidence) => (Evidence & evidence) != 0;

    public Dimension? Raise(double exponent) => Finite(Power * exponent, Evidence, Size * exponent);

    private static Dimension? Finite(double power, Evidence evidence, double size) =>
        Make.IsFinite(power + size) ? new(power, evidence, size) : null;
}
