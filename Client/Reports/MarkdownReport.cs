namespace Subdiffusion.Client.Reports;

/// <summary>Tables in GitHub's Markdown.</summary>
internal static class MarkdownReport
{
    public static void Write(TextWriter output, Report report)
    {
        output.WriteLine(
            $"# {Escape.Markdown(report.Name)}\n\n{Escape.Markdown($"{report.Tally}. {report.VerdictTally}.")}"
        );
        foreach (Table table in Table.Of(report))
        {
            output.WriteLine($"\n**{Escape.Markdown(table.Title)}**\n");
            Row(table.Refined, column => (column.Header.Length > 0 ? column.Header : "error", "order"));
            output.WriteLine("|" + string.Concat(Enumerable.Repeat("--:|", 1 + 2 * table.Columns.Length)));
            Array.ForEach(table.Sizes, size =>
                Row($"{size}", column => (column[size].Error + (column[size].Marked ? "*" : ""), column[size].Order))
            );
            Row("predicted", column => ("", Report.Order(column.Predicted)));
            if (table.Series.Length > 0)
            {
                Row("verdict", column => ("", column.Verdict));
            }

            output.Write(table.Note is null ? "" : $"\n{Escape.Markdown(table.Note)}\n");

            void Row(string side, Func<TableColumn, (string, string)> pair) =>
                output.WriteLine(
                    $"| {side} |"
                        + string.Concat(
                            table
                                .Columns.Select(pair)
                                .Select(p => $" {Escape.Markdown(p.Item1)} | {Escape.Markdown(p.Item2)} |")
                        )
                );
        }

        foreach ((bool failed, string where, string message) in report.Remarks)
        {
            output.WriteLine(
                $"\n- **{(failed ? "Failed" : "Warning")}**, {Escape.Markdown(where)}: {Escape.Markdown(message)}"
            );
        }
    }
}
