using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Subdiffusion.Client.Reports;

namespace Subdiffusion.Client.Plots;

/// <summary>A plot in the house style. Curves differ in marker or dash as well as in colour, so that they can be told apart in grey.</summary>
internal sealed partial class Figure
{
    public const int MostCurves = 6,
        MostPoints = 120;
    private const int Width = 560,
        PlotHeight = 340,
        LegendLine = 17;

    // From Okabe and Ito's palette for colour-blind readers.
    private static readonly OxyColor[] Colours = Array.ConvertAll(
        ["#000000", "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00"],
        OxyColor.Parse
    );
    private static readonly MarkerType[] Markers =
    [
        MarkerType.Circle,
        MarkerType.Square,
        MarkerType.Triangle,
        MarkerType.Diamond,
        MarkerType.Cross,
        MarkerType.Plus,
    ];
    private static readonly double[]?[] Dashes = [null, [6, 3], [1, 2], [7, 2, 1, 2], [12, 3], [5, 2, 1, 2, 1, 2]];

    private bool _hasPrediction;

    public Figure(string kind, string caption, Axis across, Axis up)
    {
        (Kind, Caption, across.Position, up.Position) = (kind, caption, AxisPosition.Bottom, AxisPosition.Left);
        Model.Axes.Add(across);
        Model.Axes.Add(up);
        Model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 30,
                LegendItemSpacing = 18,
            }
        );
    }

    public string Kind { get; }

    public string Caption { get; }

    public PlotModel Model { get; } =
        new()
        {
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(10, 12, 22, 4),
        };

    public static Axis Linear(string title) => Styled(new LinearAxis(), title);

    /// <summary>A logarithmic axis over these values, which must be positive.</summary>
    public static Axis Logarithmic(string title, IEnumerable<double> values)
    {
        (double least, double most) = (values.Min(), values.Max());
        var axis = new LogarithmicAxis
        {
            // Whole decades where the values span few, so that there are always labelled ticks.
            Minimum = most < 100 * least ? Math.Pow(10, Math.Floor(Math.Log10(least / 1.1))) : double.NaN,
            Maximum = most < 100 * least ? Math.Pow(10, Math.Ceiling(Math.Log10(most * 1.1))) : double.NaN,
            LabelFormatter = value =>
                Math.Abs(Math.Log10(value) - Math.Round(Math.Log10(value))) < 1e-9
                    ? PowerOfTen((int)Math.Round(Math.Log10(value)))
                    : "",
        };
        return Styled(axis, title);
    }

    /// <summary>A logarithmic axis with ticks at the sizes themselves.</summary>
    public static Axis Sizes(string title, int[] sizes) =>
        Styled(new TickedAxis(sizes) { LabelFormatter = value => $"{Math.Round(value)}" }, title);

    /// <summary>At most <paramref name="most"/> items, evenly spread, with the first and the last.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? [.. items]
            : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];

    public static string Shorten(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    /// <summary>Data as markers on a solid line.</summary>
    public void Marked(int style, string? title, IEnumerable<DataPoint> points)
    {
        LineSeries curve = Add(style, title, points);
        (curve.MarkerType, curve.MarkerSize, curve.MarkerFill, curve.MarkerStroke, curve.MarkerStrokeThickness) = (
            Markers[style],
            curve.Points.Count > 30 ? 2 : 3.5,
            Colours[style],
            Colours[style],
            1.2
        );
    }

    /// <summary>What the theory predicts, as a thin dashed line.</summary>
    public void Predicted(int style, IEnumerable<DataPoint> points)
    {
        LineSeries curve = Add(style, null, points);
        (curve.Dashes, curve.StrokeThickness, _hasPrediction) = ([5, 4], 1, true);
    }

    /// <summary>Dense data as a line with its own dash.</summary>
    public void Dashed(int style, string title, IEnumerable<DataPoint> points) =>
        Add(style, title, points).Dashes = Dashes[style];

    /// <summary>The plot as an SVG element that is a whole file too. <paramref name="id"/> keeps its clip paths apart from those of others on a page.</summary>
    public string Svg(string id)
    {
        if (_hasPrediction)
        {
            Model.Series.Add(
                new LineSeries
                {
                    Title = "predicted",
                    Color = OxyColors.Gray,
                    Dashes = [5, 4],
                    StrokeThickness = 1,
                }
            );
        }

        int height =
            PlotHeight
            + LegendLine
                * (int)
                    Math.Ceiling(
                        Model.Series.Sum(series =>
                            series.Title is null ? 0 : Math.Min(Width, 7 * series.Title.Length + 70)
                        ) / (0.8 * Width)
                    );
        string svg = SvgExporter.ExportToString(Model, Width, height, isDocument: false, new Measurer());
        svg = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        svg = ClipPath().Replace(svg, match => $"{match.Groups[1]}{id}-");
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Width}\" height=\"{height}\" viewBox=\"0 0 {Width} {height}\" role=\"img\"><title>{Escape.Html(Caption)}</title>{svg}\n";
    }

    private static string PowerOfTen(int exponent) =>
        "10" + string.Concat($"{exponent}".Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));

    private static Axis Styled(Axis axis, string title)
    {
        (axis.Title, axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinimumPadding, axis.MaximumPadding) = (
            Escape.Plot(title),
            LineStyle.Solid,
            OxyColor.Parse("#E6E6E6"),
            0.05,
            0.05
        );
        axis.AxisTitleDistance = 10;
        return axis;
    }

    [GeneratedRegex("(<clipPath id=\"|<g clip-path=\"url\\(#)")]
    private static partial Regex ClipPath();

    private LineSeries Add(int style, string? title, IEnumerable<DataPoint> points)
    {
        var curve = new LineSeries
        {
            Title = string.IsNullOrEmpty(title) ? null : Escape.Plot(Shorten(title, 64)),
            Color = Colours[style],
            StrokeThickness = 1.5,
        };
        curve.Points.AddRange(Thin([.. points], MostPoints));
        Model.Series.Add(curve);
        return curve;
    }

    /// <summary>OxyPlot's own measure gives Greek letters no width, and legends then overlap. This one errs on the wide side.</summary>
    private sealed class Measurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(
                fontSize
                    * (text ?? "").Sum(c =>
                        " .,:()ilft".Contains(c, StringComparison.Ordinal) ? 0.33
                        : char.IsUpper(c) || c is 'm' or 'w' or '%' ? 0.8
                        : 0.6
                    ),
                1.15 * fontSize
            );
    }

    private sealed class TickedAxis(int[] sizes) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues,
            out IList<double> majorTickValues,
            out IList<double> minorTickValues
        )
        {
            double apart = Math.Pow((double)sizes[^1] / sizes[0], 0.1);
            List<double> ticks = [];
            ticks.AddRange(
                sizes.Where(size => ticks.Count == 0 || size >= apart * ticks[^1]).Select(size => (double)size)
            );
            (majorLabelValues, majorTickValues, minorTickValues) = (ticks, ticks, []);
        }
    }
}
