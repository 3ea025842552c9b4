using System.Globalization;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;

namespace Subdiffusion.Client.Reports;

/// <summary>An axis that is fixed in a series, with its value.</summary>
internal sealed record Setting(string Axis, string Text, double? Number)
{
    public string Symbol => SymbolOf(Axis);

    public static string SymbolOf(string axis) =>
        axis switch
        {
            "alpha" => "α",
            "sigma" => "σ",
            "gamma" => "γ",
            _ => axis.StartsWith("param_", StringComparison.Ordinal) ? axis[6..] : axis,
        };

    public static string Join(IEnumerable<Setting> settings) =>
        string.Join(", ", settings.Where(setting => setting is not { Axis: "mesh", Text: "map" }));

    public override string ToString() =>
        Axis switch
        {
            "problem" => Text,
            "scheme" => Text == "l1" ? "L1" : "FracCN",
            "mesh" => $"{Text} mesh",
            "mesh_map" => $"mesh map {Text}",
            _ => $"{Symbol} = {Text}",
        };
}

/// <summary>A point as reports see it. <paramref name="Size"/> is its value of the refined axis, and <paramref name="Index"/> its row in the results.</summary>
internal sealed record ReportRow(
    int Index,
    int Size,
    string SolveId,
    string Status,
    string? Message,
    double? Error,
    double? Order,
    bool SpaceLimited
);

internal sealed record ReportSeries(int Number, string? Label, Setting[] Settings, string Refined, ReportRow[] Rows)
{
    public double? Observed { get; init; }

    public double? Predicted { get; init; }

    public double? SpatialError { get; init; }

    public int? AdvisedM { get; init; }

    public required string Verdict { get; init; }

    public bool IsTwoMesh { get; init; }

    public Setting? this[string axis] => Array.Find(Settings, setting => setting.Axis == axis);

    /// <summary>Its label and its settings: those on <paramref name="axes"/> if it has any there, and otherwise all.</summary>
    public string Describe(params string[] axes) =>
        (Label is null ? "" : Label + ": ")
        + Setting.Join(
            Array.FindAll(Settings, setting => axes.Contains(setting.Axis)) is { Length: > 0 } some ? some : Settings
        );
}

/// <summary>Results as reports need them, whether just computed or read back from a folder.</summary>
internal sealed class Report
{
    private static readonly string[] Axes =
    [
        "problem",
        "scheme",
        "mesh",
        "mesh_map",
        "alpha",
        "sigma",
        "gamma",
        "T0",
        "seed",
        "N",
        "M",
    ];

    public Report(ResultSet set)
    {
        Set = set;
        Frame rows = set.Results,
            series = set.Series;
        string?[] ids = rows.Get<string?>("solve_id"),
            status = rows.Get<string?>("status"),
            messages = rows.Get<string?>("message"),
            kinds = rows.Get<string?>("error_kind");
        double?[] errors = rows.Get<double?>("error"),
            orders = rows.Get<double?>("observed_order");
        bool?[] limited = rows.Get<bool?>("space_limited");
        int?[] owners = rows.Get<int?>("series");
        ILookup<int?, int> members = Enumerable.Range(0, rows.Count).ToLookup(i => owners[i]);
        KeyValuePair<string, Array>[] axes = [.. series.Columns.Where(column => IsAxis(column.Key))];
        var shared = new Dictionary<(string, object), Setting>();

        Series =
        [
            .. Enumerable
                .Range(0, series.Count)
                .Select(s =>
                {
                    string refined = series.Get<string?>("refine")[s] == "M" ? "M" : "N";
                    int?[] sizes = rows.Get<int?>(refined);
                    int number = series.Get<int?>("series")[s] ?? s;
                    ReportRow[] points =
                    [
                        .. members[number]
                            .Select(i => new ReportRow(
                                i,
                                sizes[i] ?? 0,
                                ids[i] ?? "",
                                status[i] ?? "",
                                messages[i],
                                errors[i],
                                orders[i],
                                limited[i] == true
                            )),
                    ];
                    Setting[] settings =
                    [
                        .. axes.Where(axis => axis.Key != refined)
                            .Select(axis => SettingOf(axis.Key, axis.Value.GetValue(s)))
                            .OfType<Setting>(),
                    ];
                    return new ReportSeries(
                        number,
                        series.Get<string?>("label")[s],
                        settings,
                        refined,
                        [.. points.OrderBy(point => point.Size)]
                    )
                    {
                        Observed = series.Get<double?>("observed_order")[s],
                        Predicted = series.Get<double?>("predicted_order")[s],
                        SpatialError = series.Get<double?>("spatial_error")[s],
                        AdvisedM = series.Get<int?>("advised_M")[s],
                        Verdict = series.Get<string?>("verdict")[s] ?? Verdict.Unknown,
                        IsTwoMesh = points.Length > 0 && kinds[points[0].Index] == "two-mesh",
                    };
                })
                .Where(one => one.Rows.Length > 0),
        ];

        Setting? SettingOf(string axis, object? value) =>
            value is null ? null
            : shared.TryGetValue((axis, value), out Setting? known) ? known
            : shared[(axis, value)] = new(
                axis,
                value is double number
                    ? number.ToString("G6", CultureInfo.InvariantCulture).Replace('E', 'e')
                    : $"{value}",
                value is string ? null : Convert.ToDouble(value, CultureInfo.InvariantCulture)
            );
    }

    public ResultSet Set { get; }

    public ReportSeries[] Series { get; }

    public string Name => Set.Metadata.GetValueOrDefault(ResultSet.NameKey, "sweep");

    /// <summary>Such as "H1 error".</summary>
    public string Quantity =>
        Set.Metadata.GetValueOrDefault(ResultSet.NormKey) switch
        {
            "energy" => "Energy-norm error",
            "l2" => "L2 error",
            "max" => "Max-norm error",
            _ => "H1 error",
        };

    public string Measure =>
        Set.Metadata.GetValueOrDefault(ResultSet.MeasureKey) == "final" ? " at the final time" : ", maximum over time";

    /// <summary>Such as "12 points: 11 ok, 1 failed".</summary>
    public string Tally =>
        $"{Count(Set.Results.Count, "point")}: "
        + Counts(Series.SelectMany(series => series.Rows).Select(row => row.Status));

    public string VerdictTally => $"{Series.Length} series: " + Counts(Series.Select(series => series.Verdict));

    /// <summary>The failures, and then the warnings: each message once, with the first point that has it.</summary>
    public IEnumerable<(bool Failed, string Where, string Message)> Remarks =>
        Series
            .SelectMany(series =>
                series
                    .Rows.Where(row => row is { Message: not null, Status: "ok" or "failed" })
                    .Select(row => (Series: series, Row: row))
            )
            .GroupBy(p => (Failed: p.Row.Status == "failed", p.Row.Message))
            .OrderByDescending(group => group.Key.Failed)
            .Select(group =>
                (
                    group.Key.Failed,
                    $"{group.First().Series.Describe()}, {group.First().Series.Refined} = {group.First().Row.Size}{(group.Count() > 1 ? $" and {Count(group.Count() - 1, "other point")}" : "")}",
                    group.Key.Message!
                )
            );

    public static bool IsAxis(string column) =>
        Axes.Contains(column) || column.StartsWith("param_", StringComparison.Ordinal);

    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    public static string Error(double? error) => error?.ToString("0.00e+00", CultureInfo.InvariantCulture) ?? "";

    public static string Order(double? order) => order?.ToString("0.00", CultureInfo.InvariantCulture) ?? "";

    /// <summary>The axes on which these series differ, in the order of the columns.</summary>
    public static string[] Varying(IReadOnlyCollection<ReportSeries> series) =>
        [
            .. series
                .SelectMany(one => one.Settings)
                .Select(setting => setting.Axis)
                .Distinct()
                .Where(axis => series.Any(one => one[axis] != series.First()[axis])),
        ];

    private static string Counts(IEnumerable<string> words) =>
        string.Join(
            ", ",
            words.CountBy(word => word).OrderByDescending(pair => pair.Value).Select(pair => $"{pair.Value} {pair.Key}")
        );
}
