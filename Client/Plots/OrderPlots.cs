using OxyPlot;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Plots;

/// <summary>
/// Observed against predicted order across γ, α and σ: curves along one axis, and a heat map over two.
/// </summary>
internal static class OrderPlots
{
    private const int MostScans = 100,
        MostLinePlots = 12,
        MostHeatMaps = 4;

    private static readonly string Gamma = Axes.Gamma.Column;
    private static readonly string Alpha = Axes.Alpha.Column;
    private static readonly string Sigma = Axes.Sigma.Column;
    private static readonly string[] Scanned = [Gamma, Alpha, Sigma];

    public static IEnumerable<Figure> Of(Report report)
    {
        Scan[] scans =
        [
            .. report
                .Series.Where(series => series is { Observed: not null, IsExponential: false })
                .GroupBy(series => (series.Label, series.Refined))
                .Take(MostScans)
                .Select(group => new Scan([.. group])),
        ];
        IEnumerable<Figure> lines = scans.SelectMany(scan => scan.Swept, Lines).OfType<Figure>();
        return scans.SelectMany(HeatMaps).Take(MostHeatMaps).Concat(lines.Take(MostLinePlots));
    }

    private static Figure? Lines(Scan scan, string axis)
    {
        ReportSeries[][] all = [.. scan.Slices(axis).Where(slice => slice.Length > 1)];
        ReportSeries[][] curves = Figure.Thin(all, Figure.MostCurves);
        if (curves is [])
        {
            return null;
        }

        string[] apart = [.. Report.Varying([.. curves.Select(curve => curve[0])]).Except(scan.TiedTo(axis))];
        string symbol = Setting.SymbolOf(axis);
        string part = curves.Length < all.Length ? $"; {curves.Length} of {all.Length} curves" : "";
        string caption = $"Order against {symbol}{scan.Common}{part}";
        var figure = new Figure("order", caption, Scales.Linear(symbol), Scales.Linear("order"));
        figure.Model.Axes[1].MinimumRange = 0.2;
        foreach ((int style, ReportSeries[] slice) in curves.Index())
        {
            ReportSeries[] curve = [.. slice.OrderBy(series => series[axis]!.Number)];
            IEnumerable<DataPoint> Points(Func<ReportSeries, double?> order) =>
                curve.Select(series => new DataPoint(series[axis]!.Number!.Value, order(series)!.Value));

            if (curve.All(series => series.Predicted is not null))
            {
                figure.Predicted(style, Points(series => series.Predicted));
            }

            figure.Marked(style, apart is [] ? "observed" : curve[0].On(apart), Points(series => series.Observed));
        }

        return figure;
    }

    private static IEnumerable<Figure> HeatMaps(Scan scan) =>
        scan.Swept is [var across, var up, ..]
            ? scan.Slices(across, up).Select(slice => HeatMap.Of(slice, across, up)).OfType<Figure>()
            : [];

    /// <summary>The series of one label, and the axes that were swept among them.</summary>
    private sealed class Scan
    {
        private readonly ReportSeries[] _series;
        private readonly string[] _varying;
        private readonly Dictionary<string, string[]> _tied;

        public Scan(ReportSeries[] series)
        {
            _series = series;
            _varying = Report.Varying(series);
            string[] scanned = [.. Scanned.Intersect(_varying)];
            _tied = scanned.ToDictionary(axis => axis, axis => scanned.Where(other => AreTied(axis, other)).ToArray());
            Swept = [.. scanned.Where(axis => series.All(one => one[axis] is not null) && StandsForItself(axis))];
        }

        public string[] Swept { get; }

        public string Common => _series[0].Common(_varying);

        /// <summary>The axis, and those of γ, α and σ whose values match its own one to one.</summary>
        public string[] TiedTo(string axis) => _tied[axis];

        /// <summary>
        /// Groups of series that differ only on these axes. A γ that follows from the others, as `gamma_opt` does,
        /// parts no group.
        /// </summary>
        public IEnumerable<ReportSeries[]> Slices(params string[] axes)
        {
            string[] others = [.. _varying.Except(axes.SelectMany(TiedTo))];
            if (others.Contains(Gamma) && GammaFollows())
            {
                others = [.. others.Except([Gamma])];
            }

            return _series.GroupBy(one => Key(one, others)).Select(group => group.ToArray());
        }

        private static string Key(ReportSeries series, string[] axes) =>
            string.Join('\0', axes.Select(axis => series[axis]));

        private bool GammaFollows()
        {
            string[] others = [.. _varying.Except([Gamma])];
            return _series.DistinctBy(one => Key(one, others)).Count() == _series.Length;
        }

        // Of axes that change together, as α and σ = 2 − α do, α stands for all, and σ for γ.
        private bool StandsForItself(string axis) =>
            axis == Alpha || !TiedTo(axis).Any(other => other == Alpha || (other == Sigma && axis == Gamma));

        private bool AreTied(string axis, string other)
        {
            int Distinct(string a, string b) => _series.DistinctBy(one => (one[a]?.Number, one[b]?.Number)).Count();
            int pairs = Distinct(axis, other);
            return pairs == Distinct(axis, axis) && pairs == Distinct(other, other);
        }
    }
}
