using System.Globalization;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Tables;

/// <summary>
/// Joins the frames of results and series. A column that an older release did not write counts as null.
/// </summary>
internal sealed class SeriesReader
{
    private readonly Frame _rows;
    private readonly Frame _series;
    private readonly bool _ordersOnFinerRow;
    private readonly ILookup<int?, int> _members;
    private readonly KeyValuePair<string, Array>[] _axes;
    private readonly Dictionary<(string Column, object Value), Setting> _settings = [];

    private SeriesReader(ResultSet set, bool ordersOnFinerRow)
    {
        _rows = set.Results;
        _series = set.Series;
        _ordersOnFinerRow = ordersOnFinerRow;
        _members = Enumerable.Range(0, _rows.Count).ToLookup(row => _rows.Cell<int?>("series", row));
        _axes = [.. _series.Columns.Where(column => IsCaptioned(column.Key))];
    }

    public static ReportSeries[] Read(ResultSet set, bool ordersOnFinerRow) =>
        [
            .. Enumerable
                .Range(0, set.Series.Count)
                .Select(new SeriesReader(set, ordersOnFinerRow).Series)
                .OfType<ReportSeries>(),
        ];

    private bool IsCaptioned(string column) =>
        Axes.OfColumn(column) switch
        {
            WordAxis axis => !_series.Get<string?>(column).All(axis.GoesUnsaid),
            null => column == AxisColumns.MeshMap,
            _ => true,
        };

    /// <summary>Null for one without rows.</summary>
    private ReportSeries? Series(int index)
    {
        T? Cell<T>(string column) => _series.Cell<T>(column, index);
        string refined = Cell<string>("refine") ?? Axes.N.Column;
        ReportRow[] rows = Rows(Cell<int?>("series") ?? index, refined);
        if (rows is [])
        {
            return null;
        }

        IEnumerable<Setting?> settings = _axes
            .Where(axis => axis.Key != refined)
            .Select(axis => SettingOf(axis.Key, axis.Value.GetValue(index)));
        return new(Cell<string>("label"), [.. settings.OfType<Setting>()], refined, rows)
        {
            Observed = Cell<double?>("observed_order"),
            Predicted = Cell<double?>("predicted_order"),
            SpatialError = Cell<double?>("spatial_error"),
            AdvisedM = Cell<int?>("advised_M"),
            Verdict = Cell<string>("verdict") ?? Verdict.Unknown,
            Cause = Cell<string>("cause"),
            Advice = Cell<string>("advice"),
            ErrorKind = _rows.Cell<string>("error_kind", rows[0].Index),
        };
    }

    private ReportRow[] Rows(int series, string refined)
    {
        var rows = new List<ReportRow>();
        int? lastSolved = null;
        foreach (int index in _members[series].OrderBy(Size))
        {
            T? Cell<T>(string column) => _rows.Cell<T>(column, index);
            double? error = Cell<double?>("error");

            // The results hold an order on the coarser of two solved rows.
            int? coarser = error is null ? null : lastSolved;
            rows.Add(
                new(index, Size(index))
                {
                    SizeText = Cell<string>(GivenTable.SizeColumn)
                        ?? Tolerance(index)?.ToString("0.###e0", CultureInfo.InvariantCulture)
                        ?? $"{Size(index)}",
                    ChosenSteps = Cell<double?>(Axes.Tolerance.Column) is null ? null : Cell<int?>(Axes.N.Column),
                    SolveId = Cell<string>("solve_id") ?? "",
                    Status = Cell<string>("status") ?? "",
                    Message = Cell<string>("message"),
                    Error = error,
                    Seconds = error is null ? null : Cell<double?>("seconds"),
                    SpaceLimited = Cell<bool?>("space_limited") == true,
                    OrdersFrom = _ordersOnFinerRow ? coarser : index,
                }
            );
            lastSolved = error is null ? lastSolved : index;
        }

        return [.. rows];

        double? Tolerance(int row) => refined == Axes.Tolerance.Column ? _rows.Cell<double?>(refined, row) : null;

        double Size(int row) =>
            _rows.Cell<double?>(GivenTable.FinenessColumn, row)
            ?? 1 / Tolerance(row)
            ?? _rows.Cell<int?>(refined, row)
            ?? 0;
    }

    // Thousands of series share a few settings.
    private Setting? SettingOf(string column, object? value)
    {
        if (value is null)
        {
            return null;
        }

        if (!_settings.TryGetValue((column, value), out Setting? setting))
        {
            setting = Setting.Of(column, value);
            _settings[(column, value)] = setting;
        }

        return setting;
    }
}
