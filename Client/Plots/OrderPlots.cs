using OxyPlot;
using Subdiffusion.Client.Reports;

namespace Subdiffusion.Client.Plots;

/// <summary>Observed against predicted order across γ, α and σ: curves along one axis, and a heat map over two.</summary>
internal static class OrderPlots
{
    private const int MostLinePlots = 12,
        MostHeatMaps = 4;

    private static readonly string[] Scanned = ["gamma", "alpha", "sigma"];

    public static IEnumerable<Figure> Of(Report report)
    {
        Scan[] scans =
        [
            .. report
                .Series.Where(series => series.Observed is not null)
                .GroupBy(series => (series.Label, series.Refined))
                .Take(100)
                .Select(group => new Scan([.. group])),
        ];
        return scans
            .SelectMany(HeatMaps)
            .Take(MostHeatMaps)
            .Concat(scans.SelectMany(scan => scan.Swept.SelectMany(axis => Lines(scan, axis))).Take(MostLinePlots));
    }

    private static IEnumerable<Figure> Lines(Scan scan, string axis)
    {
        ReportSeries[][] all = [.. scan.Slices(axis).Where(slice => slice.Length > 1)],
            curves = Figure.Thin(all, Figure.MostCurves);
        if (curves.Length == 0)
        {
            yield break;
        }

        string[] apart = [.. Report.Varying(Array.ConvertAll(curves, curve => curve[0])).Except(scan.TiedTo(axis))];
        string caption =
            $"Order against {Setting.SymbolOf(axis)}. {scan.Common}{(curves.Length < all.Length ? $"; {curves.Length} of {all.Length} curves" : "")}";
        var figure = new Figure("order", caption, Figure.Linear(Setting.SymbolOf(axis)), Figure.Linear("order"));
        figure.Model.Axes[1].MinimumRange = 0.2;
        foreach ((int style, ReportSeries[] slice) in curves.Index())
        {
            ReportSeries[] curve = [.. slice.OrderBy(series => series[axis]!.Number)];
            if (Array.TrueForAll(curve, series => series.Predicted is not null))
            {
                figure.Predicted(
                    style,
                    curve.Select(series => new DataPoint(series[axis]!.Number!.Value, series.Predicted!.Value))
                );
            }

            string title =
                apart.Length == 0
                    ? "observed"
                    : Setting.Join(curve[0].Settings.Where(setting => apart.Contains(setting.Axis)));
            figure.Marked(
                style,
                title,
                curve.Select(series => new DataPoint(series[axis]!.Number!.Value, series.Observed!.Value))
            );
        }

        yield return figure;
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

        public Scan(ReportSeries[] series)
        {
            (_series, _varying) = (series, Report.Varying(series));
            string[] candidates = Array.FindAll(Scanned, axis =>
                _varying.Contains(axis) && Array.TrueForAll(series, one => one[axis] is not null)
            );

            // Of axes that change together, as α and σ = 2 − α do, α stands for all.
            Swept = Array.FindAll(candidates, axis =>
                axis == "alpha" || !TiedTo(axis).Any(other => other == "alpha" || (other == "sigma" && axis == "gamma"))
            );
        }

        public string[] Swept { get; }

        public string Common =>
            _series[0].Describe([.. _series[0].Settings.Select(setting => setting.Axis).Except(_varying)]);

        /// <summary>The axis, and those of γ, α and σ whose values match its own one to one.</summary>
        public string[] TiedTo(string axis) =>
            Array.FindAll(Scanned, other =>
                other == axis
                || (
                    _varying.Contains(other)
                    && _series.Select(one => (one[axis], one[other])).Distinct().Count() is var pairs
                    && pairs == Distinct(axis)
                    && pairs == Distinct(other)
                )
            );

        /// <summary>Groups of series that differ only on these axes. A γ that follows from the others, as `gamma_opt` does, parts no group.</summary>
        public IEnumerable<ReportSeries[]> Slices(params string[] axes)
        {
            string[] others = [.. _varying.Except(axes.SelectMany(TiedTo))];
            bool follows =
                !axes.Contains("gamma")
                && _series.DistinctBy(one => Key(one, _varying.Except(["gamma"]))).Count() == _series.Length;
            return _series
                .GroupBy(one => Key(one, others.Where(axis => !(follows && axis == "gamma"))))
                .Select(group => group.ToArray());
        }

        private static string Key(ReportSeries series, IEnumerable<string> axes) =>
            string.Join('\0', axes.Select(axis => series[axis]));

        private int Distinct(string axis) => _series.Select(one => one[axis]).Distinct().Count();
    }
}
