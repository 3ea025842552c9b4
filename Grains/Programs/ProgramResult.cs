using System.Globalization;
using System.Text.Json;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Grains.Programs;

/// <summary>Reads the last line that a program printed: a number, or a JSON object of norms.</summary>
internal static class ProgramResult
{
    private const int LongestQuote = 80;

    private static readonly ErrorNorms Unknown = new(double.NaN, double.NaN, double.NaN, double.NaN);

    /// <summary>What the program did not report is NaN.</summary>
    /// <exception cref="ProgramException">The line is no result.</exception>
    public static SolveResult Read(string line, ProgramCall call)
    {
        Dictionary<Norm, double> errors = (line.StartsWith('{') ? Norms(line) : Number(line, call.Norm))
            ?? throw Refusal(line, "which is neither a number nor a JSON object such as {\"l2\": 1e-3}");
        if (errors.Values.Any(error => !double.IsFinite(error) || error < 0))
        {
            throw Refusal(line, "but an error must be a finite number, and not negative");
        }

        if (!errors.ContainsKey(call.Norm))
        {
            throw Refusal(line, $"which lacks `{ProgramPoint.NameOf(call.Norm)}`, the sweep's first `norm`");
        }

        // Adding 0 turns −0 into 0.
        double Error(Norm norm) => errors.GetValueOrDefault(norm, double.NaN) + 0.0;
        var norms = new ErrorNorms(Error(Norm.H1), Error(Norm.Energy), Error(Norm.L2), Error(Norm.Max));
        return new()
        {
            Worst = call.AtFinalTime ? Unknown : norms,
            Final = call.AtFinalTime ? norms : Unknown,
            SolutionSize = 0,
            Warnings = [],
            Errors = [],
            Snapshots = [],
        };
    }

    private static Dictionary<Norm, double>? Number(string line, Norm norm)
    {
        // As C and MATLAB spell infinity, and as Fortran writes an exponent.
        string text = line.ToLowerInvariant();
        text = text.TrimStart('+', '-') == "inf" ? "Infinity" : text.Replace('d', 'e');
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double error)
            ? new() { [norm] = error }
            : null;
    }

    private static Dictionary<Norm, double>? Norms(string line)
    {
        try
        {
            using var json = JsonDocument.Parse(line);
            Dictionary<Norm, double> errors = [];
            foreach (JsonProperty member in json.RootElement.EnumerateObject())
            {
                foreach (Norm norm in Enum.GetValues<Norm>().Where(norm => IsNamed(member, norm)))
                {
                    errors[norm] =
                        member.Value.ValueKind == JsonValueKind.Number ? member.Value.GetDouble() : double.NaN;
                }
            }

            return errors;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    private static bool IsNamed(JsonProperty member, Norm norm) =>
        member.Name.Equals(ProgramPoint.NameOf(norm), StringComparison.OrdinalIgnoreCase);

    private static ProgramException Refusal(string line, string why)
    {
        string start = string.Concat(line.EnumerateRunes().Take(LongestQuote));
        return new($"ended its output with `{start}{(start.Length < line.Length ? "…" : "")}`, {why}");
    }
}
