namespace Subdiffusion.Client.Tables;

/// <summary>The tables of a sweep with `diagnostics`, one for each series.</summary>
internal static class ConsistencyTables
{
    public const string Sharp = "Σ P|Υ|",
        Classical = "(Σ P|Υ|²)^½";

    public static IEnumerable<Table> Of(Report report, IEnumerable<ReportSeries> series) =>
        series
            .Where(one => report.Set.Results.Has("consistency") && one.Rows.Any(row => row.Status == "ok"))
            .Select(one => Build(report, one));

    private static Table Build(Report report, ReportSeries series)
    {
        bool holds = series.Rows.All(row => report.Set.Results.Cell<bool?>("a1_holds", row.Index) != false);
        string piA = Report.Order(series.Rows.Max(row => Value("pi_a", row)));
        string rho = Report.Order(series.Rows.Max(row => Value("rho", row)) ?? 0);
        return new(
            series.Label,
            $"Global consistency errors: {Setting.Join(series.Settings)}",
            series.Refined,
            [Group(Sharp, "consistency"), Group(Classical, "consistency_classical")]
        )
        {
            Note = $"A1 {(holds ? "holds" : "fails")}; A2 needs π_A = {piA}; A3 needs ρ = {rho}.",
        };

        double? Value(string column, ReportRow row) => report.Set.Results.Cell<double?>(column, row.Index);

        ColumnGroup Group(string header, string column)
        {
            var errors = TableColumn.Of(ColumnKind.Error, "error", series, row =>
                new(Report.Error(Value(column, row)))
            );
            var orders = TableColumn.Of(ColumnKind.Order, "order", series, row =>
                new(Report.Order(report.OrderBeside(row, $"order_{column}")))
            );
            string predicted = Report.Order(Value($"predicted_{column}", series.Rows[^1]));
            return new(header, [errors, orders with { Predicted = predicted }]);
        }
    }
}
