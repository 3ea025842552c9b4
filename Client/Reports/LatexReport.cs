using System.Text.RegularExpressions;
using Subdiffusion.Client.Tables;

namespace Subdiffusion.Client.Reports;

/// <summary>
/// A whole document for pdflatex. Each table in it can be pasted into a paper that loads booktabs, and graphicx for one
/// that has to shrink.
/// </summary>
internal static partial class LatexReport
{
    private const int RowsOnAPage = 40,
        TablesBetweenFlushes = 12,
        CharactersAColumn = 9,
        CharactersAcross = 80,
        LongHeader = 20;

    private const string Preamble = """
        \documentclass{article}
        \usepackage[T1]{fontenc}
        \usepackage[margin=2cm]{geometry}
        \usepackage{booktabs,graphicx}
        \begin{document}
        """;

    private const string ShrinkToFit = @"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";

    public static void Write(TextWriter output, Report report)
    {
        output.WriteLine(Preamble);
        IEnumerable<Table> pages = Table
            .Of(report)
            .SelectMany(whole => whole.Sizes.Chunk(RowsOnAPage), (whole, sizes) => whole with { Sizes = sizes });
        foreach ((int index, Table table) in pages.Index())
        {
            // LaTeX can hold only so many floats.
            if (index > 0 && index % TablesBetweenFlushes == 0)
            {
                output.WriteLine(@"\clearpage");
            }

            Write(output, table);
        }

        output.WriteLine(@"\end{document}");
    }

    private static void Write(TextWriter output, Table table)
    {
        // LaTeX numbers the tables itself, so the label follows in brackets.
        string caption = table.Label is null ? table.Caption : $"{table.Caption} ({table.Label})";
        bool wide = table.Groups.Sum(Width) > CharactersAcross;
        output.WriteLine($"\n\\begin{{table}}[!htbp]\n\\centering\n\\caption{{{Prose(caption)}.}}\n\\smallskip");
        output.Write(wide ? ShrinkToFit + "{%\n" : "");
        Tabular(output, table);
        output.WriteLine(wide ? "}" : "");
        if (table.Footnotes.Any())
        {
            output.WriteLine(@"\par\smallskip\begin{minipage}{0.9\linewidth}\footnotesize\raggedright");
            output.WriteLine(string.Join("\\par\n", table.Footnotes.Select(Footnote)));
            output.WriteLine(@"\end{minipage}");
        }

        output.WriteLine(@"\end{table}");
    }

    private static void Tabular(TextWriter output, Table table)
    {
        // Errors stand to the left, so that a mark does not push them out of line.
        string alignment = string.Concat(table.Columns.Select(column => column.Kind == ColumnKind.Error ? 'l' : 'r'));
        output.WriteLine($"\\begin{{tabular}}{{r{alignment}}}\n\\toprule");
        if (table.HasHeaders)
        {
            Row("", table.Groups.Select(group => $"\\multicolumn{{{group.Columns.Length}}}{{c}}{{{Header(group)}}}"));
            int[] ends =
            [
                1,
                .. table.Groups.Select((_, i) => 1 + table.Groups[..(i + 1)].Sum(group => group.Columns.Length)),
            ];
            IEnumerable<string> spans = table.Groups.Select((_, i) => $"{ends[i] + 1}-{ends[i + 1]}");
            output.WriteLine(string.Concat(spans.Select(span => $"\\cmidrule(lr){{{span}}}")));
        }

        Row(Symbol(table.Refined), table.Columns.Select(column => Title(column.Title)));
        output.WriteLine(@"\midrule");
        foreach (double size in table.Sizes)
        {
            Row(
                Escape.Latex(table.SizeText(size)),
                table.Columns.Select(column => Number(column[size].Text) + (column[size].Marked ? "$^*$" : ""))
            );
        }

        if (table.Columns.Any(column => column.Predicted.Length > 0))
        {
            output.WriteLine(@"\midrule");
            Row("Predicted", table.Columns.Select(column => Number(column.Predicted)));
        }

        output.Write("\\bottomrule\n\\end{tabular}");

        void Row(string side, IEnumerable<string> cells) =>
            output.WriteLine($"{string.Join(" & ", cells.Prepend(side))} \\\\");
    }

    private static int Width(ColumnGroup group) =>
        Math.Max(
            CharactersAColumn * group.Columns.Length,
            Escape.Latex(group.Header).Split(", ").Max(line => line.Length)
        );

    private static string Number(string text) => text.StartsWith('-') ? $"${Escape.Latex(text)}$" : Escape.Latex(text);

    private static string Symbol(string size) =>
        size switch
        {
            "tau" => @"$\tau$",
            [var letter] when char.IsAsciiLetter(letter) => $"${letter}$",
            _ => Escape.Latex(size),
        };

    private static string Title(string title) =>
        title switch
        {
            "H1" => "$H^1$",
            "L2" => "$L^2$",
            [var initial, .. var rest] => Escape.Latex(char.ToUpperInvariant(initial) + rest),
            _ => "",
        };

    /// <summary>Text in which a line does not break within "M = 400".</summary>
    private static string Prose(string text) => ShortEquation().Replace(Escape.Latex(text), @"\mbox{$0}");

    [GeneratedRegex(@"(?<!\S)\S{1,20} = \S{1,20}(?!\S)")]
    private static partial Regex ShortEquation();

    /// <summary>Advice quotes formulas and overrides in backticks.</summary>
    private static string Footnote(string note) =>
        string.Concat(
                note.Split('`').Select((part, i) => i % 2 == 0 ? Prose(part) : $"\\texttt{{{Escape.Latex(part)}}}")
            )
            .Replace(@"$\pi$\_A", @"$\pi_A$", StringComparison.Ordinal);

    // A long header is stacked, so that four series still fit the page.
    private static string Header(ColumnGroup group) =>
        group.Header switch
        {
            ConsistencyTables.Sharp => @"$\sum P\,|\Upsilon|$",
            ConsistencyTables.Classical => @"$(\sum P\,|\Upsilon|^2)^{1/2}$",
            { Length: > LongHeader } text =>
                $"\\shortstack{{{string.Join(@",\\ ", text.Split(", ").Select(Escape.Latex))}}}",
            var text => Escape.Latex(text),
        };
}
