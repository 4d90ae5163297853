using System.Text.RegularExpressions;
using Zva.Compiler;

namespace Zva.Cli.Tests;

/// <summary>The manual must keep step with the code. The compiler's own tests hold its codes against docs/diagnostics.md.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages = ["README.md", .. Repository.Files("docs", "*.md"), .. Repository.Files("examples", "*.md")];

    [Fact]
    public void Every_model_compiles_without_a_warning()
    {
        var models = Pages
            .SelectMany(page => Fence().Matches(Repository.Read(page)).Select(fence => (Page: page, Fence: fence)))
            .Where(found => found.Fence.Groups["language"].Value == "zva")
            .Select(found => (found.Page, Text: found.Fence.Groups["text"].Value))
            .ToList();

        Assert.Contains(models, model => model.Page == "README.md");
        Assert.All(models, model => Assert.Empty(new ModelSource(model.Text).Check().Warnings));
    }

    [Fact]
    public void Every_code_in_the_source_has_an_entry()
    {
        var codes = Repository.Files("src", "*.cs").SelectMany(file => Values(Code(), Repository.Read(file))).ToHashSet();
        var entries = Pages.SelectMany(page => Values(Entry(), Repository.Read(page)));

        Assert.Superset(new HashSet<string> { "ZVA601", "ZVA651", "ZVA801", "ZVA901" }, codes);
        Assert.Empty(codes.Except(entries));
    }

    [Fact]
    public void Every_relative_link_leads_to_a_file_and_a_heading()
    {
        var links = Pages
            .SelectMany(page => Values(Link(), Prose(page)).Select(target => (Page: page, Target: target)))
            .Where(link => !link.Target.Contains(':'))
            .ToList();

        Assert.NotEmpty(links);
        Assert.All(links, link => Assert.True(Resolves(link.Page, link.Target), $"{link.Page} links to {link.Target}"));
    }

    [Fact]
    public void The_readme_links_to_every_page() =>
        Assert.Empty(Repository.Files("docs", "*.md").Except(Values(Link(), Prose("README.md"))));

    private static bool Resolves(string page, string target)
    {
        string[] parts = target.Split('#', 2);
        string path = parts[0] == "" ? page : Path.Join(Path.GetDirectoryName(page), parts[0]);
        return Path.Exists(Repository.Locate(path)) && (parts.Length == 1 || Values(Heading(), Prose(path)).Select(Anchor).Contains(parts[1]));
    }

    /// <summary>A heading's anchor, as GitHub makes it.</summary>
    private static string Anchor(string heading) =>
        string.Concat(heading.Trim().ToLowerInvariant().Replace(' ', '-').Where(c => char.IsLetterOrDigit(c) || c is '-' or '_'));

    private static string Prose(string page) => Fence().Replace(Repository.Read(page), "");

    private static IEnumerable<string> Values(Regex pattern, string text) => pattern.Matches(text).Select(match => match.Groups[1].Value);

    [GeneratedRegex(@"^```(?<language>\w*)\r?\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"""(ZVA\d{3})""")]
    private static partial Regex Code();

    [GeneratedRegex(@"^\| (ZVA\d{3}) \|", RegexOptions.Multiline)]
    private static partial Regex Entry();

    [GeneratedRegex(@"\]\(([^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)$", RegexOptions.Multiline)]
    private static partial Regex Heading();
}
