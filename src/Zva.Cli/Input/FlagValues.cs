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

    /// <summary>Splits <c>NAME=VALUE</c>, and finds the parameter.</summary>
    public static (Parameter Parameter, string Value) Assignment(string flag, string text, IModel model) =>
        Assignment(flag, text, model.Parameters);

    /// <summary>Splits <c>NAME=VALUE</c>, and finds the parameter among some.</summary>
    public static (Parameter Parameter, string Value) Assignment(string flag, string text, IReadOnlyList<Parameter> parameters)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } value])
        {
            throw Errors.BadValue(flag, text, "it takes NAME=VALUE, with no space around the '='");
        }

        var parameter = parameters.FirstOrDefault(known => known.Name == name);
        return (parameter ?? throw Errors.Unknown("parameter", name, parameters.Select(known => known.Name)), value);
    }

    /// <summary>The values that the texts of <c>--set</c> give.</summary>
    public static Dictionary<string, double> Settings(string[] texts, IReadOnlyList<Parameter> parameters)
    {
        var values = new Dictionary<string, double>();
        foreach (var (parameter, value) in texts.Select(text => Assignment("--set", text, parameters)))
        {
            values[parameter.Name] = ValueOf(parameter, "--set", value);
        }

        return values;
    }

    /// <summary>The measures that <c>--measure</c> names, or else all.</summary>
    public static IReadOnlyList<string> Measures(string[] names, IReadOnlyList<string> known) =>
        names.Except(known).FirstOrDefault() is { } unknown ? throw Errors.Unknown("measure", unknown, known)
        : names.Length == 0 ? known : names;

    /// <summary>A value that a parameter can take.</summary>
    public static double ValueOf(Parameter parameter, string flag, string text) => parameter.Kind == ParameterKind.Whole
        ? Whole($"{flag} {parameter.Name}", text, -int.MaxValue, int.MaxValue)
        : Number($"{flag} {parameter.Name}", text);

    private static double Evaluate(string flag, string text)
    {
        try
        {
            return ModelSource.Evaluate(text);
        }
        catch (CompileException errors)
        {
            throw new CommandException([.. errors.Diagnostics.Select(diagnostic => Notice.Of(diagnostic, new(text, flag)))]);
        }
    }
}
