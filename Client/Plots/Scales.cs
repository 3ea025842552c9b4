using OxyPlot;
using OxyPlot.Axes;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Plots;

/// <summary>The axes of plots, in the house style.</summary>
internal static class Scales
{
    /// <summary>A logarithmic axis shows only values above this.</summary>
    public const double Tiny = 1e-300;

    private const int MostSizeTicks = 10;

    public static Axis Linear(string title) => Styled(new LinearAxis(), title);

    /// <summary>A logarithmic axis over these values, which must be positive.</summary>
    public static Axis Logarithmic(string title, IEnumerable<double> values)
    {
        // At the default of 60 pixels between labels, eight decades can get as few as two.
        var axis = new LogarithmicAxis { LabelFormatter = PowerOfTen, IntervalLength = 30 };
        double least = values.Min();
        double most = values.Max();
        if (most < 100 * least)
        {
            // Just over whole decades where the values span few, so that there are always labelled ticks.
            axis.Minimum = Math.Pow(10, Math.Floor(Math.Log10(least / 1.1))) / 1.001;
            axis.Maximum = Math.Pow(10, Math.Ceiling(Math.Log10(most * 1.1))) * 1.001;
        }

        return Styled(axis, title);
    }

    /// <summary>A logarithmic axis with ticks at the sizes themselves.</summary>
    public static Axis Sizes(string title, double[] sizes, Func<double, string> text) =>
        Styled(new TickedAxis(sizes) { LabelFormatter = text }, title);

    /// <summary>The bar that says what colours stand for.</summary>
    public static Axis Colours(string title, OxyPalette palette, double least, double most) =>
        new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = palette,
            InvalidNumberColor = OxyColors.White,
            Minimum = least,
            Maximum = most,
            Title = title,
            AxisTitleDistance = 12,
        };

    /// <summary>Such as 10⁻³; empty for any other value.</summary>
    private static string PowerOfTen(double value)
    {
        double exponent = Math.Log10(value);
        string digits = $"{(int)Math.Round(exponent)}";
        return Math.Abs(exponent - Math.Round(exponent)) < 1e-9
            ? "10" + string.Concat(digits.Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']))
            : "";
    }

    private static Axis Styled(Axis axis, string title)
    {
        axis.Title = Escape.Plot(title);
        axis.AxisTitleDistance = 10;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse("#E6E6E6");
        axis.MinimumPadding = 0.05;
        axis.MaximumPadding = 0.05;
        return axis;
    }

    private sealed class TickedAxis(double[] sizes) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            double leastRatio = Math.Pow(sizes[^1] / sizes[0], 1.0 / MostSizeTicks);
            List<double> ticks = [];
            foreach (double size in sizes)
            {
                if (ticks.Count == 0 || size >= leastRatio * ticks[^1])
                {
                    ticks.Add(size);
                }
            }

            majorLabelValues = ticks;
            majorTickValues = ticks;
            minorTickValues = [];
        }
    }
}
