using OxyPlot;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Plots;

/// <summary>
/// A table's errors against the refined axis, on axes where they should fall along a line: log–log with the predicted
/// slope, and for a spectral series along M, against M itself.
/// </summary>
internal static class ConvergencePlots
{
    // The predicted slope is drawn a little under the finest point, where the data do not hide it.
    private const double Under = 0.75;

    public static IEnumerable<Figure> Of(Report report, Table table) =>
        table
            .Series.Select((series, i) => new Curve(i, series, table.HasHeaders ? table.Groups[i].Header : "observed"))
            .Where(curve => curve.Points.Length > 0)
            .GroupBy(curve => curve.Series.IsExponential)
            .Where(curves => curves.Any(curve => curve.Points.Length > 1))
            .Select(curves => Draw(report, table, [.. curves], exponential: curves.Key));

    private static Figure Draw(Report report, Table table, Curve[] curves, bool exponential)
    {
        DataPoint[] all = [.. curves.SelectMany(curve => curve.Points.Concat(curve.Slope))];
        double[] sizes = [.. all.Select(point => point.X).Distinct().Order()];
        string label = table.Label is null ? "" : $", {table.Label}";
        string reading = exponential ? ". A straight line is exponential convergence" : "";
        bool byTolerance = curves[0].ByTolerance;
        string across = byTolerance ? Axes.N.Title : table.Refined;
        var figure = new Figure(
            "convergence",
            $"{report.Quantity} against {across}{label}{reading}",
            exponential
                ? Scales.Linear(across)
                : Scales.Sizes(across, sizes, byTolerance ? size => $"{size}" : table.SizeText),
            Scales.Logarithmic(report.Quantity, all.Select(point => point.Y))
        );
        foreach (Curve curve in curves)
        {
            if (curve.Slope.Length > 0)
            {
                figure.Predicted(curve.Style, curve.Slope);
            }

            figure.Marked(curve.Style, curve.Title, curve.Points);
        }

        return figure;
    }

    private sealed record Curve(int Style, ReportSeries Series, string Title)
    {
        public DataPoint[] Points { get; } =
        [
            .. Series
                .Rows.Where(row => row.Error > Scales.Tiny)
                .Select(row => new DataPoint(
                    Series.Refined == Axes.Tolerance.Column ? row.ChosenSteps ?? row.Size : row.Size,
                    row.Error!.Value
                )),
        ];

        public bool ByTolerance => Series.Refined == Axes.Tolerance.Column;

        public DataPoint[] Slope =>
            Points is [var first, .., var last] && Series is { Predicted: { } order, IsExponential: false }
                ? [new(first.X, Under * last.Y * Math.Pow(last.X / first.X, order)), new(last.X, Under * last.Y)]
                : [];
    }
}
