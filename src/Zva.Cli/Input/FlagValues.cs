using System.Globalization;
using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Input;

/// <summary>
/// Reads numbers from flags. Any constant expression of the language will do, such as <c>2^20</c>, <c>0.5%</c> or <c>2 days</c>.
/// </summary>
internal static class FlagValues
{
    /// <exception cref="CommandException">The text is no constant expression.</exception>
    public static double Number(string flag, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain) && double.IsFinite(plain)
            ? plain
            : Evaluate(flag, text);

    /// <summary>A whole number within bounds.</summary>
    public static long Whole(string flag, string text, long least = long.MinValue, long most = long.MaxValue)
    {
        long? whole = long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long plain) ? plain
            : Number(flag, text) is var value && double.IsInteger(value) && Math.Abs(value) < long.MaxValue ? (long)value
            : null;
        string range = most < long.MaxValue ? $" from {least} to {most}" : least > long.MinValue ? $" of at least {least}" : "";
        return whole >= least && whole <= most ? whole.Value : throw Errors.BadValue(flag, text, $"it takes a whole number{range}");
    }

    /// <summary>A number between 0 and 1, both excluded.</summary>
    public static double Fraction(string flag, string text, string example) =>
        Number(flag, text) is > 0 and < 1 and var value
            ? value
            : throw Errors.BadValue(flag, text, $"it takes a number between 0 and 1, such as {example}");

    /// <summary>Splits <c>NAME=VALUE</c>.</summary>
    public static (string Name, string Value) Assignment(string flag, string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } name, { Length: > 0 } value]
            ? (name, value)
            : throw Errors.BadValue(flag, text, "it takes NAME=VALUE, with no space around the '='");

    public static NamedValue Find(string name, IReadOnlyList<NamedValue> known) => known.FirstOrDefault(each => each.Name == name)
        ?? throw Errors.Unknown(
            known.Any(each => each.IsConstant) ? "parameter or constant" : "parameter", name, known.Select(each => each.Name));

    /// <summary>The measures that <c>--measure</c> names, or else all.</summary>
    public static IReadOnlyList<string> Measures(string[] names, IReadOnlyList<string> known) =>
        names.Except(known).FirstOrDefault() is { } unknown ? throw Errors.Unknown("measure", unknown, known)
        : names.Length == 0 ? known : names;

    /// <summary>A value that a parameter can take.</summary>
    public static double ValueOf(string name, bool isWhole, string flag, string text) =>
        isWhole ? Whole($"{flag} {name}", text, -int.MaxValue, int.MaxValue) : Number($"{flag} {name}", text);

    private static double Evaluate(string flag, string text)
    {
        try
        {
            return ModelSource.Evaluate(text);
        }
        catch (CompileException errors)
        {
            throw new CommandException([.. errors.Diagnostics.Select(diagnostic => Notice.Of(diagnostic) with { Origin = flag })]);
        }
    }
}
