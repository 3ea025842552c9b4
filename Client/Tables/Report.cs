using System.Globalization;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Client.Tables;

/// <summary>Something to tell of a point or a series, said once for all that share it.</summary>
/// <param name="Kind">`failed`, `warning`, or the series' verdict.</param>
/// <param name="Where">The first that has it, and how many others do.</param>
/// <param name="Message">What there is to tell.</param>
internal sealed record Remark(string Kind, string Where, string Message);

/// <summary>Results as reports need them, whether just computed or read back from a folder.</summary>
internal sealed class Report
{
    public Report(ResultSet set)
    {
        Set = set;
        Given = GivenTable.Of(set.Metadata);
        Series = SeriesReader.Read(set, ordersOnFinerRow: Meta(ResultSet.OrdersKey) == "finer");
        Norms = (Meta(ResultSet.NormsKey) ?? Meta(ResultSet.NormKey) ?? "h1").Split(',');
    }

    public ResultSet Set { get; }

    /// <summary>Null unless the errors come from a user's table.</summary>
    public GivenTable? Given { get; }

    public ReportSeries[] Series { get; }

    /// <summary>Those that tables show, as columns spell them. The first is that of `error`.</summary>
    public string[] Norms { get; }

    /// <summary>The names of the observed quantities.</summary>
    public string[] Observed =>
        field ??= [
            .. Set
                .Results.Columns.Select(column => column.Key)
                .Where(name => name.StartsWith(SimulationColumns.Value, StringComparison.Ordinal))
                .Select(name => name[SimulationColumns.Value.Length..]),
        ];

    /// <summary>False under `reference: none`.</summary>
    public bool HasErrors => Series is not [{ ErrorKind: "none" }, ..];

    public string Name => Meta(ResultSet.NameKey) ?? "sweep";

    public bool ShowsSeconds => Meta(ResultSet.SecondsKey) == "true";

    /// <summary>Such as "N = 4096", where errors are measured against one fine solve.</summary>
    public string? FineSolve => Meta(ResultSet.FineKey);

    /// <summary>What `error` is, such as "H1 error".</summary>
    public string Quantity => Given?.Quantities[0] ?? QuantityOf(Norms[..1]);

    /// <summary>What tables show, such as "Relative H1 and L2 errors".</summary>
    public string Quantities => Given is null ? QuantityOf(Norms) : Listed(Given.Quantities);

    public string Measure =>
        Given is not null ? ""
        : AtFinalTime ? " at the final time"
        : ", maximum over time";

    /// <summary>Such as "12 points: 11 ok, 1 failed".</summary>
    public string Tally =>
        $"{Count(Set.Results.Count, "point")}: "
        + Counts(Series.SelectMany(series => series.Rows).Select(row => row.Status));

    public string VerdictTally => $"{Series.Length} series: " + Counts(Series.Select(series => series.Verdict));

    /// <summary>The series, with those that fail the check first.</summary>
    public IEnumerable<ReportSeries> WorstFirst => Series.OrderByDescending(one => Verdict.FailsCheck(one.Verdict));

    /// <summary>The points' failures, and then their warnings.</summary>
    public IEnumerable<Remark> Remarks =>
        from series in Series
        from row in series.Rows
        where row is { Message: not null, Status: "ok" or "failed" }
        group (series, row) by (Failed: row.Status == "failed", row.Message) into same
        orderby same.Key.Failed descending
        let first = same.First()
        select new Remark(
            same.Key.Failed ? "failed" : "warning",
            $"{first.series.Describe()}, {first.series.Refined} = {first.row.SizeText}"
                + (same.Count() > 1 ? $" and {Count(same.Count() - 1, "other point")}" : ""),
            same.Key.Message!
        );

    /// <summary>What was doubted when the sweep file was read.</summary>
    public IEnumerable<Remark> FileWarnings =>
        (Meta(ResultSet.WarningsKey) ?? "")
            .Split('\n', StringSplitOptions.RemoveEmptyEntries)
            .Select(warning => new Remark("warning", Given is null ? "the sweep file" : "the table", warning));

    /// <summary>The series' advice, that of those which fail the check first.</summary>
    public IEnumerable<Remark> Advice
    {
        get
        {
            string[] varying = Varying(Series);
            return from series in WorstFirst
                where series.Advice is not null
                group series by (series.VerdictAndCause, series.Advice) into same
                select new Remark(
                    same.Key.VerdictAndCause,
                    same.First().Describe(varying) + (same.Count() > 1 ? $" and {same.Count() - 1} other series" : ""),
                    same.Key.Advice!
                );
        }
    }

    private bool AtFinalTime => Meta(ResultSet.MeasureKey) == "final";

    private bool IsRelative => Meta(ResultSet.RelativeKey) == "true";

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Error(double? error) => error?.ToString("0.00e+00", CultureInfo.InvariantCulture) ?? "";

    public static string Order(double? order) => order?.ToString("0.00", CultureInfo.InvariantCulture) ?? "";

    /// <summary>To three digits, but no finer than a microsecond.</summary>
    public static string Seconds(double? seconds)
    {
        int decimals = (int)Math.Clamp(2 - Math.Floor(Math.Log10(seconds > 0 ? seconds.Value : 1)), 0, 6);
        return seconds?.ToString($"F{decimals}", CultureInfo.InvariantCulture) ?? "";
    }

    /// <summary>A norm as the head of a column.</summary>
    public string Head(string norm) => Given?.Heads[Array.IndexOf(Norms, norm)] ?? Title(norm);

    /// <summary>The axes on which these series differ, in the order of the columns.</summary>
    public static string[] Varying(IReadOnlyList<ReportSeries> series) =>
        [
            .. series
                .SelectMany(one => one.Settings)
                .Select(setting => setting.Axis)
                .Distinct()
                .Where(axis => series.Any(one => one[axis] != series[0][axis])),
        ];

    /// <summary>The column of the results that holds a norm as tables show it.</summary>
    public string ErrorColumn(string norm) =>
        (IsRelative, AtFinalTime) switch
        {
            (true, _) => $"relative_{norm}",
            (false, true) => $"final_{norm}",
            (false, false) => $"error_{norm}",
        };

    /// <summary>The order from a column of the results that is printed beside a row.</summary>
    public double? OrderBeside(ReportRow row, string column) =>
        row.OrdersFrom is { } source ? Set.Results.Cell<double?>(column, source) : null;

    private static string Counts(IEnumerable<string> words) =>
        string.Join(
            ", ",
            words.CountBy(word => word).OrderByDescending(pair => pair.Value).Select(pair => $"{pair.Value} {pair.Key}")
        );

    private static string Title(string norm) => norm is "h1" or "l2" ? norm.ToUpperInvariant() : norm;

    private static string Listed(string[] names) =>
        names is [var only] ? only : $"{string.Join(", ", names[..^1])} and {names[^1]}";

    private string? Meta(string key) => Set.Metadata.GetValueOrDefault(key);

    private string QuantityOf(string[] norms)
    {
        string[] names = [.. norms.Select(norm => norm is "max" or "energy" ? $"{norm}-norm" : Title(norm))];
        string errors = Listed(names) + (names.Length == 1 ? " error" : " errors");
        return IsRelative ? $"Relative {errors}" : char.ToUpperInvariant(errors[0]) + errors[1..];
    }
}
