using System.Globalization;

namespace Zva.Cli.Output;

/// <summary>Plain aligned columns, which read the same on a terminal, in a log and in a bug report.</summary>
/// <param name="headers">The heading of each column. A column whose cells are all empty is left out.</param>
internal sealed class TextTable(params string[] headers)
{
    private const string Gap = "  ";
    private readonly List<string[]> rows = [];

    /// <summary>The headings of the columns that are aligned to the right.</summary>
    public IReadOnlyCollection<string> RightAligned { get; init; } = [];

    /// <summary>The headings of the columns that a narrow terminal does without, in the order in which they go.</summary>
    public IReadOnlyList<string> Spare { get; init; } = [];

    public IReadOnlyList<string> Headers => headers;

    public IReadOnlyList<string[]> Rows => rows;

    /// <summary>Adds a row, with one cell for each heading.</summary>
    public void Add(params string[] cells) => rows.Add(cells);

    public void Write(Terminal terminal)
    {
        int[] Each(Func<string, int> measure) =>
            [.. headers.Select((_, column) => rows.Select(row => measure(row[column])).DefaultIfEmpty().Max())];
        int[] widths = Fit(Each(Width), Each(LongestWord), terminal.Width);
        WriteHeadings(terminal.Out, widths);
        rows.ForEach(row => WriteRow(terminal.Out, row, widths));
    }

    /// <summary>Writes the latest row of a table that grows slowly, under the headings if it is the first.</summary>
    /// <param name="terminal">Where to write.</param>
    /// <param name="expected">The width that each column's cells are expected to need. With 0 it is left out.</param>
    public void WriteLast(Terminal terminal, int[] expected)
    {
        int[] widths = Fit(expected, expected, terminal.Width);
        if (rows.Count == 1)
        {
            WriteHeadings(terminal.Out, widths);
        }

        // A cell that is wider than expected pushes the others on, unless there is no room for that.
        bool fits = Total([.. widths.Zip(rows[^1], (width, cell) => width == 0 ? 0 : Math.Max(width, Width(cell)))]) <= terminal.Width;
        WriteRow(terminal.Out, rows[^1], widths, wraps: !fits);
        terminal.Out.Flush();
    }

    /// <summary>The columns that a text takes on a terminal: none for a combining mark, and two for an East Asian character.</summary>
    public static int Width(string text)
    {
        int width = 0;
        foreach (char c in text)
        {
            bool isWide = c is (>= '\u2E80' and <= '\uA4CF') or (>= '\uAC00' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF60');
            width += char.IsLowSurrogate(c) || char.GetUnicodeCategory(c) == UnicodeCategory.NonSpacingMark ? 0 : isWide ? 2 : 1;
        }

        return width;
    }

    private static int LongestWord(string text) => text.Split(' ').Max(Width);

    private static int Total(int[] widths) => widths.Sum(width => width == 0 ? 0 : width + Gap.Length) - Gap.Length;

    /// <summary>A long text wraps first. Then spare columns go, and then the widest of the others wrap as far as their words allow.</summary>
    private int[] Fit(int[] cells, int[] words, int room)
    {
        const int LongText = 30;
        int[] widths = [.. cells.Zip(headers, (width, header) => width == 0 ? 0 : Math.Max(width, Width(header)))];
        void Narrow(int least)
        {
            bool CanNarrow(int column) => widths[column] > Math.Max(least, Math.Max(words[column], LongestWord(headers[column])));
            while (Total(widths) > room && Enumerable.Range(0, widths.Length).Where(CanNarrow).ToList() is [_, ..] columns)
            {
                widths[columns.MaxBy(column => widths[column])]--;
            }
        }

        Narrow(LongText);
        foreach (string spare in Spare.TakeWhile(_ => Total(widths) > room))
        {
            widths[Array.LastIndexOf(headers, spare)] = 0;
        }

        Narrow(0);
        return widths;
    }

    private void WriteHeadings(TextWriter writer, int[] widths)
    {
        WriteRow(writer, headers, widths);
        WriteRow(writer, Array.ConvertAll(widths, width => new string('─', width)), widths);
    }

    private void WriteRow(TextWriter writer, string[] cells, int[] widths, bool wraps = true)
    {
        List<string>[] lines = [.. cells.Zip(widths, (cell, width) => width > 0 && wraps ? Words.Wrap(cell, width) : [cell])];
        for (int line = 0; line < lines.Max(cell => cell.Count); line++)
        {
            writer.WriteLine(Line(Array.ConvertAll(lines, cell => cell.ElementAtOrDefault(line) ?? ""), widths));
        }
    }

    private string Line(string[] cells, int[] widths)
    {
        var shown = new List<string>();
        for (int column = 0; column < cells.Length; column++)
        {
            if (widths[column] > 0)
            {
                string padding = new(' ', Math.Max(0, widths[column] - Width(cells[column])));
                shown.Add(RightAligned.Contains(headers[column]) ? padding + cells[column] : cells[column] + padding);
            }
        }

        return string.Join(Gap, shown).TrimEnd();
    }
}
