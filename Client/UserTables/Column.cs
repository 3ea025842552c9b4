using Subdiffusion.Client.SweepFiles;

namespace Subdiffusion.Client.UserTables;

/// <summary>A column of sizes or settings, as numbers if all its cells are, and otherwise as words.</summary>
internal sealed class Column
{
    public Column(Heading heading, IReadOnlyList<TableRow> rows, char thousands)
    {
        Heading = heading;
        Numbers = [.. rows.Select(row => Number(row, heading, thousands))];
        bool[] blank = [.. rows.Select(row => Numerals.IsBlank(row[Name]))];
        IsNumeric = Numbers.Zip(blank).All(cell => cell.First is not null || cell.Second);
        IsCounts = IsNumeric && Numbers.All(number => number is null || Numerals.IsCount(number.Value));
        Values =
        [
            .. rows.Select(
                (row, i) =>
                    blank[i] && (IsNumeric || row[Name] == "") ? null
                    : IsNumeric ? Numbers[i]
                    : (object)row[Name]
            ),
        ];
    }

    public Heading Heading { get; }

    public string Name => Heading.Name;

    public bool IsNumeric { get; }

    public double?[] Numbers { get; }

    /// <summary>A number, a word or null for each row.</summary>
    public object?[] Values { get; }

    public bool IsCounts { get; }

    /// <summary>
    /// Whether it falls as the grid is refined. Under a name of the user's, only whole numbers count steps.
    /// </summary>
    public bool IsStep => Heading.IsStep || !(Heading.IsCount || IsCounts);

    /// <summary>A cell's number. Only in a count is it sure that a mark parts thousands.</summary>
    public static double? Number(TableRow row, Heading heading, char thousands)
    {
        string cell = row[heading.Name];
        if (!Numerals.IsGrouped(cell, thousands))
        {
            return Numerals.Read(cell);
        }

        string whole = cell.Replace($"{thousands}", "");
        return heading.IsCount
            ? Numerals.Read(whole)
            : throw row.Line.Fault(
                $"{Faults.Quote(cell)} under {Faults.Quote(heading.Name)} may be {whole} or a decimal fraction; "
                    + "write no mark between thousands, and one decimal mark throughout"
            );
    }
}
