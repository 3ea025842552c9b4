using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Plots;

/// <summary>
/// The observed order less the predicted one, over two axes. The palette runs from dark to light, so that it survives
/// in grey.
/// </summary>
internal static class HeatMap
{
    private const int MostCellsASide = 40,
        MostCellsWithText = 11,
        Shades = 24;

    /// <summary>Null unless the series fill a fair part of a grid.</summary>
    public static Figure? Of(ReportSeries[] series, string across, string up)
    {
        double[] xs = Values(series, across);
        double[] ys = Values(series, up);
        if (xs.Length < 2 || ys.Length < 2 || series.Length <= Math.Max(xs.Length, ys.Length))
        {
            return null;
        }

        xs = Figure.Thin(xs, MostCellsASide);
        ys = Figure.Thin(ys, MostCellsASide);
        bool predicted = series.All(one => one.Predicted is not null);
        bool numbered = Math.Max(xs.Length, ys.Length) <= MostCellsWithText;
        double Shown(ReportSeries one) => one.Observed!.Value - (predicted ? one.Predicted!.Value : 0);
        double least = Math.Min(series.Min(Shown), predicted ? -0.05 : double.MaxValue);
        double most = Math.Max(series.Max(Shown), least + 0.1);

        string reading = numbered ? "; the numbers are the observed orders" : "";
        string common = series[0].Common(Report.Varying(series));
        var figure = new Figure(
            "heat",
            $"Order across {Setting.SymbolOf(across)} and {Setting.SymbolOf(up)}{reading}{common}",
            Side(across, xs),
            Side(up, ys)
        );
        OxyPalette palette = OxyPalettes.Viridis(Shades);
        string quantity = predicted ? "observed less predicted order" : "observed order";
        figure.Model.Axes.Add(Scales.Colours(quantity, palette, least, most));
        foreach (ReportSeries one in series)
        {
            int i = Array.IndexOf(xs, one[across]!.Number!.Value);
            int j = Array.IndexOf(ys, one[up]!.Number!.Value);
            if (i >= 0 && j >= 0)
            {
                double level = (Shown(one) - least) / (most - least);
                figure.Model.Annotations.Add(
                    Square(i, j, palette, level, numbered ? Report.Order(one.Observed) : null)
                );
            }
        }

        return figure;
    }

    private static RectangleAnnotation Square(int i, int j, OxyPalette palette, double level, string? text) =>
        new()
        {
            MinimumX = i - 0.5,
            MaximumX = i + 0.5,
            MinimumY = j - 0.5,
            MaximumY = j + 0.5,
            Fill = palette.Colors[Math.Min(Shades - 1, (int)(level * Shades))],
            Text = text,
            TextColor = level < 0.55 ? OxyColors.White : OxyColors.Black,
            FontSize = 11,
            EdgeRenderingMode = EdgeRenderingMode.PreferSpeed,
        };

    private static double[] Values(ReportSeries[] series, string axis) =>
        [.. series.Select(one => one[axis]!.Number!.Value).Distinct().Order()];

    // One cell a value, however the values are spaced.
    private static LinearAxis Side(string axis, double[] values) =>
        new()
        {
            Title = Setting.SymbolOf(axis),
            Minimum = -0.5,
            Maximum = values.Length - 0.5,
            MajorStep = Math.Ceiling((double)values.Length / MostCellsWithText),
            MinorTickSize = 0,
            AxisTitleDistance = 10,
            LabelFormatter = index =>
                values[Math.Clamp((int)Math.Round(index), 0, values.Length - 1)]
                    .ToString("G3", CultureInfo.InvariantCulture),
        };
}
