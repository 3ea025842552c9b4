using System.Text.RegularExpressions;

namespace Subdiffusion.Client.UserTables;

/// <summary>The values that a title or a heading gives, as in "alpha = 0.4, M = 100".</summary>
internal static partial class Assignments
{
    public static IEnumerable<(string Name, string Value)> In(string text) =>
        text.Length > Heading.Longest
            ? []
            : Assignment().Matches(text).Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    public static string Without(string text) =>
        Assignment().Replace(text, "").Replace("()", "").Trim(' ', ',', ':', '(', ')');

    // A value that goes on, as in "sigma = 2 - alpha", is not taken for its first number.
    [GeneratedRegex(
        @"(?<![\w/*^+-])(\p{L}\w*)\s*=\s*((?>[-+]?[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+|/[0-9]+)?))(?!\w|\s*[-−+*/^])"
    )]
    private static partial Regex Assignment();
}
