using Subdiffusion.Client.Judging;

namespace Subdiffusion.Client.Reports;

/// <summary>Tables in plain text.</summary>
internal static class TextReport
{
    private const int MostLines = 300,
        SummaryRows = 20,
        MostRemarks = 10;

    /// <summary>With <paramref name="brief"/>, a sweep too long for a terminal gets a summary in the place of its tables.</summary>
    public static void Write(TextWriter output, Report report, bool brief)
    {
        int lines = 0;
        if (!brief || Table.Of(report).All(table => (lines += table.Sizes.Length + 9) <= MostLines))
        {
            foreach (Table table in Table.Of(report))
            {
                Write(output, table);
            }
        }
        else
        {
            Summarise(output, report);
        }

        (bool Failed, string Where, string Message)[] remarks = [.. report.Remarks];
        foreach ((bool failed, string where, string message) in remarks.Take(brief ? MostRemarks : int.MaxValue))
        {
            output.WriteLine($"{(failed ? "failed" : "warning")}: {Escape.Line(where)}\n  {Escape.Line(message)}");
        }

        if (brief && remarks.Length > MostRemarks)
        {
            output.WriteLine($"… and {remarks.Length - MostRemarks} more, in the `message` column of results.parquet.");
        }

        output.WriteLine(Escape.Line($"{report.Tally}. {report.VerdictTally}."));
    }

    /// <summary>Any rows as left-aligned columns.</summary>
    public static void Grid(TextWriter output, IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Escape.Line))];
        int[] widths = [.. cells[0].Select((_, i) => cells.Max(row => row[i].Length))];
        Array.ForEach(cells, row =>
            output.WriteLine(string.Join("  ", row.Select((cell, i) => cell.PadRight(widths[i]))).TrimEnd())
        );
    }

    private static void Write(TextWriter output, Table table)
    {
        string[][] rows =
        [
            ["", .. table.Columns.Select(column => Escape.Line(column.Header))],
            [table.Refined, .. table.Columns.Select(_ => Pair("error", "order"))],
            .. table.Sizes.Select(size =>
                (string[])
                    [
                        $"{size}",
                        .. table.Columns.Select(column =>
                            Pair(column[size].Error, column[size].Order, column[size].Marked)
                        ),
                    ]
            ),
            ["predicted", .. table.Columns.Select(column => Pair("", Report.Order(column.Predicted)))],
            ["verdict", .. table.Columns.Select(column => Escape.Line(column.Verdict))],
        ];
        int[] widths = [.. rows[0].Select((_, i) => rows.Max(row => row[i].Length))];
        output.WriteLine(Escape.Line(table.Title));
        for (int r = table.HasHeaders ? 0 : 1; r < rows.Length - (table.Series.Length == 0 ? 1 : 0); r++)
        {
            if (r == 2 || r == rows.Length - 2)
            {
                output.WriteLine(new string('-', widths.Sum() + 3 * table.Columns.Length));
            }

            output.WriteLine(string.Join("   ", rows[r].Select((cell, i) => cell.PadLeft(widths[i]))).TrimEnd());
        }

        output.WriteLine(table.Note is null ? "" : table.Note + output.NewLine);
    }

    private static string Pair(string error, string order, bool marked = false) =>
        $"{Escape.Line(error), 9}{(marked ? '*' : ' ')} {order, 5}";

    private static void Summarise(TextWriter output, Report report)
    {
        string[] varying = Report.Varying(report.Series);
        ReportSeries[] shown =
        [
            .. report.Series.OrderByDescending(series => Verdict.FailsCheck(series.Verdict)).Take(SummaryRows),
        ];
        output.WriteLine(
            $"{shown.Length} of {report.Series.Length} series{(Array.Exists(shown, series => Verdict.FailsCheck(series.Verdict)) ? ", those that fall short first" : "")}:"
        );
        Grid(
            output,
            [
                ["series", "finest", "error", "order", "predicted", "verdict"],
                .. shown.Select(series =>
                    (string[])
                        [
                            series.Describe(varying),
                            $"{series.Refined} = {series.Rows[^1].Size}",
                            Report.Error(series.Rows[^1].Error),
                            Report.Order(series.Observed),
                            Report.Order(series.Predicted),
                            series.Verdict,
                        ]
                ),
            ]
        );
        output.WriteLine(
            "The tables are too long to print here; `subdiffusion report FOLDER` prints them all." + output.NewLine
        );
    }
}
