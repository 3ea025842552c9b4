using System.Globalization;
using OxyPlot;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Plots;

/// <summary>Plots of what `keep` kept, for each of the first series.</summary>
internal static class KeptPlots
{
    private const int MostSeries = 8,
        MostHeatMaps = 4 * Figure.MostCurves;

    public static IEnumerable<Figure> Errors(Report report)
    {
        if (report.Set.Errors is not { } kept)
        {
            return [];
        }

        ILookup<string?, int> rowsOf = BySolve(kept);
        return report.Series.Select(series => Errors(report, series, kept, rowsOf)).OfType<Figure>().Take(MostSeries);
    }

    /// <summary>Of each series' finest solve: curves on an interval, and heat maps on a rectangle.</summary>
    public static IEnumerable<Figure> Solutions(Report report)
    {
        if (report.Set.Solutions is not { } kept)
        {
            return [];
        }

        ILookup<string?, int> rowsOf = BySolve(kept);
        return report
            .Series.Select(series => (Series: series, Row: series.Rows.LastOrDefault(r => rowsOf.Contains(r.SolveId))))
            .Where(finest => finest.Row is not null)
            .Take(MostSeries)
            .SelectMany(finest => Solution(finest.Series, finest.Row!, kept, rowsOf[finest.Row!.SolveId]))
            .Take(MostHeatMaps);
    }

    private static ILookup<string?, int> BySolve(Frame kept)
    {
        string?[] ids = kept.Get<string?>("solve_id");
        return Enumerable.Range(0, kept.Count).ToLookup(i => ids[i]);
    }

    private static Figure? Errors(Report report, ReportSeries series, Frame kept, ILookup<string?, int> rowsOf)
    {
        double?[] t = kept.Get<double?>("t");
        double?[] error = kept.Get<double?>("error");
        DataPoint[] PointsOf(ReportRow row) =>
            [
                .. rowsOf[row.SolveId]
                    .Where(i => error[i] > Scales.Tiny && t[i] > 0)
                    .Select(i => new DataPoint(t[i]!.Value, error[i]!.Value)),
            ];

        ReportRow[] rows = Figure.Thin([.. series.Rows.Where(row => PointsOf(row).Length > 1)], Figure.MostCurves);
        if (rows is [])
        {
            return null;
        }

        DataPoint[] all = [.. rows.SelectMany(PointsOf)];
        var figure = new Figure(
            "time",
            series.Describe(),
            Scales.Logarithmic("t", all.Select(point => point.X)),
            Scales.Logarithmic(report.Quantity, all.Select(point => point.Y))
        );
        foreach ((int style, ReportRow row) in rows.Index())
        {
            // The first levels are far apart on this axis, so none of them is thinned away.
            const int Early = Figure.MostPoints / 4;
            DataPoint[] points = PointsOf(row);
            DataPoint[] later = Figure.Thin([.. points.Skip(Early)], Figure.MostPoints - Early);
            figure.Dashed(style, $"{series.Refined} = {row.Size}", [.. points.Take(Early), .. later]);
        }

        return figure;
    }

    private static IEnumerable<Figure> Solution(ReportSeries series, ReportRow row, Frame kept, IEnumerable<int> nodes)
    {
        double Cell(string column, int node) => kept.Cell<double?>(column, node) ?? 0;
        IGrouping<double, int>[] levels = Figure.Thin([.. nodes.GroupBy(node => Cell("t", node))], Figure.MostCurves);
        string caption = $"{series.Describe()}, {series.Refined} = {row.Size}";
        string Time(IGrouping<double, int> level) => $"t = {level.Key.ToString("G3", CultureInfo.InvariantCulture)}";

        if (kept.Cell<double?>("y", nodes.First()) is not null)
        {
            return SolutionPlots.Of(
                caption,
                [
                    .. levels.Select(level => new Surface(
                        Time(level),
                        level.Select(i => (Cell("x", i), Cell("y", i), Cell("u", i))),
                        areCorners: kept.Cell<int?>("triangle", level.First()) is not null
                    )),
                ]
            );
        }

        var figure = new Figure("solution", caption, Scales.Linear("x"), Scales.Linear("u"));
        foreach ((int style, IGrouping<double, int> level) in levels.Index())
        {
            figure.Dashed(style, Time(level), level.Select(node => new DataPoint(Cell("x", node), Cell("u", node))));
        }

        return [figure];
    }
}
