using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.UserTables;

/// <summary>Finds the column along which a table is refined, and those that tell its series apart.</summary>
internal sealed class SeriesColumns
{
    /// <summary>Sizes are often printed to two or three digits.</summary>
    private const double InProportion = 0.02;

    private readonly int[] _rows;

    public SeriesColumns(Column[] columns, Request request, Line header, List<string> warnings)
    {
        _rows = [.. Enumerable.Range(0, columns.Select(column => column.Values.Length).FirstOrDefault())];
        Column[] sizes = [.. columns.Where(column => column.Heading.Role == Role.Size)];
        Column[] sure =
        [
            .. columns
                .Where(column =>
                    column.Name is "alpha" or "sigma" or "gamma" or "scheme" or "mesh" || request.OrderUses(column.Name)
                )
                .Except(sizes),
        ];
        Size = request.Refine is { } name
            ? sizes.FirstOrDefault(column =>
                column.Heading.IsCalled(name) || Heading.Of(name, request).Name == column.Name
            )
                ?? throw header.Fault(
                    $"--refine names no column: {Spelling.Suggest(name, columns.Select(column => column.Name))}"
                )
            : Refined(sizes, sure, header);

        // An index, or an M that is paired with N, would make each row a series.
        Column[] words =
        [
            .. columns.Except(sizes).Where(column => sure.Contains(column) || !FollowsSize(column, sure)),
        ];
        Settings =
        [
            .. columns.Where(column =>
                words.Contains(column) || (sizes.Contains(column) && column != Size && !FollowsSize(column, words))
            ),
        ];
        foreach (Column column in columns.Except([Size, .. Settings]).Where(column => !IsIndex(column)))
        {
            warnings.Add(
                $"{header.Place}: {Faults.Quote(column.Name)} changes along with {Faults.Quote(Size.Name)}, "
                    + "so it does not tell series apart"
            );
        }
    }

    public Column Size { get; }

    public Column[] Settings { get; }

    /// <summary>Equal for the rows that agree in these columns.</summary>
    public static string Key(IEnumerable<Column> columns, int row) =>
        string.Join('\0', columns.Select(column => column.Values[row]));

    private static bool IsIndex(Column column) =>
        column.IsNumeric && column.Numbers.Zip(column.Numbers.Skip(1)).All(pair => pair.Second - pair.First == 1);

    private Column Refined(Column[] sizes, Column[] settings, Line header)
    {
        int[][] groups = Groups(settings);
        Column[] varying = [.. sizes.Where(size => groups.Any(rows => Varies(size, rows)))];
        if (
            varying.Skip(1).FirstOrDefault(other => !groups.All(rows => AreInProportion(varying[0], other, rows))) is
            { } rival
        )
        {
            throw header.Fault(
                $"both {Faults.Quote(varying[0].Name)} and {Faults.Quote(rival.Name)} vary, and not in proportion; "
                    + $"choose the one that orders are taken against, as in `--refine {varying[0].Name}`"
            );
        }

        return varying.FirstOrDefault(sizes[0]);
    }

    /// <summary>If so, both give the same orders.</summary>
    private static bool AreInProportion(Column one, Column other, int[] rows)
    {
        int power = one.IsStep == other.IsStep ? 1 : -1;
        double[] ratios =
        [
            .. rows.Select(row => one.Numbers[row] / Math.Pow(other.Numbers[row] ?? double.NaN, power) ?? double.NaN),
        ];
        return ratios.All(ratio => Math.Abs(ratio / ratios[0] - 1) < InProportion);
    }

    private static bool Varies(Column column, IEnumerable<int> rows) =>
        rows.DistinctBy(row => column.Values[row]).Count() > 1;

    /// <summary>
    /// Whether, with these settings fixed, the size varies, but never while the column stays the same.
    /// </summary>
    private bool FollowsSize(Column column, Column[] settings) =>
        Groups(settings).Any(rows => Varies(Size, rows))
        && !Groups([.. settings, column]).Any(rows => Varies(Size, rows));

    private int[][] Groups(Column[] columns) =>
        [.. _rows.GroupBy(row => Key(columns, row)).Select(rows => rows.ToArray())];
}
