using System.Xml.Linq;
using PuppeteerSharp;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

public sealed class ReportTests : IDisposable
{
    private const string Hostile = "<b>&_%$[red]";

    // Every kind of table and plot, with markup in each text that a user chooses.
    private static readonly Report Awkward = new(
        Solved(
            $$"""
            name: "=1+1"
            problem: [example1, {name: "{{Hostile}}_{x}\\input{y} 字", domain: [0, 1], source: 1/(t - 0.125)}]
            alpha: [0.3, 0.6]
            sigma: 0.5
            gamma: [1, 2]
            N: [4, 9]
            M: 8
            keep: [errors, solution]
            diagnostics: true
            cases: [{label: "{{Hostile}}"}, {label: "</title>\e[31m|*a*|\n", alpha: 0.3}]
            """
        )
    );

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_table_is_laid_out_as_the_papers_are()
    {
        Table table = Assert.Single(Table.Of(new Report(Solved(SweepFile("first"), "N=8,16", "M=400"))));
        Assert.Equal(
            "H1 error, maximum over time: example1, L1, graded mesh, α = 0.5, σ = 0.5, M = 400",
            table.Caption
        );
        Assert.Equal(
            [("γ = 1", "0.50"), ("γ = 3", "1.50")],
            table.Groups.Select(group => (group.Header, group.Columns[1].Predicted))
        );
        Assert.Equal([8, 16], table.Sizes);
        Assert.Equal("", table.Groups[0].Columns[1][16].Text);
    }

    [Fact]
    public void A_wide_sweep_splits_by_its_slower_axis() =>
        Assert.Equal(
            ["0.4 3", "0.4 3", "0.6 3", "0.6 3", "0.8 3", "0.8 3"],
            Table
                .Of(new Report(Solved(SweepFile("gamma-scan"), "N=2,4", "M=4")))
                .Select(table =>
                    $"{table.Series.Select(series => series["alpha"]!.Text).Distinct().Single()} {table.Groups.Length}"
                )
        );

    [Fact]
    public void Ten_thousand_points_give_a_summary_and_a_small_page()
    {
        var report = new Report(
            Solved(
                SweepFile("first"),
                "alpha={from: 0.01, to: 0.99, count: 50}",
                "gamma={from: 1, to: 4, count: 50}",
                "N=2,3,4,5",
                "M=4",
                "keep=errors,solution"
            )
        );
        Assert.Equal(10_000, report.Set.Results.Count);
        Assert.InRange(
            Render((output, r) => TextReport.Write(output, r, brief: true), report).Count(c => c == '\n'),
            10,
            40
        );
        Assert.InRange(HtmlReport.Files(report)[0].Text.Length, 100_000, 2_500_000);
    }

    [Fact]
    public void Users_text_stays_text()
    {
        string text = Render((output, report) => TextReport.Write(output, report, brief: false)),
            markdown = Render(MarkdownReport.Write);
        Assert.Contains(Hostile, text);
        Assert.Contains(@"\u001b[31m", text);
        Assert.Contains(@"\<b\>\&\_%\$\[red\]", markdown);
        Assert.Contains(@"\|\*a\*\|", markdown);
        Assert.Contains(@"\textless{}b\textgreater{}\&\_\%\${[}red{]}", Render(LatexReport.Write));

        _box.Write("r.csv", Render(CsvReport.Write));
        Assert.Equal(Enumerable.Repeat("'=1+1", Awkward.Set.Results.Count), _box.Column("r.csv", "sweep"));
        Assert.Equal(Awkward.Set.Results.Get<double?>("error").Cast<object?>(), _box.Column("r.csv", "error"));

        XElement[] plots = [.. HtmlReport.Files(Awkward).Skip(1).Select(file => XElement.Parse(file.Text))];
        Assert.Contains(plots.Descendants(), element =>
            element.Name.LocalName == "text"
            && element.Value.StartsWith(Hostile + "_\u200B{x}", StringComparison.Ordinal)
        );
        Assert.DoesNotContain(plots.Descendants(), element => element.Name.LocalName == "b");
    }

    [Theory]
    [InlineData("../x", "_x")]
    [InlineData("..", "sweep")]
    [InlineData(@"C:\x", "C__x")]
    [InlineData("/étude 1", "_étude 1")]
    public void A_name_cannot_move_the_output_folder(string name, string folder) =>
        Assert.Equal(folder, ResultFolder.SafeName(name));

    [Needs("pdflatex")]
    public async Task The_LaTeX_compiles_and_fits_the_page()
    {
        _box.Write("t.tex", Render(LatexReport.Write));
        Ended latex = (
            await _box.Start("pdflatex", ["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "t.tex"])
                .EndAsync()
        ).Expect(0);
        Assert.Contains("Output written on t.pdf", latex.Output);
        Assert.DoesNotContain("Overfull", latex.Output);
    }

    [Needs("chromium")]
    public async Task A_browser_finds_the_tables_and_plots_with_no_error_and_no_request()
    {
        List<(string Name, string Text)> files = HtmlReport.Files(Awkward);
        string url = new Uri(_box.At(_box.Write("report.html", files[0].Text))).AbsoluteUri;
        await using IBrowser browser = await Puppeteer.LaunchAsync(
            new()
            {
                ExecutablePath = NeedsAttribute.Find("chromium"),
                Timeout = 120_000,
                Args =
                [
                    "--disable-gpu",
                    "--disable-quic",
                    "--disable-component-update",
                    "--host-resolver-rules=\"MAP * ~NOTFOUND\"",
                    .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
                ],
            }
        );
        IPage page = await browser.NewPageAsync();
        List<string> complaints = [],
            requests = [];
        page.Console += (_, e) => complaints.Add(e.Message.Text);
        page.PageError += (_, e) => complaints.Add(e.Message);
        page.Request += (_, e) => requests.Add(e.Request.Url);
        await page.GoToAsync(url);
        Task<string[]> Texts(string selector) =>
            page.EvaluateFunctionAsync<string[]>(
                "s => [...document.querySelectorAll(s)].filter(e => e.getBoundingClientRect().height > 0).map(e => e.textContent)",
                selector
            );

        Assert.Equal(
            [
                "Verdicts",
                "Failures and warnings",
                "Orders across the sweep",
                "Errors and orders",
                "Error over time",
                "Solutions",
                "Sweep file",
            ],
            await Texts("h2")
        );
        Assert.Equal(Table.Of(Awkward).Count() + 1, (await Texts("table")).Length);
        Assert.Equal(files.Count - 1, (await Texts("figure > svg")).Length);
        Assert.Equal(
            ["convergence", "heat", "order", "solution", "time"],
            files.Skip(1).Select(file => file.Name[6..file.Name.IndexOf('-')]).Distinct().Order()
        );
        Assert.Contains(Hostile + ".", await Texts("caption > b"));
        Assert.Empty(complaints);
        Assert.Equal([url], requests.Where(request => request != "data:,"));
    }

    private static string Render(Action<TextWriter, Report> write, Report? report = null)
    {
        using var output = new StringWriter();
        write(output, report ?? Awkward);
        return output.ToString();
    }
}
