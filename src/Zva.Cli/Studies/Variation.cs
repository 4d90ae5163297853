using System.Globalization;
using System.Text.RegularExpressions;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Compiler;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>The values that a flag gives a parameter: <c>3,6,12</c>, <c>2..8</c>, <c>0.5%..4%:8</c> or <c>1e-6..1e-2:5:log</c>.</summary>
/// <param name="Axis">The parameter and its values.</param>
/// <param name="IsLogarithmic">Whether they are best shown on a logarithmic axis.</param>
/// <param name="Unit">The unit in which they were given and are shown: none, a percent sign, or a unit of time or size.</param>
/// <param name="UnitSize">Its size.</param>
internal sealed partial record Variation(Axis Axis, bool IsLogarithmic, string Unit, double UnitSize)
{
    private const int MostValues = 100_000;
    private const string Forms = "it takes a list such as 3,6,12, or a range such as 1..4:7 or 1e-6..1e-2:5:log";

    /// <summary>The items of a list, or the ends of a range.</summary>
    public IReadOnlyList<string> Written { get; private init; } = [];

    /// <summary>The parameter's name, with its unit.</summary>
    public string Title => Labels.InUnit(Axis.Parameter, Unit);

    /// <exception cref="CommandException">The text is none of the forms, or gives a value that the parameter cannot take.</exception>
    public static Variation Parse(string flag, string name, bool isWhole, string text)
    {
        CommandException Bad(string rule) => Errors.BadValue($"{flag} {name}", text, rule);
        double Value(string item) => item.Trim() == "" ? throw Bad(Forms) : FlagValues.ValueOf(name, isWhole, flag, item.Trim());

        bool isRange = text.Contains("..", StringComparison.Ordinal);
        var range = Range().Match(text);
        var axis = !isRange ? new Axis(name, Items(text).Select(Value))
            : range.Success && Items(text).Count == 1 && !text.Contains("...", StringComparison.Ordinal)
                ? Between(name, isWhole, range, Value, Bad)
            : throw Bad(Forms);

        double least = axis.Values.Min(), most = axis.Values.Max();
        var (unit, size) = Quotient().IsMatch(text) ? ("", 1)
            : TimeWord().IsMatch(text) ? Numbers.TimeUnit(axis.Values.Order().ElementAt(axis.Values.Count / 2))
            : SizeWord().Match(text) is { Success: true, Value: var word } ? (word, ModelSource.Evaluate(word))
            : text.Contains('%', StringComparison.Ordinal) ? ("%", 0.01)
            : ("", 1);
        bool isWide = least > 0 && most >= 5 * least && !isWhole;
        return new(axis, range.Groups["log"].Success || isWide, unit, size)
        {
            Written = isRange
                ? [range.Groups["first"].Value.Trim(), range.Groups["last"].Value.Trim()]
                : [.. Items(text).Select(item => item.Trim())],
        };
    }

    /// <summary>A value in the unit in which it was given.</summary>
    public string Show(double value)
    {
        bool hasManyNines = 1 - value is > 0 and < 1e-5;
        string number = hasManyNines ? (value / UnitSize).ToString("g15", CultureInfo.InvariantCulture) : Numbers.Short(value / UnitSize);
        return Unit is "" or "%" ? number + Unit : $"{number} {(number == "1" ? Unit.TrimEnd('s') : Unit)}";
    }

    /// <summary>One of the values as text. An item of a list keeps the digits that a double would lose.</summary>
    public string TextOf(int place) =>
        Written.Count == Axis.Values.Count ? Written[place] : Axis.Values[place].ToString(CultureInfo.InvariantCulture);

    private static Axis Between(
        string name, bool isWhole, Match range, Func<string, double> value, Func<string, CommandException> bad)
    {
        double first = value(range.Groups["first"].Value), last = value(range.Groups["last"].Value);
        bool isLogarithmic = range.Groups["log"].Success;
        double count = range.Groups["count"].Success
            ? double.Parse(range.Groups["count"].Value, CultureInfo.InvariantCulture)
            : isWhole && !isLogarithmic ? Math.Abs(last - first) + 1
            : throw bad("this range needs its number of points after a colon, as in 1..4:7");
        string? problem = first == last ? "the ends of a range must differ"
            : count is < 2 or > MostValues ? $"a range has from 2 to {Numbers.Count(MostValues)} points"
            : isLogarithmic && Math.Min(first, last) <= 0 ? "the ends of a logarithmic range must be above 0"
            : isWhole && !isLogarithmic && (last - first) % (count - 1) != 0
                ? $"{count} equally spaced points there are not all whole numbers, which an int needs"
            : !double.IsFinite(count * (Math.Abs(first) + Math.Abs(last))) ? "the ends are too large"
            : null;
        var axis = problem is not null ? throw bad(problem)
            : isLogarithmic ? Axis.Logarithmic(name, first, last, (int)count)
            : Axis.Linear(name, first, last, (int)count);
        return isWhole ? new(name, axis.Values.Select(each => Math.Round(each)).Distinct()) : axis;
    }

    /// <summary>Splits at the commas that are not between a function's arguments.</summary>
    private static List<string> Items(string text)
    {
        var items = new List<string>();
        for (int i = 0, start = 0, depth = 0; i <= text.Length; i++)
        {
            depth += i == text.Length ? -depth : text[i] == '(' ? 1 : text[i] == ')' ? -1 : 0;
            if (depth == 0 && (i == text.Length || text[i] == ','))
            {
                items.Add(text[start..i]);
                start = i + 1;
            }
        }

        return items;
    }

    [GeneratedRegex(@"^(?<first>[^:]*?)\.\.(?<last>[^:]*)(:\s*(?<count>[0-9]+)\s*)?(:\s*(?<log>log)\s*)?$", RegexOptions.NonBacktracking)]
    private static partial Regex Range();

    [GeneratedRegex(@"second|minute|hour|day|week|month|year|[0-9]\s*(s|min|h|d|yr)\b")]
    private static partial Regex TimeWord();

    [GeneratedRegex("[kMGTP]B|[KMGTP]iB")]
    private static partial Regex SizeWord();

    [GeneratedRegex("/|per")]
    private static partial Regex Quotient();
}
