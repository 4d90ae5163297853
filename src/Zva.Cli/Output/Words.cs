using System.Text;

namespace Zva.Cli.Output;

/// <summary>A model's own words, made fit for a cell or a label.</summary>
internal static class Words
{
    /// <summary>Text with single spaces in place of line breaks and of anything that could steer a terminal or break XML.</summary>
    public static string OneLine(string text) =>
        string.Join(' ', string.Concat(text.EnumerateRunes().Select(Plain)).Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Text on one line, without its middle if it is too long.</summary>
    public static string Shorten(string text, int most)
    {
        text = OneLine(text);
        return text.Length <= most ? text : OneLine($"{text[..(2 * most / 3)]}…{text[^((most / 3) - 1)..]}");
    }

    /// <summary>Text as one word of a POSIX shell, in which nothing is expanded.</summary>
    public static string ForShell(string text) => $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";

    /// <summary>Lines of at most a width. A word that is wider has a line to itself.</summary>
    public static List<string> Wrap(string text, int width)
    {
        var lines = new List<string>();
        foreach (string word in TextTable.Width(text = OneLine(text)) <= width ? [text] : text.Split(' '))
        {
            if (lines.Count > 0 && TextTable.Width(lines[^1]) + 1 + TextTable.Width(word) <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    private static string Plain(Rune rune) =>
        Rune.IsControl(rune) || Rune.IsWhiteSpace(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString();
}
