namespace Subdiffusion.Client.SweepFiles;

/// <summary>Readies a file's lines for the YAML scanner, which has no good message for what is mended here.</summary>
internal static class YamlLines
{
    public const int MaxDepth = 16;

    // Brackets inside formulas and labels count too, so this is well above the depth that nodes are held to.
    private const int MostOpenBrackets = 8 * MaxDepth;

    public static string TooDeep => $"lists and mappings nest deeper than the limit of {MaxDepth}; flatten them";

    public static string Clean(string text, string file, Faults faults)
    {
        string[] lines = [.. text.ReplaceLineEndings("\n").Split('\n').Select(AsTyped)];
        string? first = lines.FirstOrDefault(line => line is not ("" or "---" or ['#', ..]));
        bool json = first?.TrimStart().StartsWith('{') ?? false;
        int open = 0;
        for (int i = 0; i < lines.Length; i++)
        {
            var start = new Place(file, i + 1, 1);
            open = OpenBracketsAfter(lines[i], open, start, faults);
            lines[i] = WithoutTabs(lines[i], json, start, faults);
        }

        return string.Join('\n', lines);
    }

    // Without the fence or the odd spaces that come along when a file is copied from a page.
    private static string AsTyped(string line) =>
        line.StartsWith("```", StringComparison.Ordinal)
            ? ""
            : line.Replace('\u00A0', ' ')
                .Replace('\u202F', ' ')
                .Replace('\u2009', ' ')
                .Replace("\u200B", "", StringComparison.Ordinal)
                .Replace("\uFEFF", "", StringComparison.Ordinal)
                .TrimEnd(' ', '\t');

    /// <summary>JSON may be indented with tabs, and YAML may not. Reading goes on as if they were spaces.</summary>
    private static string WithoutTabs(string line, bool json, Place start, Faults faults)
    {
        string content = line.TrimStart(' ', '\t');
        int tab = line.AsSpan(0, line.Length - content.Length).IndexOf('\t');
        if (tab < 0)
        {
            return line;
        }

        if (!json && content[0] != '#')
        {
            faults.Add(start.Plus(tab), "a tab is used as indentation; use spaces");
        }

        return line[..^content.Length].Replace("\t", json ? " " : "  ", StringComparison.Ordinal) + content;
    }

    // The scanner takes quadratic time over deep brackets, before any node could be counted.
    private static int OpenBracketsAfter(string line, int open, Place start, Faults faults)
    {
        bool StartsComment(int at) => line[at] == '#' && (at == 0 || line[at - 1] == ' ');
        for (int at = 0; at < line.Length && !StartsComment(at); at++)
        {
            open = line[at] switch
            {
                '[' or '{' => open + 1,
                ']' or '}' => Math.Max(0, open - 1),
                _ => open,
            };
            if (open > MostOpenBrackets)
            {
                throw faults.Fatal(start.Plus(at), TooDeep);
            }
        }

        return open;
    }
}
