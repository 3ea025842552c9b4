using System.Text.RegularExpressions;

namespace Subdiffusion.Client.UserTables;

/// <summary>Takes LaTeX and Markdown off a cell.</summary>
internal static partial class Markup
{
    /// <summary>The cell, and an empty one for each further column that it spans.</summary>
    public static IEnumerable<string> Cells(string cell)
    {
        int span = int.TryParse(Multicolumn().Match(cell).Groups[1].ValueSpan, out int columns) ? columns : 1;
        return Enumerable.Repeat("", Math.Max(0, span - 1)).Prepend(Plain(cell));
    }

    public static string Plain(string cell)
    {
        string text = Fraction().Replace(Layout().Replace(Multicolumn().Replace(cell, ""), ""), "$1/$2");
        return Signs().Replace(Product().Replace(text, "×"), "").Trim();
    }

    [GeneratedRegex(@"\\multicolumn\{([0-9]{1,2})\}\{[^{}]{0,20}\}")]
    private static partial Regex Multicolumn();

    // Commands that say nothing of a cell's value: frames, rules, fonts, merging, line ends and thin spaces.
    [GeneratedRegex(
        @"\\(?:begin|end|label|usepackage|documentclass).*"
            + @"|\\(?:hline|toprule|midrule|bottomrule)\b|\\(?:cline|cmidrule)(?:\(\w{1,2}\))?\{[-0-9]{1,9}\}"
            + @"|\\(?:centering|caption|text[a-z]{0,2}|math[a-z]{2}|num|rm|bf)\b"
            + @"|\\multirow\{\w{1,3}\}(?:\*|\{[^{}]{0,20}\})"
            + @"|\\\\(?:\[\w{1,9}\])?|\\[,;!]"
    )]
    private static partial Regex Layout();

    [GeneratedRegex(@"\\[dt]?frac\{([^{}]{1,20})\}\{([^{}]{1,20})\}")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"\\times|\\cdot")]
    private static partial Regex Product();

    [GeneratedRegex(@"[\\${}`]|\*\*")]
    private static partial Regex Signs();
}
