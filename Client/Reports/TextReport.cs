using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Reports;

/// <summary>Tables in plain text.</summary>
internal static class TextReport
{
    private const int MostLines = 300,
        LinesAroundATable = 9,
        SummaryRows = 20,
        SummaryAdvice = 5,
        MostRemarks = 10;

    private const string Gap = "   ";

    /// <summary>With <paramref name="brief"/>, a sweep too long for a terminal gets a summary for its tables.</summary>
    public static void Write(TextWriter output, Report report, bool brief)
    {
        if (brief && IsTooLong(report))
        {
            Summarise(output, report);
            Write(output, [.. report.Advice], SummaryAdvice, "`advice` column of series.parquet");
        }
        else
        {
            foreach (Table table in Table.Of(report))
            {
                Write(output, table);
            }
        }

        // `run` has told the file's own warnings when it read the file.
        Remark[] remarks = brief ? [.. report.Remarks] : [.. report.Remarks, .. report.FileWarnings];
        Write(output, remarks, brief ? MostRemarks : int.MaxValue, "`message` column of results.parquet");
        output.WriteLine(Escape.Line($"{report.Tally}. {report.VerdictTally}."));
    }

    /// <summary>Any rows as left-aligned columns.</summary>
    public static void Grid(TextWriter output, IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Select(row => row.Select(Escape.Line).ToArray())];
        int[] widths = Widths(cells);
        foreach (string[] row in cells)
        {
            output.WriteLine(string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd());
        }
    }

    private static int[] Widths(string[][] rows) => [.. rows[0].Select((_, i) => rows.Max(row => row[i].Length))];

    private static bool IsTooLong(Report report)
    {
        int lines = 0;
        foreach (Table table in Table.Of(report))
        {
            lines += table.Sizes.Length + LinesAroundATable;
            if (lines > MostLines)
            {
                return true;
            }
        }

        return false;
    }

    private static void Write(TextWriter output, Remark[] remarks, int most, string restAreIn)
    {
        foreach (Remark remark in remarks.Take(most))
        {
            output.WriteLine(Escape.Line($"{remark.Kind}: {remark.Where}"));
            output.WriteLine($"  {Escape.Line(remark.Message)}");
        }

        if (remarks.Length > most)
        {
            output.WriteLine($"… and {remarks.Length - most} more, in the {restAreIn}.");
        }
    }

    private static void Write(TextWriter output, Table table)
    {
        string[] ByGroup(string side, Func<ColumnGroup, string> text) =>
            [side, .. table.Groups.Select(group => Escape.Line(text(group)))];
        string[] ByColumn(string side, Func<TableColumn, Cell> cell) =>
            ByGroup(side, group => string.Concat(group.Columns.Select((column, i) => Padded(column, cell(column), i))));

        string[] headers = ByGroup("", group => group.Header);
        string[] titles = ByColumn(table.Refined, column => new(column.Title));
        string[][] body = [.. table.Sizes.Select(size => ByColumn(table.SizeText(size), column => column[size]))];
        string[] predicted = ByColumn("predicted", column => new(column.Predicted));
        string[] verdicts = ByGroup("verdict", group =>
            group.Verdict + string.Concat(group.Columns.Skip(2).Select((column, i) => Padded(column, new(""), i + 2)))
        );
        int[] widths = Widths([headers, titles, .. body, predicted, verdicts]);
        string rule = new('-', widths.Sum() + Gap.Length * table.Groups.Length);
        string Line(string[] row) => string.Join(Gap, row.Select((cell, i) => cell.PadLeft(widths[i]))).TrimEnd();

        string?[] lines =
        [
            Escape.Line(table.Title),
            table.HasHeaders ? Line(headers) : null,
            Line(titles),
            rule,
            .. body.Select(Line),
            rule,
            table.HasOrders ? Line(predicted) : null,
            table.Series is [] ? null : Line(verdicts),
            .. table.Footnotes.Select(Escape.Line),
            "",
        ];
        foreach (string line in lines.OfType<string>())
        {
            output.WriteLine(line);
        }
    }

    private static string Padded(TableColumn column, Cell cell, int position) =>
        column.Kind switch
        {
            ColumnKind.Error => cell.Text.PadLeft(Math.Max(9, column.Title.Length) + (position == 0 ? 0 : 2))
                + (cell.Marked ? '*' : ' '),
            ColumnKind.Order => " " + cell.Text.PadLeft(5),
            ColumnKind.Value => "  "
                + cell.Text.PadLeft(
                    column.Cells.Values.Select(one => one.Text).Append(column.Title).Max(text => text.Length)
                ),
            _ => " " + cell.Text.PadLeft(9),
        };

    private static void Summarise(TextWriter output, Report report)
    {
        string[] varying = Report.Varying(report.Series);
        ReportSeries[] shown = [.. report.WorstFirst.Take(SummaryRows)];
        string order = Verdict.FailsCheck(shown[0].Verdict) ? ", those that fall short first" : "";
        output.WriteLine($"{shown.Length} of {report.Series.Length} series{order}:");
        Grid(
            output,
            [
                ["series", "finest", "error", "order", "predicted", "verdict"],
                .. shown.Select(Summary),
            ]
        );
        output.WriteLine("The tables are too long to print here; `subdiffusion report FOLDER` prints them all.");
        output.WriteLine();

        string[] Summary(ReportSeries series) =>
            [
                series.Describe(varying),
                $"{series.Refined} = {series.Rows[^1].SizeText}",
                Report.Error(series.Rows[^1].Error),
                Report.Order(series.Observed),
                Report.Order(series.Predicted),
                series.Verdict,
            ];
    }
}
