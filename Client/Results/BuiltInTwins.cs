using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Judging;

namespace Subdiffusion.Client.Results;

/// <summary>Compares a program's points with the same points of our own solver.</summary>
internal sealed class BuiltInTwins
{
    // Errors this close print alike.
    private const double Agreement = 1e-3;

    private readonly Dictionary<string, Row> _builtIn = [];
    private readonly Dictionary<Row, Series> _seriesOf = [];

    /// <summary>Gives each program's row its gap.</summary>
    public BuiltInTwins(Analysis analysis)
    {
        foreach (Series series in analysis.Plan.Series)
        {
            foreach (
                Row row in series
                    .Rows.Select(index => analysis.Rows[index])
                    .Where(row => row.Point.Spec.Program is null)
            )
            {
                _builtIn[row.Point.KeyBesideSolver()] = row;
                _seriesOf[row] = series;
            }
        }

        foreach (Row row in analysis.Rows.Where(row => row.Point.Spec.Program is not null))
        {
            double? ratio = analysis.Error(row.Outcome) / analysis.Error(Of(row)?.Outcome);
            row.GapToBuiltIn = ratio is { } known && double.IsFinite(known) ? Math.Abs(known - 1) : null;
        }
    }

    /// <summary>Whether the two agree, or from which size on they part; null where no point was solved by both.</summary>
    public static string? Note(Series series, Row[] rows)
    {
        Row[] compared = [.. rows.Where(row => row.GapToBuiltIn is not null)];
        if (compared is [])
        {
            return null;
        }

        string axis = series.RefinesSpace ? "M" : "N";
        Row? parting = compared.FirstOrDefault(row => row.GapToBuiltIn > Agreement);
        string gap = Wording.Number(compared.Max(row => row.GapToBuiltIn!.Value));
        return parting is null
            ? $"Its errors agree with built-in at every {axis}, to a relative {gap}."
            : $"Its errors part from built-in from {axis} = {series.SizeOf(parting.Point)} on, by up to a relative {gap}.";
    }

    public Row? Of(Row row) => _builtIn.GetValueOrDefault(row.Point.KeyBesideSolver());

    /// <summary>Our solver's series, if it has the same points as these rows and the same errors.</summary>
    public Series? AgreeingWith(Row[] rows) =>
        rows.All(row => row.GapToBuiltIn <= Agreement)
        && _seriesOf[Of(rows[0])!] is var twin
        && twin.Rows.Count == rows.Length
            ? twin
            : null;
}
