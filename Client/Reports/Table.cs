using Subdiffusion.Client.Judging;

namespace Subdiffusion.Client.Reports;

/// <summary><paramref name="Marked"/> is set where the spatial error spoils the value.</summary>
internal readonly record struct Cell(string Error, string Order, bool Marked);

/// <summary>An error column and its order column.</summary>
internal sealed record TableColumn(string Header, Dictionary<int, Cell> Cells, double? Predicted, string Verdict)
{
    public Cell this[int size] => Cells.GetValueOrDefault(size, new("", "", false));
}

/// <summary>A table as the paper lays them out: the refined axis down the side, headed by what varies and captioned by what does not.</summary>
internal sealed record Table(
    string? Label,
    string Caption,
    string Refined,
    int[] Sizes,
    TableColumn[] Columns,
    string? Note
)
{
    public const string Sharp = "Σ P|Υ|",
        Classical = "(Σ P|Υ|²)^½";

    /// <summary>As many series as fit a page or a terminal side by side.</summary>
    private const int MostSeries = 4;

    /// <summary>The series behind the columns; none for a table of diagnostics.</summary>
    public ReportSeries[] Series { get; init; } = [];

    public string Title => Label is null ? Caption : $"{Label}. {Caption}";

    public bool HasHeaders => Array.Exists(Columns, column => column.Header.Length > 0);

    public static IEnumerable<Table> Of(Report report) =>
        report
            .Series.GroupBy(series => (series.Label, series.Refined))
            .SelectMany(group =>
                Split([.. group])
                    .Select(part => Errors(report, part))
                    .Concat(
                        report.Set.Results.Has("consistency")
                            ? group.SelectMany(series => Consistency(report, series))
                            : []
                    )
            );

    /// <summary>Too many series part by the first axis on which they differ, so that each table compares along the last; and evenly if that is the only one.</summary>
    private static IEnumerable<ReportSeries[]> Split(ReportSeries[] series)
    {
        if (series.Length <= MostSeries)
        {
            return [series];
        }

        foreach (string axis in Report.Varying(series).SkipLast(1))
        {
            ReportSeries[][] parts = [.. series.GroupBy(one => one[axis]).Select(group => group.ToArray())];
            if (parts.Length < series.Length)
            {
                return parts.SelectMany(Split);
            }
        }

        return series.Chunk((int)Math.Ceiling(series.Length / Math.Ceiling((double)series.Length / MostSeries)));
    }

    private static Table Errors(Report report, ReportSeries[] series)
    {
        string[] varying = Report.Varying(series);
        string kind =
            series.Count(one => one.IsTwoMesh) is var estimates && estimates == 0 ? ""
            : estimates == series.Length ? " (two-mesh estimate)"
            : " (two-mesh estimate where no exact solution is given)";
        TableColumn[] columns = Array.ConvertAll(series, one => new TableColumn(
            Setting.Join(one.Settings.Where(setting => varying.Contains(setting.Axis))),
            Cells(one, row =>
                new(
                    row.Status == "ok" ? Report.Error(row.Error) : row.Status,
                    Report.Order(row.Order),
                    row.SpaceLimited
                )
            ),
            one.Predicted,
            one.Verdict
        ));
        string caption =
            $"{report.Quantity}{report.Measure}{kind}: {Setting.Join(series[0].Settings.Where(setting => !varying.Contains(setting.Axis)))}";
        return new(
            series[0].Label,
            caption,
            series[0].Refined,
            [.. columns.SelectMany(column => column.Cells.Keys).Distinct().Order()],
            columns,
            Advice(series)
        )
        {
            Series = series,
        };
    }

    /// <summary>What to change where a table cannot be trusted, or may judge too early.</summary>
    private static string? Advice(ReportSeries[] series)
    {
        ReportSeries[] limited = Array.FindAll(series, one =>
            one.Verdict == Verdict.SpaceLimited || Array.Exists(one.Rows, row => row.SpaceLimited)
        );
        ReportSeries[] failing = Array.FindAll(series, one => Verdict.FailsCheck(one.Verdict));
        string spatial = $"The spatial error, up to {Report.Error(limited.Max(one => one.SpatialError))},";
        string mend = Array.TrueForAll(limited, one => one.AdvisedM is not null)
            ? $"; M = {limited.Max(one => one.AdvisedM)} would do."
            : ", and no M within the limits would do.";
        string?[] advice =
        [
            limited.Length == 0 ? null
            : Array.Exists(limited, one => Array.Exists(one.Rows, row => row.SpaceLimited))
                ? $"* {spatial} is over a tenth of this error{mend}"
            : $"{spatial} may explain the last order{mend}",
            failing.Length > 0 && series[0].Refined == "M"
                ? "The error in time does not fall with M; if it is what remains, raise N."
                : null,
            Array.Exists(failing, one => one.Rows.Length == 2)
                ? "Two points cannot show that an order is still rising; add a third."
                : null,
        ];
        return advice.Any(line => line is not null) ? string.Join(' ', advice.OfType<string>()) : null;
    }

    private static IEnumerable<Table> Consistency(Report report, ReportSeries series)
    {
        TableColumn[] columns = [Column(Sharp, "consistency"), Column(Classical, "consistency_classical")];
        bool holds = series.Rows.All(row => report.Set.Results.Get<bool?>("a1_holds")[row.Index] != false);
        string note =
            $"A1 {(holds ? "holds" : "fails")}; A2 needs π_A = {Report.Order(series.Rows.Max(row => Value("pi_a", row)))}; A3 needs ρ = {Report.Order(series.Rows.Max(row => Value("rho", row)) ?? 0)}.";
        return Array.Exists(series.Rows, row => row.Status == "ok")
            ?
            [
                new(
                    series.Label,
                    $"Global consistency errors: {Setting.Join(series.Settings)}",
                    series.Refined,
                    [.. columns[0].Cells.Keys],
                    columns,
                    note
                ),
            ]
            : [];

        double? Value(string column, ReportRow row) => report.Set.Results.Get<double?>(column)[row.Index];

        TableColumn Column(string header, string name) =>
            new(
                header,
                Cells(series, row =>
                    new(Report.Error(Value(name, row)), Report.Order(Value($"order_{name}", row)), false)
                ),
                Value($"predicted_{name}", series.Rows[^1]),
                ""
            );
    }

    private static Dictionary<int, Cell> Cells(ReportSeries series, Func<ReportRow, Cell> cell) =>
        series.Rows.DistinctBy(row => row.Size).ToDictionary(row => row.Size, cell);
}
