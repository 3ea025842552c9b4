using System.Globalization;
using OxyPlot;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Client.Plots;

/// <summary>Plots of what `keep` kept, one for each of the first series.</summary>
internal static class KeptPlots
{
    private const int MostFigures = 8;

    public static IEnumerable<Figure> Errors(Report report) => Each(report, report.Set.Errors, (series, kept, rowsOf) =>
        {
            double?[] t = kept.Get<double?>("t"),
                error = kept.Get<double?>("error");
            (ReportRow Row, DataPoint[] Points)[] curves = Figure.Thin(
                [
                    .. series
                        .Rows.Select(row =>
                            (
                                Row: row,
                                Points: rowsOf[row.SolveId]
                                    .Where(i => error[i] > 1e-300 && t[i] > 0)
                                    .Select(i => new DataPoint(t[i]!.Value, error[i]!.Value))
                                    .ToArray()
                            )
                        )
                        .Where(curve => curve.Points.Length > 1),
                ],
                Figure.MostCurves
            );
            if (curves.Length == 0)
            {
                return null;
            }

            DataPoint[] all = [.. curves.SelectMany(curve => curve.Points)];
            var figure = new Figure(
                "time",
                series.Describe(),
                Figure.Logarithmic("t", all.Select(p => p.X)),
                Figure.Logarithmic(report.Quantity, all.Select(p => p.Y))
            );
            foreach ((int style, (ReportRow row, DataPoint[] points)) in curves.Index())
            {
                // The first levels are far apart on this axis, so none of them is thinned away.
                figure.Dashed(
                    style,
                    $"{series.Refined} = {row.Size}",
                    [
                        .. points.Take(Figure.MostPoints / 4),
                        .. Figure.Thin([.. points.Skip(Figure.MostPoints / 4)], Figure.MostPoints * 3 / 4),
                    ]
                );
            }

            return figure;
        });

    public static IEnumerable<Figure> Solutions(Report report) =>
        Each(report, report.Set.Solutions, (series, kept, rowsOf) =>
        {
            if (series.Rows.LastOrDefault(row => rowsOf.Contains(row.SolveId)) is not { } finest)
            {
                return null;
            }

            double?[] t = kept.Get<double?>("t"),
                x = kept.Get<double?>("x"),
                u = kept.Get<double?>("u");
            var figure = new Figure(
                "solution",
                $"{series.Describe()}, {series.Refined} = {finest.Size}",
                Figure.Linear("x"),
                Figure.Linear("u")
            );
            foreach (
                (int style, IGrouping<double, int> level) in Figure
                    .Thin([.. rowsOf[finest.SolveId].GroupBy(i => t[i] ?? 0)], Figure.MostCurves)
                    .Index()
            )
            {
                figure.Dashed(
                    style,
                    $"t = {level.Key.ToString("G3", CultureInfo.InvariantCulture)}",
                    level.Select(i => new DataPoint(x[i] ?? 0, u[i] ?? 0))
                );
            }

            return figure;
        });

    private static IEnumerable<Figure> Each(
        Report report,
        Frame? kept,
        Func<ReportSeries, Frame, ILookup<string?, int>, Figure?> draw
    )
    {
        if (kept is null)
        {
            return [];
        }

        string?[] ids = kept.Get<string?>("solve_id");
        ILookup<string?, int> rowsOf = Enumerable.Range(0, kept.Count).ToLookup(i => ids[i]);
        return report.Series.Select(series => draw(series, kept, rowsOf)).OfType<Figure>().Take(MostFigures);
    }
}
