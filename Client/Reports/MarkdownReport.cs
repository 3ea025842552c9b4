using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Reports;

/// <summary>Tables in GitHub's Markdown.</summary>
internal static class MarkdownReport
{
    public static void Write(TextWriter output, Report report)
    {
        output.WriteLine($"# {Escape.Markdown(report.Name)}\n");
        output.WriteLine(Escape.Markdown($"{report.Tally}. {report.VerdictTally}."));
        foreach (Table table in Table.Of(report))
        {
            Write(output, table);
        }

        foreach (Remark remark in report.Remarks.Concat(report.FileWarnings))
        {
            string kind = char.ToUpperInvariant(remark.Kind[0]) + remark.Kind[1..];
            output.WriteLine($"\n- **{kind}**, {Escape.Markdown(remark.Where)}: {Escape.Markdown(remark.Message)}");
        }
    }

    private static void Write(TextWriter output, Table table)
    {
        output.WriteLine($"\n**{Escape.Markdown(table.Title)}**\n");
        Row(Escape.Markdown(table.Refined), Head);
        output.WriteLine("|--:|" + string.Concat(table.Columns.Select(_ => "--:|")));
        foreach (double size in table.Sizes)
        {
            Row(table.SizeText(size), (_, column) => column[size].Text + (column[size].Marked ? "*" : ""));
        }

        if (table.HasOrders)
        {
            Row("predicted", (_, column) => column.Predicted);
        }

        if (table.Series.Length > 0)
        {
            Row("verdict", (group, column) =>
                column == group.Columns[Math.Min(1, group.Columns.Length - 1)] ? group.Verdict : ""
            );
        }

        foreach (string note in table.Footnotes)
        {
            output.WriteLine($"\n{Escape.Markdown(note)}");
        }

        void Row(string side, Func<ColumnGroup, TableColumn, string> text)
        {
            IEnumerable<string> cells = table.Groups.SelectMany(group => group.Columns, text).Select(Escape.Markdown);
            output.WriteLine($"| {string.Join(" | ", cells.Prepend(side))} |");
        }
    }

    // Markdown has one row of heads, so a group's header stands in its first column.
    private static string Head(ColumnGroup group, TableColumn column)
    {
        if (group.Header.Length == 0 || column != group.Columns[0])
        {
            return column.Title;
        }

        return column.Title == "error" ? group.Header : $"{group.Header}: {column.Title}";
    }
}
