using System.Net;
using System.Reflection;
using System.Text;
using System.Text.RegularExpressions;
using Zva.Cli.Input;
using Zva.Cli.Output;

namespace Zva.Cli.Reports;

/// <summary>
/// A page as one HTML file that needs no other. Every text goes through <see cref="Element"/> or <see cref="Svg"/>, which escape it.
/// </summary>
internal sealed partial class HtmlReport
{
    private readonly StringBuilder html = new();
    private int charts;

    /// <param name="page">The results.</param>
    /// <param name="request">The model and the flags.</param>
    /// <param name="words">The command line, from the command's name on.</param>
    public static string Write(Page page, Request request, string[] words)
    {
        var report = new HtmlReport();
        report.Open(request, words[0]);
        report.Body([.. request.File.Warnings.Select(notice => new Remark(notice.Summary, true)), .. page.Blocks]);
        report.Close(request, words, page.Varied);
        return report.html.ToString();
    }

    private static string ShellWord(string word) => PlainWord().IsMatch(word) ? word : Words.ForShell(word);

    [GeneratedRegex(@"^[\w./=,:%+-]+\z")]
    private static partial Regex PlainWord();

    private void Element(string tag, string text, string? style = null) =>
        html.Append('<').Append(tag).Append(style is null ? ">" : $" class=\"{style}\">")
            .Append(WebUtility.HtmlEncode(text))
            .Append("</").Append(tag).Append(">\n");

    private void Open(Request request, string command)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        html.Append("""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">

            """);
        Element("title", $"{request.Model.Name}: zva {command}");
        html.Append("<style>\n").Append(style.ReadToEnd()).Append("</style>\n</head>\n<body>\n<header>\n");
        Element("h1", request.Model.Name);
        Element("p", $"zva {command} · {Path.GetFileName(request.File.Source.Path)}");
        html.Append("</header>\n");
    }

    private void Body(IReadOnlyList<Block> blocks)
    {
        for (int i = 0; i < blocks.Count; i++)
        {
            switch (blocks[i])
            {
                case Heading heading:
                    Element("h2", heading.Text);
                    break;
                case Prose prose:
                    Element("p", prose.Text, prose is Remark remark ? remark.IsWarning ? "warning" : "note" : null);
                    break;
                case Tabulation { Table: var table }:
                    Table(table);
                    break;
                case Chart chart:
                    html.Append(i > 0 && blocks[i - 1] is Chart ? "" : "<div class=\"charts\">\n");
                    Figure(chart);
                    html.Append(i + 1 < blocks.Count && blocks[i + 1] is Chart ? "" : "</div>\n");
                    break;
            }
        }
    }

    private void Table(TextTable table)
    {
        int[] columns = [.. Enumerable.Range(0, table.Headers.Count).Where(column => table.Rows.Any(row => row[column] != ""))];
        void Row(string tag, IReadOnlyList<string> cells)
        {
            html.Append(cells.Any(cell => cell.EndsWith(Labels.Doubt, StringComparison.Ordinal)) ? "<tr class=\"doubt\">" : "<tr>");
            foreach (int column in columns)
            {
                string? style = table.RightAligned.Contains(table.Headers[column]) ? "right" : cells[column].Length > 40 ? "long" : null;
                Element(tag, cells[column], style);
            }

            html.Append("</tr>\n");
        }

        html.Append("<div class=\"table\"><table>\n<thead>");
        Row("th", table.Headers);
        html.Append("</thead>\n<tbody>\n");
        foreach (string[] row in table.Rows)
        {
            Row("td", row);
        }

        html.Append("</tbody></table></div>\n");
    }

    private void Figure(Chart chart)
    {
        html.Append(chart.IsWide ? "<figure class=\"wide\">\n" : "<figure>\n");
        Element("h3", chart.Title);
        html.Append(Svg.Draw(chart, $"chart{++charts}")).Append('\n');
        if (chart is CurveChart { Curves: var curves } && curves.Any(curve => curve.Name != ""))
        {
            html.Append("<ul class=\"legend\">");
            foreach (var (curve, colour) in curves.Zip(Svg.Colours))
            {
                html.Append("<li><i style=\"background:").Append(colour).Append("\"></i>");
                Element("span", curve.Name);
                html.Append("</li>");
            }

            html.Append("</ul>\n");
        }

        Element("figcaption", chart.Caption);
        html.Append("</figure>\n");
    }

    private void Close(Request request, string[] words, HashSet<string> varied)
    {
        bool mayHaveSeed = request.Estimators.Append(request.File.Source.Text).Any(text => text.Contains("seed", StringComparison.Ordinal));
        var facts = new Dictionary<string, string>
        {
            ["Command"] = $"zva {string.Join(' ', words.Select(ShellWord))}",
            ["Parameters"] = request.Subject.Settings(varied) is { Length: > 0 } settings ? settings : "none",
            ["Seed"] = request.Options.Seed is { } seed ? $"{seed}" : mayHaveSeed ? "1, unless the estimator names its own" : "1",
            ["Version"] =
                $"Zva {typeof(HtmlReport).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()?.InformationalVersion}",
        };
        Element("h2", "To reproduce this");
        html.Append("<dl>\n");
        foreach (var (name, value) in facts)
        {
            Element("dt", name);
            Element("dd", value, name == "Command" ? "code" : null);
        }

        html.Append("</dl>\n");
        Element("pre", request.File.Source.Text.TrimEnd());
        html.Append("</body>\n</html>\n");
    }
}
