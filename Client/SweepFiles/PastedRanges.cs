using System.Globalization;
using System.Text.RegularExpressions;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>
/// Ranges as other languages write them. They differ on the last value, so they get a mend, not a guess.
/// </summary>
internal static partial class PastedRanges
{
    /// <summary>The same values as a range of a sweep file; null if the text is not such a range.</summary>
    public static string? Mend(string text)
    {
        if (Powers().Match(text) is { Success: true, Groups: var power })
        {
            string factor = power["base"].Value;
            return Range($"{factor}^{power["from"]}", $"{factor}^{power["to"]}", "factor", factor);
        }

        if (Call().Match(text) is { Success: true, Groups: var call })
        {
            return OfCall(call["name"].Value, call["arguments"].Value.Split(',', StringSplitOptions.TrimEntries));
        }

        string[] parts = text.Split(':', StringSplitOptions.TrimEntries);
        return parts switch
        {
            _ when parts.Contains("") || parts.Any(part => part.Contains('(') != part.Contains(')')) => null,
            [var from, var to] => Range(from, to, "step", "1"),
            [var from, var to, var step] when HasStepLast(parts) => Range(from, to, "step", step),
            [var from, var step, var to] => Range(from, to, "step", step),
            _ => null,
        };
    }

    // MATLAB's from:step:to would have one value here, so this is Python's or R's order.
    private static bool HasStepLast(string[] parts) =>
        Math.Abs(Number(parts[1])) > Math.Abs(Number(parts[2]) - Number(parts[0]));

    private static string? OfCall(string name, string[] arguments) =>
        (name, arguments) switch
        {
            ("linspace", [var from, var to, var count]) => Range(from, to, "count", count),
            ("logspace", [var from, var to, var count]) => Range(
                $"10^({from})",
                $"10^({to})",
                "factor",
                $"10^(({to} - ({from}))/({count} - 1))"
            ),
            ("range" or "arange", [var from, var end]) => Before(from, end, "1"),
            ("range" or "arange", [var from, var end, var step]) => Before(from, end, step),
            ("Range" or "seq", [var from, var to]) => Range(from, to, "step", "1"),
            ("Range" or "seq", [var from, var to, var step]) => Range(from, to, "step", step),
            _ => null,
        };

    // Python leaves the end out.
    private static string? Before(string from, string end, string step)
    {
        double steps = Math.Ceiling((Number(end) - Number(from)) / Number(step) - 1e-9) - 1;
        double last = Number(from) + steps * Number(step);
        return steps >= 0 ? Range(from, last.ToString("G15", CultureInfo.InvariantCulture), "step", step) : null;
    }

    private static double Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : double.NaN;

    private static string Range(string from, string to, string kind, string by) =>
        $"{{from: {from}, to: {to}, {kind}: {by}}}";

    [GeneratedRegex(@"^(?<base>\d+)\s*\.?\^\s*[(\[]\s*(?<from>-?\d+)\s*:\s*(?<to>-?\d+)\s*[)\]]$")]
    private static partial Regex Powers();

    [GeneratedRegex(@"^(?:np\.|numpy\.)?(?<name>\w+)[(\[](?<arguments>[^()\[\]]*)[)\]]$")]
    private static partial Regex Call();
}
