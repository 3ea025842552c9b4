using System.Globalization;
using System.Net;
using System.Text;

namespace Subdiffusion.Client.Tables;

/// <summary>Keeps users' text as text, in each format.</summary>
internal static class Escape
{
    // From α to ω. LaTeX has no omicron, which looks like o.
    private static readonly string[] Greek =
    [
        .. @"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi o".Split(' '),
        .. @"\pi \rho \varsigma \sigma \tau \upsilon \varphi \chi \psi \omega".Split(' '),
    ];

    private static readonly Dictionary<int, string> Mathematics = new()
    {
        ['−'] = "-",
        ['→'] = @"\to",
        ['·'] = @"\cdot",
        ['≈'] = @"\approx",
        ['≤'] = @"\le",
        ['≥'] = @"\ge",
        ['∂'] = @"\partial",
        ['∇'] = @"\nabla",
        ['∞'] = @"\infty",
        ['⁰'] = "^0",
        ['¹'] = "^1",
        ['²'] = "^2",
        ['³'] = "^3",
        ['₀'] = "_0",
        ['₁'] = "_1",
        ['½'] = @"\frac12",
    };

    /// <summary>
    /// One line that no terminal takes for a command: control characters and direction overrides are spelt out.
    /// </summary>
    public static string Line(string text) =>
        text.Any(IsHidden) ? string.Concat(text.Select(c => IsHidden(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    public static string Lines(string text) =>
        string.Join('\n', text.ReplaceLineEndings("\n").Replace('\t', ' ').Split('\n').Select(Line));

    public static string Html(string text) => WebUtility.HtmlEncode(Lines(text));

    public static string Markdown(string text) =>
        string.Concat(
            Line(text).Select(c => @"\`*_[]<>&|$~#!^@".Contains(c, StringComparison.Ordinal) ? $"\\{c}" : c.ToString())
        );

    /// <summary>A cell that a spreadsheet would run as a formula gets a leading apostrophe.</summary>
    public static string Csv(string text)
    {
        string cell = (text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + Line(text);
        return cell.AsSpan().IndexOfAny(",\";") < 0
            ? cell
            : $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    /// <summary>For pdflatex with T1 fonts. A character that it has no glyph for is shown by its code.</summary>
    public static string Latex(string text) => string.Concat(Line(text).EnumerateRunes().Select(Latex));

    /// <summary>OxyPlot reads `_{` and `^{` as markup; a zero-width space keeps them apart.</summary>
    public static string Plot(string text) =>
        new StringBuilder(Line(text)).Replace("_{", "_\u200B{").Replace("^{", "^\u200B{").ToString();

    private static string Latex(Rune rune) =>
        rune.Value switch
        {
            '\\' => @"\textbackslash{}",
            '~' => @"\textasciitilde{}",
            '^' => @"\textasciicircum{}",
            '<' => @"\textless{}",
            '>' => @"\textgreater{}",
            '|' => @"\textbar{}",
            '"' => @"\textquotedbl{}",
            '`' => @"\textasciigrave{}",
            '&' or '%' or '$' or '#' or '_' or '{' or '}' => $@"\{rune}",
            '[' or ']' or '*' => $"{{{rune}}}",
            >= 'α' and <= 'ω' => $"${Greek[rune.Value - 'α']}$",
            < 0x7F or '–' or '—' or '‘' or '’' or '“' or '”' or '…' => rune.ToString(),
            >= 0xC0 and <= 0x17E when !"ĦħĸĿŀŉŦŧ".Contains((char)rune.Value, StringComparison.Ordinal) =>
                rune.ToString(),
            _ when Mathematics.TryGetValue(rune.Value, out string? symbol) => $"${symbol}$",
            _ => string.Create(CultureInfo.InvariantCulture, $"{{[}}U+{rune.Value:X4}{{]}}"),
        };

    private static bool IsHidden(char c) =>
        char.IsControl(c)
        || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069') or '\uFFFE' or '\uFFFF';
}
