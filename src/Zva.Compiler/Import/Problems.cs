using Zva.Compiler.Diagnostics;
using Zva.Dsl.Text;
using Zva.Shared;
using static System.FormattableString;

namespace Zva.Compiler.Import;

/// <summary>What is wrong with a fault tree: the problem, then the remedy. Each code has its entry in docs/diagnostics.md.</summary>
internal readonly record struct Problem(string Code, string Message);

/// <summary>The problems that any reader may find.</summary>
internal static class Problems
{
    private const int LongestQuote = 80, LongestList = 12;

    public static Problem UnknownFormat() =>
        new("ZVA701", "This is not a fault tree in a format that Zva imports. Give an Open-PSA file (.xml) or a Galileo file (.dft).");

    public static Problem MixedFormats() => new("ZVA701", "This file has another format than the first. Import each on its own.");

    public static Problem Malformed(string what) => new("ZVA702", what);

    public static Problem Unsupported(string what, string remedy) => new("ZVA703", $"{what} is not supported. {remedy}");

    public static Problem Undefined(string kind, string name, IEnumerable<string> known, string remedy = "Define it.") =>
        new("ZVA704", $"There is no {kind} {Quote(name)}. {Suggest(name, known) ?? remedy}");

    public static Problem DefinedTwice(string name, Origin first) => new("ZVA705", Invariant(
        $"{Quote(name)} is already defined on line {first.Line} of {Path.GetFileName(first.File.Path)}. Rename or remove one."));

    public static Problem Cycle(IEnumerable<string> names) => new("ZVA706", $"{List(names)} depend on one another in a circle. Break it.");

    public static Problem SeveralTops(IEnumerable<string> names) =>
        new("ZVA707", $"There are several top events: {List(names)}. Choose one with --top.");

    public static Problem NoTop() => new("ZVA707", "There is no gate to be the top event. Give the file that defines the tree too.");

    public static Problem BadValue(string what, string text, string rule) =>
        new("ZVA708", $"{what} is {Quote(text)}, but it must be {rule}.");

    public static Problem TooLarge(string what, int most, string units) =>
        new("ZVA709", Invariant($"{what} is past the limit of {most:N0} {units}. Split or simplify it."));

    public static Problem TooLong() => TooLarge("The imported model", Limits.Characters, "characters");

    /// <summary>The remedy for a slip of the pen, if a word looks like one.</summary>
    public static string? Suggest(string word, IEnumerable<string> known) =>
        Spelling.Nearest(word, known) is { } near ? $"Did you mean {Quote(near)}?" : null;

    /// <summary>A user's text, for a message.</summary>
    public static string Quote(string text) =>
        $"'{Draft.OneLine(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    /// <summary>Some names for a message, with the number of those that do not fit.</summary>
    public static string List(IEnumerable<string> names)
    {
        string[] all = [.. names];
        string rest = all.Length > LongestList ? Invariant($" and {all.Length - LongestList} more") : "";
        return string.Join(", ", all.Take(LongestList).Select(Quote)) + rest;
    }
}
