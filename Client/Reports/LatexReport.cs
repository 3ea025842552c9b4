namespace Subdiffusion.Client.Reports;

/// <summary>A whole document for pdflatex. Each table in it can be pasted into a paper that loads booktabs, and graphicx for one that has to shrink.</summary>
internal static class LatexReport
{
    private const int RowsOnAPage = 40,
        TablesBetweenFlushes = 12;

    public static void Write(TextWriter output, Report report)
    {
        output.WriteLine(
            "\\documentclass{article}\n\\usepackage[T1]{fontenc}\n\\usepackage[margin=2cm]{geometry}\n\\usepackage{booktabs,graphicx}\n\\begin{document}"
        );
        int written = 0;
        foreach (
            Table table in Table
                .Of(report)
                .SelectMany(whole => whole.Sizes.Chunk(RowsOnAPage).Select(sizes => whole with { Sizes = sizes }))
        )
        {
            Write(output, table);

            // LaTeX can hold only so many floats.
            output.Write(++written % TablesBetweenFlushes == 0 ? "\\clearpage\n" : "");
        }

        output.WriteLine("\\end{document}");
    }

    private static void Write(TextWriter output, Table table)
    {
        // LaTeX numbers the tables itself, so the label follows in brackets.
        output.WriteLine(
            $"\n\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{Escape.Latex(table.Caption + (table.Label is null ? "" : $" ({table.Label})"))}.}}\n\\smallskip"
        );
        bool wide =
            table.Columns.Sum(column => Math.Max(18, Escape.Latex(column.Header).Split(", ").Max(line => line.Length)))
            > 85;
        output.Write(wide ? "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n" : "");
        output.WriteLine($"\\begin{{tabular}}{{r{string.Concat(table.Columns.Select(_ => "lr"))}}}\n\\toprule");
        if (table.HasHeaders)
        {
            Row("", column => $"\\multicolumn{{2}}{{c}}{{{Header(column.Header)}}}");
            output.WriteLine(
                string.Concat(table.Columns.Select((_, i) => $"\\cmidrule(lr){{{2 * i + 2}-{2 * i + 3}}}"))
            );
        }

        Row($"${table.Refined}$", _ => "Error & Order");
        output.WriteLine("\\midrule");
        Array.ForEach(table.Sizes, size =>
            Row($"{size}", column =>
                $"{Escape.Latex(column[size].Error)}{(column[size].Marked ? "$^*$" : "")} & {Number(column[size].Order)}"
            )
        );
        output.WriteLine("\\midrule");
        Row("Predicted", column => $"& {Number(Report.Order(column.Predicted))}");
        output.WriteLine("\\bottomrule\n\\end{tabular}" + (wide ? "}" : ""));
        output.Write(
            table.Note is null
                ? ""
                : $"\\par\\smallskip{{\\footnotesize {Escape.Latex(table.Note).Replace("$\\pi$\\_A", "$\\pi_A$", StringComparison.Ordinal)}}}\n"
        );
        output.WriteLine("\\end{table}");

        void Row(string side, Func<TableColumn, string> pair) =>
            output.WriteLine($"{side} & {string.Join(" & ", table.Columns.Select(pair))} \\\\");
    }

    private static string Number(string text) => text.StartsWith('-') ? $"${text}$" : text;

    // A long header is stacked, so that four series still fit the page.
    private static string Header(string text) =>
        text switch
        {
            Table.Sharp => @"$\sum P\,|\Upsilon|$",
            Table.Classical => @"$(\sum P\,|\Upsilon|^2)^{1/2}$",
            { Length: > 20 } => $"\\shortstack{{{string.Join(@",\\ ", text.Split(", ").Select(Escape.Latex))}}}",
            _ => Escape.Latex(text),
        };
}
