using System.Globalization;
using System.Text.RegularExpressions;

namespace Subdiffusion.Client.UserTables;

/// <summary>Numbers as programs, spreadsheets and papers spell them.</summary>
internal static partial class Numerals
{
    private const int Longest = 60;

    /// <summary>Such as 1.2e-3, 1,2D-03, 1.2×10^-3, 1.2(-3), 1/32, pi/32 or 2^-5. Null unless it is finite.</summary>
    public static double? Read(string cell)
    {
        if (cell.Length is 0 or > Longest)
        {
            return null;
        }

        string text = SpacedThousands().Replace(cell.TrimStart('\''), "");
        text = Superscript().Replace(text, power => "^" + string.Concat(power.Value.Select(Lowered)));
        text = Exponent().Replace(text.Replace('−', '-').Replace('–', '-').Replace(',', '.'), "e$1");
        double? value = text.Split('/') switch
        {
            [var whole] => Power(whole),
            [var over, var under] => Power(over) / Power(under),
            _ => null,
        };
        return value is { } number && double.IsFinite(number) ? number : null;
    }

    /// <summary>Whether a cell says that it has no value.</summary>
    public static bool IsBlank(string cell) => Blank().IsMatch(cell);

    /// <summary>Whether a cell says that a computation broke down.</summary>
    public static bool IsFailure(string cell) => Failure().IsMatch(cell);

    /// <summary>The mark that parts thousands, to go by the decimal mark of most of these cells.</summary>
    public static char ThousandsMark(string[] cells) =>
        cells.Count(cell => cell.Contains(',')) > cells.Count(cell => cell.Contains('.')) ? '.' : ',';

    /// <summary>Whether the mark may part thousands in this cell, as in 1,024.</summary>
    public static bool IsGrouped(string cell, char mark) => Grouped().Match(cell).Groups[1].Value == $"{mark}";

    public static bool IsCount(double number) => double.IsInteger(number) && number is >= 1 and <= int.MaxValue;

    private static double? Power(string text) =>
        text.Split('^') switch
        {
            [var number] => Plain(number),
            [var root, var exponent] when (Plain(root), Plain(exponent.Trim('(', ')'))) is ({ } a, { } b) => Math.Pow(
                a,
                b
            ),
            _ => null,
        };

    private static double? Plain(string text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return text.Trim() is "pi" or "π" ? Math.PI
            : isNumber ? value
            : null;
    }

    private static char Lowered(char raised) => "0123456789-"["⁰¹²³⁴⁵⁶⁷⁸⁹⁻".IndexOf(raised, StringComparison.Ordinal)];

    [GeneratedRegex("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+")]
    private static partial Regex Superscript();

    [GeneratedRegex(@"(?<=^[0-9]{1,3}(?:[\s'’][0-9]{3})*)[\s'’](?=[0-9]{3}(?![0-9]))")]
    private static partial Regex SpacedThousands();

    [GeneratedRegex(@"(?<=[0-9.])\s*(?:[dDeE]|[×x*·]\s*10\^\(?|\*\^|\((?=[-+]))\s*([-+]?[0-9]+)\)?$")]
    private static partial Regex Exponent();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}(?:([.,])[0-9]{3})(?:\1[0-9]{3})*$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^(?:[-–—−*/.]*|#?n/?a|null|none|missing)$", RegexOptions.IgnoreCase)]
    private static partial Regex Blank();

    [GeneratedRegex(@"^(?:[-+]?(?:nan|inf|infinity|∞)|failed|diverged|#[a-z/0]+!)$", RegexOptions.IgnoreCase)]
    private static partial Regex Failure();
}
