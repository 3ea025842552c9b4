using System.Text.RegularExpressions;
using Subdiffusion.Client.Plots;
using Subdiffusion.Client.Tables;
using static Subdiffusion.Client.Tables.Escape;

namespace Subdiffusion.Client.Reports;

/// <summary>The tables and lists of report.html.</summary>
internal static partial class HtmlTables
{
    private const int MostVerdicts = 1000,
        MostRows = 100,
        MostRemarks = 100;

    /// <summary>Text in which a line does not break at an equals sign.</summary>
    public static string Unbroken(string text) => Html(text).Replace(" = ", "&nbsp;=&nbsp;", StringComparison.Ordinal);

    public static void Note(TextWriter page, string note) => page.WriteLine($"<p class=\"note\">{Html(note)}</p>");

    public static void Verdicts(TextWriter page, Report report)
    {
        string[] varying = Report.Varying(report.Series);
        ReportSeries[] shown = [.. report.WorstFirst.Take(MostVerdicts)];
        VerdictColumn[] all =
        [
            new("series", one => Unbroken(Figure.Shorten(one.Describe(varying), 200)), IsText: true),
            new("verdict", one => Badge(one.Verdict), IsText: true),
            new("cause", one => Html(one.Cause ?? ""), IsText: true),
            new("order", one => Report.Order(one.Observed)),
            new("predicted", one => Report.Order(one.Predicted)),
            new("finest error", one => Report.Error(one.Rows.LastOrDefault(row => row.Error is not null)?.Error)),
            new("spatial error", one => Report.Error(one.SpatialError)),
            new("M that would do", one => $"{one.AdvisedM}"),
        ];
        VerdictColumn[] columns = [.. all.Where(column => shown.Any(one => column.Markup(one).Length > 0))];

        page.WriteLine("<div class=\"scroll verdicts\"><table>");
        page.WriteLine($"<thead><tr>{string.Concat(columns.Select(c => $"<th{c.Style}>{c.Title}"))}</thead>");
        foreach (ReportSeries series in shown)
        {
            page.WriteLine($"<tr>{string.Concat(columns.Select(c => $"<td{c.Style}>{c.Markup(series)}"))}");
        }

        page.WriteLine("</table></div>");
        if (report.Series.Length > MostVerdicts)
        {
            Note(page, $"The first {MostVerdicts} series, those that fall short first; series.parquet has them all.");
        }
    }

    public static void Remarks(TextWriter page, Remark[] remarks, string restAreIn)
    {
        page.WriteLine("<ul>");
        foreach (Remark remark in remarks.Take(MostRemarks))
        {
            page.WriteLine($"<li>{Badge(remark.Kind)} {WithCode(Figure.Shorten(remark.Message, 1000))}<br>");
            page.WriteLine($"<span class=\"note\">{Html(Figure.Shorten(remark.Where, 400))}</span>");
        }

        page.WriteLine("</ul>");
        if (remarks.Length > MostRemarks)
        {
            Note(page, $"There are more, in the {restAreIn}.");
        }
    }

    public static void Errors(TextWriter page, Table table)
    {
        string label = table.Label is null ? "" : $"<b>{Html(table.Label)}.</b> ";
        page.WriteLine($"<div class=\"scroll\"><table><caption>{label}{Unbroken(table.Caption)}</caption><thead>");
        if (table.HasHeaders)
        {
            Row("", table.Groups.Select(group => $"<th colspan=\"{group.Columns.Length}\">{Unbroken(group.Header)}"));
        }

        Row(Html(table.Refined), table.Columns.Select(column => $"<th>{Html(column.Title)}"));
        page.WriteLine("</thead><tbody>");
        foreach (double size in Figure.Thin(table.Sizes, MostRows))
        {
            Row(Html(table.SizeText(size)), table.Columns.Select(column => Data(column[size])));
        }

        page.WriteLine("</tbody><tfoot>");
        if (table.HasOrders)
        {
            Row("predicted", table.Columns.Select(column => Data(new(column.Predicted))));
        }

        Row("", table.Groups.Select(group => $"<td colspan=\"{group.Columns.Length}\">{Badge(group.Verdict)}"));
        page.WriteLine("</tfoot></table>");
        if (table.Note is not null)
        {
            Note(page, table.Note);
        }

        if (table.Sizes.Length > MostRows)
        {
            Note(page, $"{MostRows} of {table.Sizes.Length} rows.");
        }

        page.WriteLine("</div>");

        void Row(string side, IEnumerable<string> cells) => page.WriteLine($"<tr><th>{side}{string.Concat(cells)}");
    }

    /// <summary>Messages quote formulas and overrides in backticks.</summary>
    private static string WithCode(string message) => Quoted().Replace(Html(message), "<code>$1</code>");

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Quoted();

    private static string Data(Cell cell) => (cell.Marked ? "<td class=\"marked\">" : "<td>") + Html(cell.Text);

    /// <summary>Its first word gives its colour.</summary>
    private static string Badge(string text) =>
        text.Length == 0 ? "" : $"<span class=\"verdict {Html(text.Split(',')[0])}\">{Html(text)}</span>";

    private sealed record VerdictColumn(string Title, Func<ReportSeries, string> Markup, bool IsText = false)
    {
        public string Style => IsText ? " class=\"text\"" : "";
    }
}
