using System.Globalization;

namespace Zva.Compiler.Import.Galileo;

/// <summary>The text of a condition, with constants folded and no more parentheses than it needs.</summary>
/// <param name="Text">The text.</param>
/// <param name="Joint">Its outermost <c>and</c> or <c>or</c>, if it has one.</param>
/// <param name="Opposite">The text of its negation, if there is a plainer one than with <c>not</c>.</param>
internal readonly record struct Logic(string Text, string? Joint = null, string? Opposite = null)
{
    public static Logic True { get; } = new("true", null, "false");

    public static Logic False { get; } = new("false", null, "true");

    public static string Number(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture).Replace("E-0", "e-", StringComparison.Ordinal);

    public static Logic Is(string variable, int value) => new($"{variable} == {Number(value)}", null, $"{variable} != {Number(value)}");

    public static Logic All(params IEnumerable<Logic> parts) => Join("and", True, parts);

    public static Logic Any(params IEnumerable<Logic> parts) => Join("or", False, parts);

    public static Logic AtLeast(int count, List<Logic> parts)
    {
        count -= parts.RemoveAll(part => part == True);
        parts.RemoveAll(part => part == False);
        return count <= 0 ? True : count > parts.Count ? False : count == 1 ? Any(parts) : count == parts.Count ? All(parts)
            : new($"atleast({Number(count)}, {string.Join(", ", parts)})");
    }

    public static Logic operator !(Logic condition) =>
        condition.Opposite is { } opposite ? new(opposite, null, condition.Text)
        : condition.Joint is null ? new($"not {condition}", null, condition.Text)
        : new($"not ({condition})", null, $"({condition})");

    public override string ToString() => Text;

    private static Logic Join(string joint, Logic neutral, IEnumerable<Logic> all) =>
        all.Where(part => part != neutral).Distinct().ToList() switch
        {
            [] => neutral,
            [var only] => only,
            var parts when parts.Contains(!neutral) => !neutral,
            var parts => new(string.Join($" {joint} ", parts.Select(part => (part.Joint ?? joint) == joint ? part.Text : $"({part})")), joint),
        };
}
