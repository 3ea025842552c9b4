namespace Subdiffusion.Client.Tables;

/// <summary><paramref name="Marked"/> is set where the spatial error spoils the value.</summary>
internal sealed record Cell(string Text, bool Marked = false);

internal enum ColumnKind
{
    Error,
    Order,
    Seconds,
    Value,
}

/// <summary>One column, with its cells by size. <paramref name="Predicted"/> stands at its foot.</summary>
internal sealed record TableColumn(ColumnKind Kind, string Title, Dictionary<double, Cell> Cells, string Predicted = "")
{
    public Cell this[double size] => Cells.GetValueOrDefault(size, new(""));

    public static TableColumn Of(ColumnKind kind, string title, ReportSeries series, Func<ReportRow, Cell> cell) =>
        new(kind, title, series.Rows.DistinctBy(row => row.Size).ToDictionary(row => row.Size, cell));
}

/// <summary>The columns under one header: errors, each with its order, and perhaps the time taken.</summary>
internal sealed record ColumnGroup(string Header, TableColumn[] Columns, string Verdict = "");

/// <summary>
/// A table as papers lay them out: the refined axis down the side, headed by what varies and captioned by what does
/// not.
/// </summary>
internal sealed record Table(string? Label, string Caption, string Refined, ColumnGroup[] Groups)
{
    private Dictionary<double, string>? _sizeTexts;

    public double[] Sizes { get; init; } =
    [.. Groups.SelectMany(group => group.Columns[0].Cells.Keys).Distinct().Order()];

    /// <summary>The series behind the groups; none for a table of diagnostics.</summary>
    public ReportSeries[] Series { get; init; } = [];

    /// <summary>What is needed to read the table, such as the meaning of its marks.</summary>
    public string? Note { get; init; }

    /// <summary>A size as it is printed. Those of a table of diagnostics are whole numbers.</summary>
    public string SizeText(double size) =>
        (
            _sizeTexts ??= Series
                .SelectMany(one => one.Rows)
                .DistinctBy(row => row.Size)
                .ToDictionary(row => row.Size, row => row.SizeText)
        ).GetValueOrDefault(size) ?? $"{size}";

    public string Title => Label is null ? Caption : $"{Label}. {Caption}";

    public bool HasHeaders => Groups.Any(group => group.Header.Length > 0);

    public bool HasOrders => Columns.Any(column => column.Kind == ColumnKind.Order);

    public IEnumerable<TableColumn> Columns => Groups.SelectMany(group => group.Columns);

    /// <summary>
    /// The note, and then each piece of advice once, behind the headers of the series that it is for.
    /// </summary>
    public IEnumerable<string> Footnotes =>
        Series
            .Zip(Groups, (series, group) => (Series: series, group.Header))
            .Where(pair => pair.Series.Advice is not null)
            .GroupBy(pair => (pair.Series.VerdictAndCause, pair.Series.Advice), pair => pair.Header)
            .Select(same => $"{Whose([.. same])} ({same.Key.VerdictAndCause}): {same.Key.Advice}")
            .Prepend(Note)
            .OfType<string>();

    /// <summary>Every table of a report, label by label.</summary>
    public static IEnumerable<Table> Of(Report report) =>
        report
            .Series.GroupBy(series => (series.Label, series.Refined))
            .SelectMany(group => ErrorTables.Of(report, [.. group]).Concat(ConsistencyTables.Of(report, group)));

    private string Whose(string[] headers)
    {
        if (headers.Length < Groups.Length)
        {
            return string.Join("; ", headers);
        }

        return Groups.Length == 1 ? "This series" : "Each series";
    }
}
