using OxyPlot;
using Subdiffusion.Client.Reports;

namespace Subdiffusion.Client.Plots;

/// <summary>A table's errors on log–log axes, each series with its predicted slope.</summary>
internal static class ConvergencePlot
{
    /// <summary>Null where no series has two errors to join.</summary>
    public static Figure? Of(Report report, Table table)
    {
        DataPoint[][] curves = Array.ConvertAll(table.Series, series =>
            series
                .Rows.Where(row => row.Error > 1e-300)
                .Select(row => new DataPoint(row.Size, row.Error!.Value))
                .ToArray()
        );
        if (!Array.Exists(curves, curve => curve.Length > 1))
        {
            return null;
        }

        // The slope is drawn a little under the finest point, where the data do not hide it.
        DataPoint[][] slopes =
        [
            .. curves.Zip(table.Series, (curve, series) =>
                curve is [var first, .., var last] && series.Predicted is { } order
                    ? new[]
                    {
                        new DataPoint(first.X, 0.75 * last.Y * Math.Pow(last.X / first.X, order)),
                        new DataPoint(last.X, 0.75 * last.Y),
                    }
                    : []
            ),
        ];
        var figure = new Figure(
            "convergence",
            $"{report.Quantity} against {table.Refined}{(table.Label is null ? "" : $", {table.Label}")}",
            Figure.Sizes(table.Refined, table.Sizes),
            Figure.Logarithmic(
                report.Quantity,
                curves.Concat(slopes).SelectMany(curve => curve).Select(point => point.Y)
            )
        );
        for (int i = 0; i < curves.Length; i++)
        {
            if (slopes[i].Length > 0)
            {
                figure.Predicted(i, slopes[i]);
            }

            if (curves[i].Length > 0)
            {
                figure.Marked(i, table.HasHeaders ? table.Columns[i].Header : "observed", curves[i]);
            }
        }

        return figure;
    }
}
