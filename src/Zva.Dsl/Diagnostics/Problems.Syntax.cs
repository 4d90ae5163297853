using System.Globalization;
using Zva.Dsl.Text;
using Zva.Shared;

namespace Zva.Dsl.Diagnostics;

/// <summary>Every diagnostic of the compiler: the problem, then the remedy. Each number has an entry in docs/diagnostics.md.</summary>
internal static partial class Problems
{
    public static Problem PastLimit(string what, int limit, string remedy) =>
        new(1, $"{what} is too large: the limit is {Grouped(limit)}. {remedy}");

    public static Problem TooLargeToExport() => PastLimit(
        "The number of operations in the export, with every family, loop and path written out,", Limits.ExportedOperations,
        "Export a smaller model.");

    public static Problem UnexpectedCharacter(string character, string? remedy) =>
        new(2, $"The character {character} has no meaning here. {remedy ?? "Remove it, or put it in a comment."}");

    public static Problem OpenComment() => new(3, "This comment is never closed. End it with '*/'.");

    public static Problem DecimalComma(string whole, string fraction) => new(4,
        $"{Quote($"{whole},{fraction}")} has a decimal comma. Write {Short($"{whole}.{fraction}")}"
        + (fraction.Length == 3 && whole != "0" ? $", or {Short(whole + fraction)} if the comma groups thousands." : "."));

    public static Problem NumberOutOfRange(string number) =>
        new(5, $"The number {Short(number)} cannot be represented. Keep its size between 1e-308 and 1e308.");

    public static Problem MissingHeader() =>
        new(6, "A model must start with the word 'model' and its name. Add a line such as 'model Plant'.");

    public static Problem MisplacedHeader() => new(6, "'model' may stand only once, at the start. Put each model in a file of its own.");

    public static Problem Expected(string what, string found, string? remedy = null) =>
        new(7, $"Expected {what}, but found {found}.{(remedy is null ? "" : " " + remedy)}");

    public static Problem NotALoop(string text) =>
        Expected("an index, a range, ':' and an expression", Quote(text), "Write a loop as in 'any(i in 1..3: G(i).up == 0)'.");

    public static Problem WrongOperator(string written, string meant, string purpose) =>
        new(8, $"'{written}' is not how to {purpose}. Write '{meant}'.");

    public static Problem NestedTooDeeply() =>
        new(9, $"This expression is nested more than {Grouped(Limits.Nesting)} levels deep. Name its parts with 'let'.");

    public static Problem ChainedTooDeeply() => new(9,
        $"This expression is more than {Grouped(Limits.Depth)} levels deep, counting the definitions that it reads. "
        + "Use a loop or one long sum in place of a chain.");

    public static Problem NotA(string what, string found, string word, IReadOnlyCollection<string> known, string? hint = null) =>
        new(10, $"{found} does not start {what}. {hint ?? Suggest(word, known) ?? $"Use {List(known)}."}");

    public static Problem MissingOperator(string before, string found) =>
        new(11, $"An operator is missing between {Quote(before)} and {Quote(found)}. To multiply, write '*' between them.");

    public static Problem NoRemainder() =>
        new(11, "'%' means per cent, so an operator is missing after it. For a remainder, write 'a - b * floor(a / b)'.");

    public static Problem ChainedComparison() => new(12, "Comparisons cannot be chained. Join them with 'and', as in 'a < b and b < c'.");

    public static Problem Reserved(string word) => new(13, $"'{word}' is reserved, so it cannot be a name. Choose another.");

    public static Problem NeedsParentheses(string word) => new(14, $"'{word}' binds too loosely to stand here. Put it in parentheses.");

    public static Problem TooManyErrors() =>
        new(15, $"There are more than {Grouped(Limits.Errors)} errors, and the rest are not shown. Correct those above first.");

    public static string Quote(string text) => $"'{Short(text)}'";

    /// <summary>Words as alternatives: 'a', 'b' or 'c'.</summary>
    public static string List(IEnumerable<string> words) => Alternatives([.. words.Select(Quote)]);

    public static string Alternatives(IReadOnlyList<string> items) =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.Take(items.Count - 1))} or {items[items.Count - 1]}";

    public static string? Suggest(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is { } meant ? $"Did you mean {Quote(meant)}?" : null;

    private static string Short(string text) =>
        text.Length <= 60 ? text : text.Substring(0, char.IsHighSurrogate(text[56]) ? 56 : 57) + "...";

    private static string Grouped(int number) => number.ToString("N0", CultureInfo.InvariantCulture);
}
