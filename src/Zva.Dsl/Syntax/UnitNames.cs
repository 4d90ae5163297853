namespace Zva.Dsl.Syntax;

/// <summary>The words that may follow a number.</summary>
internal static class UnitNames
{
    public static IReadOnlyList<string> Singular { get; } = ["second", "minute", "hour", "day", "week", "year", "fit"];

    public static IEnumerable<string> All => Singular.Concat(Singular.Select(unit => unit + "s"));
}
