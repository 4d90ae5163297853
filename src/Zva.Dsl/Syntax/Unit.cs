namespace Zva.Dsl.Syntax;

/// <summary>A word that may follow a number. Times count in hours, and sizes in bytes.</summary>
/// <param name="Times">What it multiplies by.</param>
/// <param name="Over">What it divides by. Small units divide, so that 90 minutes is exactly 1.5.</param>
/// <param name="Time">Its power of time.</param>
/// <param name="Size">Its power of size.</param>
internal sealed record Unit(double Times, double Over, int Time, int Size)
{
    private static readonly Dictionary<string, Unit> ByName = Table();

    /// <summary>The names that stand for a unit only straight after a number or <c>per</c>, each with its long one.</summary>
    public static IReadOnlyDictionary<string, string> Short { get; } =
        new Dictionary<string, string> { ["s"] = "second", ["min"] = "minute", ["h"] = "hour", ["d"] = "day", ["yr"] = "year" };

    /// <summary>The names that stand for a unit anywhere.</summary>
    public static IEnumerable<string> Names => ByName.Keys;

    public static bool IsName(string word) => ByName.ContainsKey(word);

    public static Unit Of(string word) => word == "%" ? new(1, 100, 0, 0) : ByName[Short.TryGetValue(word, out string? name) ? name : word];

    private static Dictionary<string, Unit> Table()
    {
        var units = new Dictionary<string, Unit>
        {
            ["second"] = new(1, 3600, 1, 0),
            ["minute"] = new(1, 60, 1, 0),
            ["hour"] = new(1, 1, 1, 0),
            ["day"] = new(24, 1, 1, 0),
            ["week"] = new(168, 1, 1, 0),
            ["month"] = new(730, 1, 1, 0),
            ["year"] = new(8760, 1, 1, 0),
            ["fit"] = new(1, 1e9, -1, 0),
            ["bit"] = new(1, 8, 0, 1),
            ["byte"] = new(1, 1, 0, 1),
        };
        units.ToList().ForEach(unit => units[unit.Key + "s"] = unit.Value);
        units["FIT"] = units["fit"];
        double thousands = 1, powersOfTwo = 1;
        foreach (char prefix in "kMGTP")
        {
            units[$"{prefix}B"] = new(thousands *= 1000, 1, 0, 1);
            units[$"{char.ToUpperInvariant(prefix)}iB"] = new(powersOfTwo *= 1024, 1, 0, 1);
        }

        return units;
    }
}
