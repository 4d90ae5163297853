namespace Zva.Dsl.Text;

/// <summary>A text with the positions of its lines.</summary>
internal sealed class SourceText
{
    private readonly List<int> lineStarts = [0];

    public SourceText(string text)
    {
        Text = text;
        for (int i = 0; i < text.Length; i++)
        {
            if (IsLineBreak(text[i]) && !(text[i] == '\r' && i + 1 < text.Length && text[i + 1] == '\n'))
            {
                lineStarts.Add(i + 1);
            }
        }
    }

    public string Text { get; }

    /// <summary>Whether a character ends a line. These are the ones that do so in C#, so both count lines alike.</summary>
    public static bool IsLineBreak(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    public SourceSpan Span(int start, int end)
    {
        int first = LineAt(start), last = LineAt(end);
        return new(start, end - start, first + 1, start - lineStarts[first] + 1, last + 1, end - lineStarts[last] + 1);
    }

    /// <summary>A line without its break, counted from 1, or null if there is none.</summary>
    public string? Line(int number) => number < 1 || number > lineStarts.Count
        ? null
        : new([.. Text.Substring(lineStarts[number - 1]).TakeWhile(c => !IsLineBreak(c))]);

    private int LineAt(int offset)
    {
        int found = lineStarts.BinarySearch(offset);
        return found >= 0 ? found : ~found - 1;
    }
}
