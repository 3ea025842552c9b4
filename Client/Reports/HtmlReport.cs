using Subdiffusion.Client.Plots;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;
using static Subdiffusion.Client.Tables.Escape;

namespace Subdiffusion.Client.Reports;

/// <summary>
/// One page that needs no network and runs no script. Each part is capped, so that the page stays under 5 MB for any
/// sweep.
/// </summary>
internal sealed class HtmlReport(Report report, TextWriter page)
{
    private const int FewTables = 8,
        MostTables = 40,
        MostSweepCharacters = 100_000;

    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    private readonly List<(string Name, string Text)> _plots = [];
    private readonly Dictionary<string, int> _plotsOfKind = [];

    /// <summary>report.html first, and then each of its plots as an SVG file.</summary>
    public static List<(string Name, string Text)> Files(Report report)
    {
        using var page = new StringWriter { NewLine = "\n" };
        var html = new HtmlReport(report, page);
        html.Write();
        return [("report.html", page.ToString()), .. html._plots];
    }

    private void Write()
    {
        Head();
        Findings();
        Figures("Error against time taken", CostPlots.Of(report));

        // Where the tables are many, the plots that sum them up come first.
        Table[] tables = [.. Table.Of(report).Take(MostTables + 1)];
        bool many = tables.Length > FewTables;
        Figures("Orders across the sweep", many ? OrderPlots.Of(report) : []);
        Tables(tables);
        Figures("Orders across the sweep", many ? [] : OrderPlots.Of(report));
        Figures("Error over time", KeptPlots.Errors(report));
        Figures("Over time", SimulationPlots.Observations(report));
        Figures("Snapshots", SimulationPlots.Snapshots(report));
        Figures("Meshes", MeshPlots.Of(report));
        Figures("Solutions", KeptPlots.Solutions(report));
        Source();
        page.WriteLine("</body>\n</html>");
    }

    private void Head()
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        page.WriteLine(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <link rel="icon" href="data:,">
            <title>{Html(report.Name)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>{Html(report.Name)}</h1>
            <p>{Html($"{report.Tally}. {report.VerdictTally}.")}</p>
            """
        );
    }

    private void Findings()
    {
        page.WriteLine("<h2>Verdicts</h2>");
        HtmlTables.Verdicts(page, report);
        if (report.Advice.ToArray() is { Length: > 0 } advice)
        {
            page.WriteLine("<h3>Why, and what to do</h3>");
            HtmlTables.Remarks(page, advice, "advice column of series.parquet");
        }

        if (report.FileWarnings.Concat(report.Remarks).ToArray() is { Length: > 0 } remarks)
        {
            page.WriteLine("<h2>Failures and warnings</h2>");
            HtmlTables.Remarks(page, remarks, "message column of results.parquet");
        }
    }

    private void Tables(Table[] tables)
    {
        page.WriteLine(report.HasErrors ? "<h2>Errors and orders</h2>" : "<h2>Values</h2>");
        if (tables.Length > MostTables)
        {
            HtmlTables.Note(page, $"The first {MostTables} tables; the report command prints them all.");
        }

        foreach (Table table in tables.Take(MostTables))
        {
            page.WriteLine("<div class=\"row\">");
            HtmlTables.Errors(page, table);
            Show(ConvergencePlots.Of(report, table));
            page.WriteLine("</div>");
        }
    }

    private void Figures(string heading, IEnumerable<Figure> figures)
    {
        if (figures.ToArray() is { Length: > 0 } all)
        {
            page.WriteLine($"<h2>{heading}</h2>\n<div class=\"row\">");
            Show(all);
            page.WriteLine("</div>");
        }
    }

    private void Show(IEnumerable<Figure> figures)
    {
        foreach (Figure figure in figures)
        {
            _plotsOfKind[figure.Kind] = _plotsOfKind.GetValueOrDefault(figure.Kind) + 1;
            string name = $"{figure.Kind}-{_plotsOfKind[figure.Kind]}";
            string svg = figure.Svg(name);
            _plots.Add(($"plots/{name}.svg", svg));
            page.WriteLine(
                $"<figure class=\"{(figure is { Kind: "snapshot", Width: < 500 } ? "field" : figure.Kind)}\">{svg}"
            );
            page.WriteLine(
                $"<figcaption>{HtmlTables.Unbroken(figure.Caption)} (plots/{name}.svg)</figcaption></figure>"
            );
        }
    }

    private void Source()
    {
        Dictionary<string, string> metadata = report.Set.Metadata;
        string version = metadata.GetValueOrDefault(ResultSet.VersionKey, "");
        if (report.Given is { } table)
        {
            string order = table.Order.Length == 0 ? "" : $" The predicted order, {table.Order}, was given with it.";
            HtmlTables.Note(
                page,
                $"The errors come from a table, and Subdiffusion {version} computed only their orders.{order}"
            );
            return;
        }

        string sweep = metadata.GetValueOrDefault(ResultSet.SweepKey, "");
        string overrides = metadata.GetValueOrDefault(ResultSet.OverridesKey, "[]");
        page.WriteLine($"<h2>Sweep file</h2>\n<pre>{Html(Figure.Shorten(sweep, MostSweepCharacters))}</pre>");
        if (overrides != "[]")
        {
            page.WriteLine($"<p>Overrides: <code>{Html(overrides)}</code></p>");
        }

        HtmlTables.Note(page, $"Computed by Subdiffusion {version}.");
    }
}
