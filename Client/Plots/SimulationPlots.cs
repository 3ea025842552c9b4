using OxyPlot;
using OxyPlot.Axes;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Plots;

/// <summary>Observed quantities and chosen steps against t, with a curve for each point; and the snapshots.</summary>
internal static class SimulationPlots
{
    private const int MostCurves = 48,
        MostSnapshotSeries = 4,
        MostSnapshotsEach = 8;

    // The pixels of all heat maps together, which keeps the page small.
    private const int MostPixels = 400_000;

    public static IEnumerable<Figure> Observations(Report report)
    {
        if (report.Set.Observations is not { } kept)
        {
            return [];
        }

        (string?[] ids, string?[] names) = (kept.Get<string?>("solve_id"), kept.Get<string?>("name"));
        (double?[] t, double?[] tau, double?[] value) = (
            kept.Get<double?>("t"),
            kept.Get<double?>("tau"),
            kept.Get<double?>("value")
        );
        ILookup<(string?, string?), int> rowsOf = Enumerable.Range(0, kept.Count).ToLookup(i => (ids[i], names[i]));
        string? first = report.Observed.FirstOrDefault();
        Solve[] solves = Solves(report, row => rowsOf.Contains((row.SolveId, first)));
        int most = Math.Max(
            Figure.MostCurves,
            MostCurves / (1 + report.Observed.Length) / Figure.MostCurves * Figure.MostCurves
        );
        string part = solves.Length > most ? $"; of the first {most} of {solves.Length} solves" : "";

        IEnumerable<Figure> quantities =
            from name in report.Observed
            from some in solves.Take(most).Chunk(Figure.MostCurves)
            select Draw(
                "observed",
                $"{name} against t: {Trends(report, name, some)}{part}",
                some,
                solve => Curve(solve, name, value),
                values => Level(name, values)
            );
        IEnumerable<Figure> steps = solves
            .Where(solve => solve.Series.IsAdaptive)
            .Take(most)
            .Chunk(Figure.MostCurves)
            .Select(some =>
                Draw(
                    "steps",
                    $"The chosen steps against t{part}",
                    some,
                    solve => Curve(solve, first, tau),
                    values => Scales.Logarithmic("τ", values)
                )
            );
        return quantities.Concat(steps);

        DataPoint[] Curve(Solve solve, string? name, double?[] column) =>
            [
                .. rowsOf[(solve.Row.SolveId, name)]
                    .Where(i => column[i] is not null)
                    .Select(i => new DataPoint(t[i] ?? 0, column[i]!.Value)),
            ];
    }

    /// <summary>Of each series' finest solve: curves on an interval, and heat maps in the plane.</summary>
    public static IEnumerable<Figure> Snapshots(Report report)
    {
        if (report.Set.Snapshots is not { } kept)
        {
            return [];
        }

        string?[] ids = kept.Get<string?>("solve_id");
        ILookup<string?, int> rowsOf = Enumerable.Range(0, kept.Count).ToLookup(i => ids[i]);
        Solve[] finest =
        [
            .. Solves(report, row => rowsOf.Contains(row.SolveId))
                .GroupBy(solve => solve.Series)
                .Select(series => series.Last())
                .Take(MostSnapshotSeries),
        ];
        return finest.SelectMany(solve => Fields(solve, kept, rowsOf[solve.Row.SolveId], MostPixels / finest.Length));
    }

    private static Solve[] Solves(Report report, Func<ReportRow, bool> isKept) =>
        [
            .. report
                .Series.SelectMany(series => series.Rows.Where(isKept), (series, row) => new Solve(series, row))
                .DistinctBy(solve => solve.Row.SolveId),
        ];

    private static string Trends(Report report, string name, Solve[] solves)
    {
        IGrouping<string, Solve>[] trends =
        [
            .. solves.GroupBy(solve =>
                report.Set.Results.Cell<string>(SimulationColumns.Trend + name, solve.Row.Index) switch
                {
                    "falls" => "it only falls",
                    "rises" => "it only rises",
                    "conserved" => "it is conserved",
                    _ => "it both rises and falls",
                }
            ),
        ];
        return trends is [var only]
            ? only.Key
            : string.Join(
                "; ",
                trends.Select(same =>
                    $"{same.Key} for {string.Join(" and ", same.Select(solve => Title(solve, solves)))}"
                )
            );
    }

    /// <summary>What tells a solve from the others.</summary>
    private static string Title(Solve solve, Solve[] among)
    {
        ReportSeries[] series = [.. among.Select(one => one.Series).Distinct()];
        bool sizesDiffer = series.Length == 1 || among.Any(one => one.Size != solve.Size);
        string?[] parts =
        [
            series.Any(one => one.Label != solve.Series.Label) ? solve.Series.Label : null,
            solve.Series.On(Report.Varying(series)),
            sizesDiffer ? solve.Size : null,
        ];
        return string.Join(", ", parts.Where(text => !string.IsNullOrEmpty(text)));
    }

    private static Figure Draw(
        string kind,
        string caption,
        Solve[] solves,
        Func<Solve, DataPoint[]> curveOf,
        Func<double[], Axis> scale
    )
    {
        DataPoint[][] curves = Array.ConvertAll(solves, solve => curveOf(solve));
        string common = solves[0].Series.Common(Report.Varying([.. solves.Select(solve => solve.Series)]));
        var figure = new Figure(
            kind,
            caption + common,
            Scales.Linear("t"),
            scale([.. curves.SelectMany(curve => curve, (_, point) => point.Y)])
        );
        foreach ((int style, Solve solve) in solves.Index())
        {
            figure.Record(style, Title(solve, solves), curves[style]);
        }

        return figure;
    }

    /// <summary>A quantity that is constant to rounding is drawn level.</summary>
    private static Axis Level(string name, double[] values)
    {
        Axis axis = Scales.Linear(name);
        axis.MinimumRange = Math.Max(1e-4 * values.Max(Math.Abs), 1e-300);
        return axis;
    }

    private static IEnumerable<Figure> Fields(Solve solve, Frame kept, IEnumerable<int> nodes, int pixels)
    {
        (double?[] t, double?[] x, double?[] y, double?[] u) = (
            kept.Get<double?>("t"),
            kept.Get<double?>("x"),
            kept.Get<double?>("y"),
            kept.Get<double?>("u")
        );
        bool isPlane = y[nodes.First()] is not null;
        IGrouping<double?, int>[] times = Figure.Thin(
            [.. nodes.GroupBy(node => t[node])],
            isPlane ? MostSnapshotsEach : Figure.MostCurves
        );
        string caption = $"{solve.Series.Describe()}, {solve.Size}";
        if (isPlane)
        {
            bool areCorners = kept.Cell<int?>("triangle", nodes.First()) is not null;
            Surface[] fields =
            [
                .. times.Select(time => new Surface(
                    Time(time.Key),
                    time.Select(i => (x[i] ?? 0, y[i] ?? 0, u[i] ?? 0)),
                    areCorners
                )),
            ];

            // Triangles are painted with twice as many.
            int side = (int)Math.Min(Math.Sqrt((double)pixels / fields.Length), Math.Max(129, fields[0].X.Length));
            return SolutionPlots.Of(caption, fields, "snapshot", areCorners ? side / 2 : side);
        }

        var figure = new Figure("snapshot", caption, Scales.Linear("x"), Scales.Linear("u"));
        foreach ((int style, IGrouping<double?, int> time) in times.Index())
        {
            figure.Record(style, Time(time.Key), [.. time.Select(i => new DataPoint(x[i] ?? 0, u[i] ?? 0))]);
        }

        return [figure];

        static string Time(double? time) => FormattableString.Invariant($"t = {time:G6}");
    }

    private sealed record Solve(ReportSeries Series, ReportRow Row)
    {
        public string Size => $"{Series.Refined} = {Row.SizeText}";
    }
}
