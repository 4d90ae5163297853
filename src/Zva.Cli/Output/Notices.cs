using System.Globalization;

namespace Zva.Cli.Output;

/// <summary>Prints notices in the form that editors and build tools read, with an excerpt and a caret for people.</summary>
internal static class Notices
{
    private const int WidestExcerpt = 120;

    public static void Write(TextWriter writer, IEnumerable<Notice> notices)
    {
        foreach (var notice in notices)
        {
            Write(writer, notice);
        }
    }

    public static void Write(TextWriter writer, Notice notice)
    {
        writer.WriteLine(Printable(notice.Summary));
        if (!string.IsNullOrWhiteSpace(notice.Text))
        {
            WriteExcerpt(writer, notice, notice.Text);
        }
    }

    private static void WriteExcerpt(TextWriter writer, Notice notice, string line)
    {
        int column = Math.Min(notice.Column - 1, line.Length);
        int start = line.Length <= WidestExcerpt ? 0 : Math.Max(0, column - (WidestExcerpt / 2));
        int end = Math.Min(line.Length, start + WidestExcerpt);
        string before = (start > 0 ? "…" : "") + Printable(line[start..column]);
        string marked = Printable(line[column..Math.Min(end, column + notice.Length)]);
        string number = notice.Line.ToString(CultureInfo.InvariantCulture).PadLeft(4);
        writer.WriteLine($"{number} | {before}{Printable(line[column..end])}{(end < line.Length ? "…" : "")}");
        string carets = new string(' ', TextTable.Width(before)) + new string('^', Math.Max(1, TextTable.Width(marked)));
        writer.WriteLine($"{new string(' ', number.Length)} | {carets}");
    }

    /// <summary>Text that cannot steer a terminal. A tab becomes one space, so that the caret still lines up.</summary>
    private static string Printable(string text) => new([.. text.Select(c => char.IsControl(c) ? ' ' : c)]);
}
