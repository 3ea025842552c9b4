using System.Text.RegularExpressions;

namespace Subdiffusion.Grains.Programs;

/// <summary>
/// The <c>{NAME}</c> in a command's words. <c>{{NAME}}</c> is that text itself, and other braces stay.
/// </summary>
internal static partial class Placeholders
{
    public static IEnumerable<string> In(string word) =>
        Pattern().Matches(word).Select(match => match.Groups["name"]).Where(name => name.Success).Select(n => n.Value);

    public static string Fill(string word, Func<string, string> value) =>
        Pattern()
            .Replace(word, match =>
                match.Groups["name"] is { Success: true } name ? value(name.Value) : match.Value[1..^1]
            );

    [GeneratedRegex(@"\{\{[\p{L}_]\w*\}\}|\{(?<name>[\p{L}_]\w*)\}")]
    private static partial Regex Pattern();
}
