using System.Text.RegularExpressions;

namespace Subdiffusion.Tests.Client;

/// <summary>The links between the pages of the manual.</summary>
public partial class LinkTests
{
    private static readonly string Readme = Repository.At("README.md");
    private static readonly string[] Pages = Directory.GetFiles(Repository.At("docs"), "*.md");

    [Fact]
    public void Every_link_leads_to_a_file_and_a_heading()
    {
        (string Page, string Link)[] links = [.. Pages.Append(Readme).SelectMany(Links, (page, link) => (page, link))];
        Assert.Contains(links, pair => pair.Link.Contains(".md#", StringComparison.Ordinal));
        Assert.All(links, pair => Assert.True(Resolves(pair.Page, pair.Link), $"{pair.Page}: {pair.Link}"));
    }

    [Theory]
    [InlineData("docs/nowhere.md")]
    [InlineData("docs/results.md#nowhere")]
    [InlineData("#nowhere")]
    public void A_broken_link_is_noticed(string link) => Assert.False(Resolves(Readme, link));

    [Fact]
    public void The_readme_leads_to_every_page() =>
        Assert.All(Pages, page => Assert.Contains($"docs/{Path.GetFileName(page)}", Links(Readme)));

    private static bool Resolves(string page, string link)
    {
        string[] parts = link.Split('#', 2);
        string target = parts[0] is "" ? page : Path.Combine(Path.GetDirectoryName(page)!, parts[0]);
        return Path.Exists(target) && (parts is not [_, var anchor] || Anchors(target).Contains(anchor));
    }

    /// <summary>Those within the repository.</summary>
    private static IEnumerable<string> Links(string page) =>
        Link()
            .Matches(InlineCode().Replace(Prose(page), ""))
            .Select(match => match.Groups["target"].Value)
            .Where(link => !link.Contains("://", StringComparison.Ordinal));

    // As GitHub makes them: lower case, without punctuation, and with hyphens for spaces.
    private static IEnumerable<string> Anchors(string page) =>
        Heading()
            .Matches(Prose(page))
            .Select(match => Punctuation().Replace(match.Groups["text"].Value.Trim(), ""))
            .Select(text => text.ToLowerInvariant().Replace(' ', '-'));

    /// <summary>The page without its fenced blocks.</summary>
    private static string Prose(string page) =>
        string.Concat(File.ReadAllText(page).Split("```").Where((_, i) => i % 2 == 0));

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)\)")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`\n]*`")]
    private static partial Regex InlineCode();

    [GeneratedRegex("^#+ (?<text>.+)$", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
