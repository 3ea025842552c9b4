using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Plots;
using Subdiffusion.Client.Results;
using static Subdiffusion.Client.Reports.Escape;

namespace Subdiffusion.Client.Reports;

/// <summary>One page that needs no network and runs no script. Each part is capped, so that the page stays under 5 MB for any sweep.</summary>
internal sealed class HtmlReport
{
    private const int MostVerdicts = 1000,
        FewTables = 8,
        MostTables = 40,
        MostRows = 100,
        MostRemarks = 100,
        MostSweepCharacters = 100_000;

    private readonly TextWriter _page;
    private readonly List<(string Name, string Text)> _files = [];
    private readonly Report _report;

    private HtmlReport(Report report, TextWriter page) => (_report, _page) = (report, page);

    /// <summary>report.html first, and then each of its plots as an SVG file.</summary>
    public static List<(string Name, string Text)> Files(Report report)
    {
        using var page = new StringWriter { NewLine = "\n" };
        var html = new HtmlReport(report, page);
        html.Page();
        return [("report.html", page.ToString()), .. html._files];
    }

    private static string Unbroken(string text) => Html(text).Replace(" = ", "&nbsp;=&nbsp;", StringComparison.Ordinal);

    private static string Badge(string word) =>
        word.Length == 0 ? "" : $"<span class=\"verdict {Html(word)}\">{Html(word)}</span>";

    private void Page()
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        _page.WriteLine(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
            <link rel="icon" href="data:,">
            <title>{Html(_report.Name)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Html(_report.Name)}</h1>
            <p>{Html($"{_report.Tally}. {_report.VerdictTally}.")}</p>
            """
        );
        Verdicts();
        Remarks();

        // Where the tables are many, the plots that sum them up come first.
        Table[] tables = [.. Table.Of(_report).Take(MostTables + 1)];
        Figures("Orders across the sweep", tables.Length > FewTables ? OrderPlots.Of(_report) : []);
        Tables(tables);
        Figures("Orders across the sweep", tables.Length > FewTables ? [] : OrderPlots.Of(_report));
        Figures("Error over time", KeptPlots.Errors(_report));
        Figures("Solutions", KeptPlots.Solutions(_report));

        Dictionary<string, string> metadata = _report.Set.Metadata;
        string sweep = metadata.GetValueOrDefault(ResultSet.SweepKey, ""),
            overrides = metadata.GetValueOrDefault(ResultSet.OverridesKey, "[]");
        _page.WriteLine(
            $"<h2>Sweep file</h2>\n<pre>{Html(sweep.Length > MostSweepCharacters ? sweep[..MostSweepCharacters] + "\n…" : sweep)}</pre>"
        );
        _page.WriteLine(overrides == "[]" ? "" : $"<p>Overrides: <code>{Html(overrides)}</code></p>");
        _page.WriteLine(
            $"<p class=\"note\">Computed by Subdiffusion {Html(metadata.GetValueOrDefault(ResultSet.VersionKey, ""))}.</p>\n</body>\n</html>"
        );
    }

    private void Verdicts()
    {
        string[] varying = Report.Varying(_report.Series);
        _page.WriteLine(
            "<h2>Verdicts</h2>\n<div class=\"scroll verdicts\"><table><thead><tr><th class=\"text\">series<th class=\"text\">verdict<th>order<th>predicted<th>finest error<th>spatial error<th>M that would do</thead>"
        );
        foreach (
            ReportSeries series in _report
                .Series.OrderByDescending(one => Verdict.FailsCheck(one.Verdict))
                .Take(MostVerdicts)
        )
        {
            _page.WriteLine(
                $"<tr><td class=\"text\">{Unbroken(Figure.Shorten(series.Describe(varying), 200))}<td class=\"text\">{Badge(series.Verdict)}<td>{Report.Order(series.Observed)}<td>{Report.Order(series.Predicted)}"
                    + $"<td>{Report.Error(series.Rows.LastOrDefault(row => row.Error is not null)?.Error)}<td>{Report.Error(series.SpatialError)}<td>{series.AdvisedM}"
            );
        }

        _page.WriteLine("</table></div>");
        Cut(
            _report.Series.Length > MostVerdicts,
            $"The first {MostVerdicts} series, those that fall short first; series.parquet has them all."
        );
    }

    private void Remarks()
    {
        (bool Failed, string Where, string Message)[] remarks = [.. _report.Remarks.Take(MostRemarks + 1)];
        if (remarks.Length > 0)
        {
            _page.WriteLine("<h2>Failures and warnings</h2>\n<ul>");
            foreach ((bool failed, string where, string message) in remarks.Take(MostRemarks))
            {
                _page.WriteLine(
                    $"<li>{Badge(failed ? "failed" : "warning")} {Html(Figure.Shorten(message, 1000))}<br><span class=\"note\">{Html(Figure.Shorten(where, 400))}</span>"
                );
            }

            _page.WriteLine("</ul>");
            Cut(remarks.Length > MostRemarks, "There are more, in the message column of results.parquet.");
        }
    }

    private void Tables(Table[] tables)
    {
        _page.WriteLine("<h2>Errors and orders</h2>");
        Cut(tables.Length > MostTables, $"The first {MostTables} tables; the report command prints them all.");
        foreach (Table table in tables.Take(MostTables))
        {
            _page.WriteLine(
                $"<div class=\"row\"><div class=\"scroll\"><table><caption>{(table.Label is null ? "" : $"<b>{Html(table.Label)}.</b> ")}{Unbroken(table.Caption)}</caption><thead>"
            );
            if (table.HasHeaders)
            {
                Row("", column => $"<th colspan=\"2\">{Unbroken(column.Header)}");
            }

            Row(table.Refined, _ => "<th>error<th>order");
            _page.WriteLine("</thead><tbody>");
            Array.ForEach(Figure.Thin(table.Sizes, MostRows), size =>
                Row($"{size}", column =>
                    $"<td{(column[size].Marked ? " class=\"marked\"" : "")}>{Html(column[size].Error)}<td>{column[size].Order}"
                )
            );
            _page.WriteLine("</tbody><tfoot>");
            Row("predicted", column => $"<td><td>{Report.Order(column.Predicted)}");
            Row("", column => $"<td colspan=\"2\">{Badge(column.Verdict)}");
            _page.WriteLine("</tfoot></table>");
            Cut(table.Note is not null, table.Note ?? "");
            Cut(table.Sizes.Length > MostRows, $"{MostRows} of {table.Sizes.Length} rows.");
            _page.WriteLine("</div>");
            Show(ConvergencePlot.Of(_report, table));
            _page.WriteLine("</div>");

            void Row(string side, Func<TableColumn, string> pair) =>
                _page.WriteLine($"<tr><th>{side}{string.Concat(table.Columns.Select(pair))}");
        }
    }

    private void Figures(string heading, IEnumerable<Figure> figures)
    {
        if (figures.ToArray() is { Length: > 0 } all)
        {
            _page.WriteLine($"<h2>{heading}</h2>\n<div class=\"row\">");
            Array.ForEach(all, Show);
            _page.WriteLine("</div>");
        }
    }

    private void Show(Figure? figure)
    {
        if (figure is not null)
        {
            string name =
                    $"{figure.Kind}-{1 + _files.Count(file => file.Name.StartsWith($"plots/{figure.Kind}-", StringComparison.Ordinal))}",
                svg = figure.Svg(name);
            _files.Add(($"plots/{name}.svg", svg));
            _page.WriteLine(
                $"<figure>{svg}<figcaption>{Unbroken(figure.Caption)} (plots/{name}.svg)</figcaption></figure>"
            );
        }
    }

    private void Cut(bool when, string note) => _page.Write(when ? $"<p class=\"note\">{Html(note)}</p>\n" : "");
}
