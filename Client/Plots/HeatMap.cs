using System.Globalization;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using Subdiffusion.Client.Reports;

namespace Subdiffusion.Client.Plots;

/// <summary>The observed order less the predicted one, over two axes. The palette runs from dark to light, so that it survives in grey.</summary>
internal static class HeatMap
{
    private const int MostCellsASide = 40,
        MostCellsWithText = 11,
        Shades = 24;

    /// <summary>Null unless the series fill a fair part of a grid.</summary>
    public static Figure? Of(ReportSeries[] series, string across, string up)
    {
        double[] xs = Values(series, across),
            ys = Values(series, up);
        if (xs.Length < 2 || ys.Length < 2 || series.Length <= Math.Max(xs.Length, ys.Length))
        {
            return null;
        }

        (xs, ys) = (Figure.Thin(xs, MostCellsASide), Figure.Thin(ys, MostCellsASide));
        bool predicted = Array.TrueForAll(series, one => one.Predicted is not null),
            texts = Math.Max(xs.Length, ys.Length) <= MostCellsWithText;
        double Shown(ReportSeries one) => one.Observed!.Value - (predicted ? one.Predicted!.Value : 0);
        double least = Math.Min(series.Min(Shown), predicted ? -0.05 : double.MaxValue),
            most = Math.Max(series.Max(Shown), least + 0.1);
        string[] varying = Report.Varying(series);
        string common = series[0].Describe([.. series[0].Settings.Select(setting => setting.Axis).Except(varying)]);
        var figure = new Figure(
            "heat",
            $"Order across {Setting.SymbolOf(across)} and {Setting.SymbolOf(up)}{(texts ? "; the numbers are the observed orders" : "")}. {common}",
            Side(across, xs),
            Side(up, ys)
        );
        OxyPalette palette = OxyPalettes.Viridis(Shades);
        figure.Model.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Palette = palette,
                Minimum = least,
                Maximum = most,
                Title = predicted ? "observed less predicted order" : "observed order",
                AxisTitleDistance = 12,
            }
        );

        foreach (ReportSeries one in series)
        {
            int i = Array.IndexOf(xs, one[across]!.Number!.Value),
                j = Array.IndexOf(ys, one[up]!.Number!.Value);
            double level = (Shown(one) - least) / (most - least);
            if (i >= 0 && j >= 0)
            {
                figure.Model.Annotations.Add(
                    new RectangleAnnotation
                    {
                        MinimumX = i - 0.5,
                        MaximumX = i + 0.5,
                        MinimumY = j - 0.5,
                        MaximumY = j + 0.5,
                        Fill = palette.Colors[Math.Min(Shades - 1, (int)(level * Shades))],
                        Text = texts ? Report.Order(one.Observed) : null,
                        TextColor = level < 0.55 ? OxyColors.White : OxyColors.Black,
                        FontSize = 11,
                        EdgeRenderingMode = EdgeRenderingMode.PreferSpeed,
                    }
                );
            }
        }

        return figure;
    }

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
