using OxyPlot;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Plots;

/// <summary>
/// Error against time taken, where a sweep has several schemes or spaces: the cheapest lies to the left.
/// </summary>
internal static class CostPlots
{
    private const int MostFigures = 8;

    private const string Erratic =
        "Some finer solves took under half the time of coarser ones; compare longer solves, on a quiet machine";

    /// <summary>The axes that say how a problem is solved. The others say which problem it is.</summary>
    private static readonly string[] OfMethod =
    [
        .. Axes.All.Except([Axes.Problem, Axes.Alpha, Axes.Sigma]).Select(axis => axis.Column),
        Results.AxisColumns.MeshMap,
    ];

    public static IEnumerable<Figure> Of(Report report)
    {
        ReportSeries[] timed = [.. report.Series.Where(series => series.Rows.Any(IsTimed))];
        if (!HasSeveralMethods(timed))
        {
            return [];
        }

        IGrouping<string, ReportSeries>[] problems =
        [
            .. timed.GroupBy(series => series.Besides(OfMethod)).Where(HasSeveralMethods).Take(MostFigures),
        ];
        return problems.Length > 0
            ? problems.Select(problem => Draw(report, [.. problem], problem.Key))
            : [Draw(report, [.. timed.DistinctBy(Method)], "the first series of each method; their problems differ")];
    }

    private static (Setting? Scheme, Setting? Space) Method(ReportSeries series) =>
        (series[Axes.Scheme.Column], series[Axes.Space.Column]);

    private static bool HasSeveralMethods(IEnumerable<ReportSeries> series) => series.DistinctBy(Method).Skip(1).Any();

    private static bool IsTimed(ReportRow row) => row is { Error: > Scales.Tiny, Seconds: > 0 };

    private static bool HasErraticTimes(ReportSeries series)
    {
        ReportRow[] rows = [.. series.Rows.Where(IsTimed)];
        return rows.Zip(rows.Skip(1), (coarser, finer) => finer.Seconds / coarser.Seconds).Any(ratio => ratio < 0.5);
    }

    private static Figure Draw(Report report, ReportSeries[] series, string subject)
    {
        // Where there are too many, every method gets a curve before any gets a second.
        ReportSeries[] shown =
        [
            .. series
                .GroupBy(Method)
                .SelectMany(method => method.Index())
                .OrderBy(pair => pair.Index)
                .Take(Figure.Styles)
                .Select(pair => pair.Item),
        ];
        ReportRow[] rows = [.. shown.SelectMany(one => one.Rows).Where(IsTimed)];
        string[] varying = Report.Varying(shown);
        bool labelsDiffer = shown.Any(one => one.Label != shown[0].Label);
        string part = shown.Length < series.Length ? $"; {shown.Length} of {series.Length} series" : "";
        string doubt = shown.Any(HasErraticTimes) ? $". {Erratic}" : "";
        var figure = new Figure(
            "cost",
            $"{report.Quantity} against time taken: {subject}{part}{doubt}",
            Scales.Logarithmic("seconds", rows.Select(row => row.Seconds!.Value)),
            Scales.Logarithmic(report.Quantity, rows.Select(row => row.Error!.Value))
        );
        foreach ((int style, ReportSeries one) in series.Intersect(shown).Index())
        {
            figure.Marked(
                style,
                labelsDiffer ? one.Describe(varying) : one.On(varying),
                one.Rows.Where(IsTimed).Select(row => new DataPoint(row.Seconds!.Value, row.Error!.Value))
            );
        }

        return figure;
    }
}
