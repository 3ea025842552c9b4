using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.UserTables;

/// <summary>A row's errors at its size.</summary>
/// <param name="Row">Its cells.</param>
/// <param name="Index">Its place in the columns.</param>
/// <param name="Size">As the table gives it.</param>
/// <param name="Fineness">N, or 1/τ: a size that grows with refinement.</param>
/// <param name="Errors">The first is judged. It is null where the computation failed.</param>
internal sealed record TablePoint(TableRow Row, int Index, double Size, double Fineness, double?[] Errors);

/// <summary>The rows that differ only in size, the coarsest first.</summary>
internal sealed record TableSeries(string? Label, TablePoint[] Points);

/// <summary>A user's table as series of errors.</summary>
internal sealed class ErrorTable
{
    private readonly char _thousands;
    private readonly bool _isStep;

    public ErrorTable(TableRows table, Request request, List<string> warnings)
    {
        Errors =
        [
            .. table
                .Headings.Where(one => one.Role == Role.Error)
                .OrderByDescending(one => one.IsCalled(request.Error)),
        ];
        if (request.Error is { } name && !Errors[0].IsCalled(name))
        {
            throw table.HeaderLine.Fault(
                $"--error names no column: {Spelling.Suggest(name, table.Headings.Select(one => one.Name))}"
            );
        }

        string judged = Errors[0].Name;
        TableRow[] rows = [.. table.Rows.Where(row => !Numerals.IsBlank(row[judged]))];
        warnings.AddRange(
            table
                .Rows.Except(rows)
                .Select(row => $"{row.Line.Place}: {Faults.Quote(judged)} has no value, so this point is left out")
        );
        if (rows is [])
        {
            throw table.HeaderLine.Fault($"{Faults.Quote(judged)} has no values; --error names another column");
        }

        _thousands = Numerals.ThousandsMark([.. rows.Select(row => row[judged])]);
        Column[] columns = [.. table.Headings.Except(Errors).Select(heading => new Column(heading, rows, _thousands))];
        var chosen = new SeriesColumns(columns, request, table.HeaderLine, warnings);
        Size = chosen.Size;
        _isStep = Size.IsStep;
        Settings = [.. chosen.Settings.Where(column => column.Values.Any(value => value is not null))];
        if (Settings.FirstOrDefault(column => rows[0][column.Name].Length == 0) is { } empty)
        {
            throw rows[0]
                .Line.Fault(
                    $"{Faults.Quote(empty.Name)} is empty, and has no value above it to repeat; write its value or `-`"
                );
        }

        Series = SeriesOf([.. rows.Select(Point)]);
    }

    /// <summary>The judged one first.</summary>
    public Heading[] Errors { get; }

    public Column Size { get; }

    public Column[] Settings { get; }

    public TableSeries[] Series { get; }

    private TablePoint Point(TableRow row, int index)
    {
        if (Size.Numbers[index] is not { } size || size is < 1e-100 or > 1e100 || !(_isStep || Numerals.IsCount(size)))
        {
            string wanted = _isStep ? "a positive number such as 0.01 or 1/32" : "a whole number from 1 up";
            string date =
                Size.Numbers[index] is null && _isStep ? ". A spreadsheet may have made a date of a fraction" : "";
            throw row.Line.Fault($"{Faults.Quote(Size.Name)} is {Quoted(row[Size.Name])}, and must be {wanted}{date}");
        }

        return new(row, index, size, _isStep ? 1 / size : size, [.. Errors.Select(heading => Error(row, heading))]);
    }

    private static string Quoted(string cell) => cell.Length == 0 ? "empty" : Faults.Quote(cell);

    private double? Error(TableRow row, Heading heading)
    {
        string cell = row[heading.Name];
        return Column.Number(row, heading, _thousands) switch
        {
            < 0 => throw Fault("which is negative; give the size of the error, without its sign and not its logarithm"),
            null when !Numerals.IsBlank(cell) && !Numerals.IsFailure(cell) => throw Fault("which is not a number"),
            var error => error + 0.0,
        };

        UsageException Fault(string why) =>
            row.Line.Fault($"{Faults.Quote(heading.Name)} is {Faults.Quote(cell)}, {why}");
    }

    /// <summary>Blocks are one table, unless only their titles tell their rows apart.</summary>
    private TableSeries[] SeriesOf(TablePoint[] points)
    {
        TableSeries[] series = Grouped(points, _ => null);
        series = Clash(series) is null ? series : Grouped(points, point => point.Row.Title);
        if (Clash(series) is var (first, second))
        {
            throw second.Row.Line.Fault(
                $"{Size.Name} = {second.Row[Size.Name]} has another error at {first.Row.Line.Place}; "
                    + "remove one, or add a column that tells their series apart"
            );
        }

        return [.. series.Select(one => one with { Points = [.. one.Points.DistinctBy(point => point.Fineness)] })];
    }

    // Numbers are sorted, so that the order of the rows does not matter. Words stay in the user's order.
    private TableSeries[] Grouped(TablePoint[] points, Func<TablePoint, string?> label)
    {
        Dictionary<string, int> firstRows = points
            .GroupBy(Words)
            .ToDictionary(same => same.Key, same => same.First().Index);
        IOrderedEnumerable<TablePoint> sorted = points.OrderBy(point => firstRows[Words(point)]);
        foreach (Column column in Settings.Where(column => column.IsNumeric))
        {
            sorted = sorted.ThenBy(point => column.Numbers[point.Index]);
        }

        return
        [
            .. sorted
                .GroupBy(point => (Label: label(point), SeriesColumns.Key(Settings, point.Index)))
                .Select(same => new TableSeries(same.Key.Label, [.. same.OrderBy(point => point.Fineness)])),
        ];

        string Words(TablePoint point) =>
            label(point) + SeriesColumns.Key(Settings.Where(column => !column.IsNumeric), point.Index);
    }

    /// <summary>Two rows of one series and size that do not merely repeat each other.</summary>
    private static (TablePoint, TablePoint)? Clash(TableSeries[] series) =>
        series
            .SelectMany(one => one.Points.Zip(one.Points.Skip(1)))
            .Where(pair =>
                pair.First.Fineness == pair.Second.Fineness && !pair.First.Errors.SequenceEqual(pair.Second.Errors)
            )
            .Cast<(TablePoint, TablePoint)?>()
            .FirstOrDefault();
}
