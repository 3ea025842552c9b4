using System.Globalization;
using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Plots;

/// <summary>
/// A plot in the house style. Curves differ in marker or dash as well as in colour, so that they can be told apart in
/// grey.
/// </summary>
internal sealed partial class Figure
{
    /// <summary>How many marked curves can be told apart.</summary>
    public const int Styles = 8;

    /// <summary>How many dashed curves can, and how many of either kind are easy to read.</summary>
    public const int MostCurves = 6;

    public const int MostPoints = 120;

    private const int LegendLine = 17;
    private const string Namespaces = """
        xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"
        """;

    // From Okabe and Ito's palette for colour-blind readers, with grey for its yellow. The last marker is hollow.
    private static readonly (string Colour, MarkerType Marker)[] Marks =
    [
        ("#000000", MarkerType.Circle),
        ("#0072B2", MarkerType.Square),
        ("#D55E00", MarkerType.Triangle),
        ("#009E73", MarkerType.Diamond),
        ("#CC79A7", MarkerType.Cross),
        ("#E69F00", MarkerType.Plus),
        ("#56B4E9", MarkerType.Star),
        ("#777777", MarkerType.Circle),
    ];

    private static readonly double[]?[] Dashes = [null, [6, 3], [1, 2], [7, 2, 1, 2], [12, 3], [5, 2, 1, 2, 1, 2]];
    private static readonly double[] PredictionDashes = [5, 4];

    private bool _hasPrediction;

    public Figure(string kind, string caption, Axis across, Axis up)
    {
        Kind = kind;
        Caption = caption;
        across.Position = AxisPosition.Bottom;
        up.Position = AxisPosition.Left;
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

    public int Width { get; init; } = 560;

    /// <summary>Without the legend.</summary>
    public int Height { get; init; } = 340;

    public PlotModel Model { get; } =
        new()
        {
            Background = OxyColors.White,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Culture = CultureInfo.InvariantCulture,
            Padding = new OxyThickness(10, 12, 22, 4),
        };

    /// <summary>At most <paramref name="most"/> items, evenly spread, with the first and the last.</summary>
    public static T[] Thin<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most
            ? [.. items]
            : [.. Enumerable.Range(0, most).Select(i => items[(int)((long)i * (items.Count - 1) / (most - 1))])];

    public static string Shorten(string text, int most)
    {
        if (text.Length <= most)
        {
            return text;
        }

        int kept = char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1;
        return text[..kept] + "…";
    }

    /// <summary>Data as markers on a solid line.</summary>
    public void Marked(int style, string? title, IEnumerable<DataPoint> points)
    {
        LineSeries curve = Add(style, title, points);
        curve.MarkerType = Marks[style].Marker;
        curve.MarkerSize = curve.Points.Count > 30 ? 2 : 3.5;
        curve.MarkerFill = style == Styles - 1 ? OxyColors.White : curve.Color;
        curve.MarkerStroke = curve.Color;
        curve.MarkerStrokeThickness = 1.2;
    }

    /// <summary>What the theory predicts, as a thin dashed line.</summary>
    public void Predicted(int style, IEnumerable<DataPoint> points)
    {
        LineSeries curve = Add(style, null, points);
        curve.Dashes = PredictionDashes;
        curve.StrokeThickness = 1;
        _hasPrediction = true;
    }

    /// <summary>A long record as a line with its own dash. Thinning keeps the highest and the lowest point of each stretch.</summary>
    public void Record(int style, string title, DataPoint[] points)
    {
        const int Stretches = 250;
        LineSeries curve = Add(style, title, []);
        curve.Dashes = Dashes[style];
        curve.Points.AddRange(
            points
                .Chunk(1 + points.Length / Stretches)
                .SelectMany(stretch => new[] { stretch.MinBy(point => point.Y), stretch.MaxBy(point => point.Y) })
                .Concat([points[0], points[^1]])
                .Distinct()
                .OrderBy(point => point.X)
        );
    }

    /// <summary>Dense data as a line with its own dash.</summary>
    public void Dashed(int style, string title, IEnumerable<DataPoint> points) =>
        Add(style, title, points).Dashes = Dashes[style];

    /// <summary>
    /// The plot as an SVG element that is a whole file too. <paramref name="id"/> keeps its clip paths apart from those
    /// of others on a page.
    /// </summary>
    public string Svg(string id)
    {
        if (_hasPrediction)
        {
            Model.Series.Add(
                new LineSeries
                {
                    Title = "predicted",
                    Color = OxyColors.Gray,
                    Dashes = PredictionDashes,
                    StrokeThickness = 1,
                }
            );
        }

        int height = Height + LegendLine * LegendLines();
        string svg = SvgExporter.ExportToString(Model, Width, height, isDocument: false, new Measurer());
        string content = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];
        string size = $"width=\"{Width}\" height=\"{height}\" viewBox=\"0 0 {Width} {height}\"";
        return $"<svg {Namespaces} {size} role=\"img\"><title>{Escape.Html(Caption)}</title>"
            + ClipPath().Replace(content, match => $"{match.Groups[1]}{id}-")
            + "\n";
    }

    [GeneratedRegex("(<clipPath id=\"|<g clip-path=\"url\\(#)")]
    private static partial Regex ClipPath();

    // Cut in the middle: a long label comes first, and what tells its curves apart comes last.
    private static string ForLegend(string title)
    {
        const int Start = 24;
        const int End = 32;
        if (title.Length <= Start + End)
        {
            return title;
        }

        int kept = char.IsLowSurrogate(title[^End]) ? End - 1 : End;
        return Shorten(title, Start) + title[^kept..];
    }

    private int LegendLines()
    {
        const int Letter = 8;
        const int Symbol = 70;
        IEnumerable<string> titles = Model.Series.Select(series => series.Title).OfType<string>();
        return (int)Math.Ceiling(titles.Sum(title => Math.Min(Width, Letter * title.Length + Symbol)) / (0.8 * Width));
    }

    private LineSeries Add(int style, string? title, IEnumerable<DataPoint> points)
    {
        var curve = new LineSeries
        {
            Title = string.IsNullOrEmpty(title) ? null : Escape.Plot(ForLegend(title)),
            Color = OxyColor.Parse(Marks[style].Colour),
            StrokeThickness = 1.5,
        };
        curve.Points.AddRange(Thin([.. points], MostPoints));
        Model.Series.Add(curve);
        return curve;
    }

    /// <summary>
    /// OxyPlot's own measure gives Greek letters no width, and legends then overlap. This one errs wide.
    /// </summary>
    private sealed class Measurer() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(fontSize * (text ?? "").Sum(WidthOf), 1.15 * fontSize);

        private static double WidthOf(char letter) =>
            letter switch
            {
                _ when " .,:()ilft".Contains(letter, StringComparison.Ordinal) => 0.33,
                _ when char.IsUpper(letter) || letter is 'm' or 'w' or '%' or '=' => 0.85,
                _ => 0.64,
            };
    }
}
