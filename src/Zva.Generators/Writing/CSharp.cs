using System.Globalization;
using Zva.Dsl.Text;

namespace Zva.Generators.Writing;

/// <summary>Pieces of C# text. Whatever comes from a model goes through here, so that it stays text, in any culture.</summary>
internal static class CSharp
{
    private const int LongestInlineList = 100;
    private const int LongestExcerpt = 200;

    public static string Integer(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>A finite number, as every constant of a model is.</summary>
    public static string Double(double value)
    {
        string digits = Numeral.Of(value);
        return digits.IndexOfAny(['.', 'e']) < 0 ? digits + ".0" : digits;
    }

    public static string Bool(bool value) => value ? "true" : "false";

    public static string String(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    /// <summary>The start of a text that may be too long to repeat.</summary>
    public static string Excerpt(string text) => text.Length <= LongestExcerpt ? text : text.Substring(0, LongestExcerpt) + "…";

    /// <summary>Text for a comment that ends with its line.</summary>
    public static string Comment(string text) => new([.. Excerpt(text).Select(c => IsPlain(c) ? c : '?')]);

    /// <summary>A model's own words, for a documentation comment.</summary>
    public static string Doc(string text) => $"<c>{Comment(text).Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;")}</c>";

    public static string Place(SourceSpan span) => $"Source.At({span.Line}, {span.Column})";

    /// <summary>Code that a debugger shows as a line of another file. The directive has no escapes, so it cannot name every path.</summary>
    public static string AtLine(string code, string path, int line) =>
        path.Length > 0 && path.All(c => c != '"' && IsPlain(c)) ? $"#line {Integer(line)} \"{path}\"\n{code}\n#line default" : code;

    /// <summary>An integer minus one number plus another, as in <c>g + 39</c>.</summary>
    public static string Shift(string value, int from, int to) => ((long)to - from) switch
    {
        0 => value,
        > 0 and var shift => $"{value} + {shift}",
        var shift => $"{value} - {-shift}",
    };

    /// <summary>Items between brackets, on one line if that is short, and otherwise on one line each.</summary>
    public static string List(string open, IEnumerable<string> items, string close)
    {
        var all = items.ToList();
        string inline = string.Join(", ", all);
        return all.Count == 0 || (open.Length + inline.Length <= LongestInlineList && !inline.Contains('\n'))
            ? open + inline + close
            : $"{open.TrimEnd()}\n{Indent(string.Join(",\n", all))}{close}";
    }

    public static string Indent(string lines) => "    " + lines.Replace("\n", "\n    ");

    private static string Escaped(char c) => c is '"' or '\\' ? $"\\{c}" : IsPlain(c) ? c.ToString() : $"\\u{(int)c:X4}";

    private static bool IsPlain(char c) => char.GetUnicodeCategory(c) is not (UnicodeCategory.Control or UnicodeCategory.LineSeparator
        or UnicodeCategory.ParagraphSeparator or UnicodeCategory.Surrogate or UnicodeCategory.Format or UnicodeCategory.OtherNotAssigned);
}
