using Zva.Dsl.Expressions;

namespace Zva.Dsl.Binding;

/// <summary>What an expression's dimension rests on.</summary>
[Flags]
internal enum Evidence
{
    None = 0,
    TimeUnit = 1,
    Percentage = 2,

    /// <summary>A number without a unit, which may be a mere multiplier, or may count in hours.</summary>
    BareNumber = 4,
}

/// <summary>The power of time in a value: 1 for a time, and -1 for a rate. Where nothing can be said, a dimension is null.</summary>
internal sealed record Dimension(double Power, Evidence Evidence)
{
    /// <summary>That of a state variable, an index or a whole parameter.</summary>
    public static Dimension Count { get; } = new(0, Evidence.None);

    public static Dimension Bare { get; } = new(0, Evidence.BareNumber);

    /// <summary>Whether units settle it. Where they cancel or are absent, a bare number may be the time or the rate itself.</summary>
    public bool IsKnown => !Is(0) || (Evidence != Evidence.None && !Has(Evidence.BareNumber));

    public static Dimension OfUnit(string unit) => unit switch
    {
        "%" => new(0, Evidence.Percentage),
        "fit" or "fits" => new(-1, Evidence.TimeUnit),
        _ => new(1, Evidence.TimeUnit),
    };

    public static Dimension? Product(Dimension? left, Dimension? right) =>
        left is null || right is null ? null : Finite(left.Power + right.Power, left.Evidence | right.Evidence);

    /// <summary>That of terms or alternatives. Those that are in doubt follow those that units alone settle, and a conflict gives null.</summary>
    public static Dimension? Common(IReadOnlyList<Dimension?> parts)
    {
        var given = parts.OfType<Dimension>().ToList();
        var evidence = given.Aggregate(Evidence.None, (all, part) => all | part.Evidence);
        if (given.Count == parts.Count && given.TrueForAll(part => part.Is(given[0].Power)))
        {
            return new(given[0].Power, evidence);
        }

        var sure = given.Find(part => !part.Is(0) && !part.Has(Evidence.BareNumber));
        return sure is not null && given.TrueForAll(part => !part.IsKnown || part.Is(sure.Power)) ? sure : null;
    }

    public bool Is(double power) => Math.Abs(Power - power) < 1e-9;

    public bool Has(Evidence evidence) => (Evidence & evidence) != 0;

    public Dimension? Raise(double exponent) => Finite(Power * exponent, Evidence);

    private static Dimension? Finite(double power, Evidence evidence) => Make.IsFinite(power) ? new(power, evidence) : null;
}
