using System.Globalization;
using System.Xml.Linq;
using Subdiffusion.Client.Plots;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

/// <summary>Tables as other papers print them, and the plots that compare methods.</summary>
public sealed class ConventionTests : IDisposable
{
    private const string Study = """
        problem: {domain: [0, pi], exact: 3*t^2*sin(x)}
        scheme: [l1, l2]
        alpha: 0.5
        sigma: 2
        N: [4, 8, 16]
        M: 400
        norm: [l2, max]

        """;

    private const string Conventions = "relative: true\ntable: {orders: finer, seconds: true}";

    private readonly Sandbox _box = new();

    public static TheoryData<string> Formats => ["text", "markdown", "latex", "html"];

    public void Dispose() => _box.Dispose();

    [Fact]
    public void A_relative_error_is_divided_by_the_norm_of_the_solution()
    {
        Frame results = Solved(Study + Conventions).Results;

        // The trapezoidal rule is exact for sin², so the L² norm of 3 sin x is 3 √(π/2).
        for (int row = 0; row < results.Count; row++)
        {
            double Cell(string column) => results.Cell<double?>(column, row)!.Value;
            Near.Equal(Cell("error_l2") / (3 * Math.Sqrt(Math.PI / 2)), Cell("error"), 1e-9);
            Near.Equal(Cell("error_max") / 3, Cell("relative_max"), 1e-9);
        }
    }

    [Fact]
    public void A_solution_of_norm_0_has_no_relative_error_and_says_so()
    {
        var report = new Report(
            Solved("problem: {domain: [0, 1], exact: t}\nalpha: 0.5\nN: [2, 4]\nM: 4\nrelative: true")
        );
        Assert.All(report.Series.Single().Rows, row => Assert.Null(row.Error));
        Assert.Contains("no relative error", report.Remarks.Single().Message);
    }

    [Fact]
    public void The_layout_of_tables_leaves_the_files_orders_on_the_coarser_row()
    {
        ResultSet set = Solved(Study + Conventions);
        double?[] errors = set.Results.Get<double?>("error");
        double?[] orders = set.Results.Get<double?>("observed_order");
        Near.Equal(Math.Log2(errors[0]!.Value / errors[1]!.Value), orders[0]!.Value, 1e-12);
        Assert.Null(orders[2]);

        Table table = Table.Of(new Report(set)).First();
        Assert.Equal(["L1", "L2"], table.Groups.Select(group => group.Header));
        Assert.Equal(["L2", "order", "max", "order", "seconds"], table.Groups[0].Columns.Select(one => one.Title));
        Assert.Equal(
            ["", Report.Order(orders[0]), Report.Order(orders[1])],
            table.Sizes.Select(size => table.Groups[0].Columns[1][size].Text)
        );
    }

    [Fact]
    public void On_the_finer_row_an_order_passes_over_a_failed_point()
    {
        const string Text = "problem: {domain: [0, 1], source: 1/(t - 0.125)}\nalpha: 0.5\nN: [3, 4, 5]\nM: 4\n";
        var report = new Report(Solved(Text + "table: {orders: finer}"));
        ReportRow[] rows = report.Series.Single().Rows;

        Assert.Equal(["ok", "failed", "ok"], rows.Select(row => row.Status));
        Assert.Equal([null, null, rows[0].Index], rows.Select(row => row.OrdersFrom));
    }

    [Theory, MemberData(nameof(Formats))]
    public async Task Each_format_of_a_written_folder_has_every_column(string format)
    {
        Report report = await Written(Study + Conventions);
        string printed = format switch
        {
            "text" => Render(output => TextReport.Write(output, report, brief: false)),
            "markdown" => Render(output => MarkdownReport.Write(output, report)),
            "latex" => Render(output => LatexReport.Write(output, report)),
            _ => HtmlReport.Files(report)[0].Text,
        };
        double? Cell(string column, int row) => report.Set.Results.Cell<double?>(column, row);
        string[] secondRow =
        [
            Report.Error(Cell("relative_l2", 1)),
            Report.Order(Cell("order_l2", 0)),
            Report.Error(Cell("relative_max", 1)),
            Report.Order(Cell("order_max", 0)),
            Report.Seconds(Cell("seconds", 1)),
        ];

        Assert.Contains("Relative L2 and max-norm errors", printed);
        Assert.Matches(string.Join(@"[\s|&<>td]+", secondRow), printed);
    }

    [Fact]
    public async Task The_CSV_has_its_orders_on_the_finer_row_too()
    {
        Report report = await Written(Study + Conventions);
        _box.Write("r.csv", Render(output => CsvReport.Write(output, report)));
        double?[] orders = report.Set.Results.Get<double?>("order_max");
        Assert.Equal([null, orders[0], orders[1], null, orders[3], orders[4]], _box.Column("r.csv", "order_max"));
    }

    [Fact]
    public void Each_format_gives_the_advice_of_a_series()
    {
        var report = new Report(Solved(Study, "scheme=l1", "M=4"));
        string advice = report.Series.Single().Advice!;

        Assert.Contains(advice, Render(output => TextReport.Write(output, report, brief: true)));
        Assert.Contains(Escape.Markdown(advice), Render(output => MarkdownReport.Write(output, report)));
        Assert.Contains($@"\texttt{{{advice.Split('`')[1]}}}", Render(output => LatexReport.Write(output, report)));
        Assert.Contains(Escape.Csv(advice), Render(output => CsvReport.Write(output, report)));
        string[] parts = [.. advice.Split('`').Select(Escape.Html)];
        Assert.Contains($"{parts[0]}<code>{parts[1]}</code>{parts[2]}", HtmlReport.Files(report)[0].Text);
    }

    [Fact]
    public void Quoted_markup_in_a_message_stays_text()
    {
        string page = Render(output => HtmlTables.Remarks(output, [new("warning", "", "`<b>$1` and `<i>")], ""));
        Assert.Contains("<code>&lt;b&gt;$1</code> and `&lt;i&gt;", page);
    }

    [Fact]
    public void A_long_label_leaves_the_curves_names_in_the_legend()
    {
        var report = new Report(Solved(Study, $"cases=[{{label: {new string('a', 150)}}}, {{label: b}}]"));
        string[] titles = [.. CostPlots.Of(report).Single().Model.Series.Select(curve => curve.Title)];

        Assert.Equal(["L1", "L2", "L1", "L2"], titles.Select(title => title[^2..]));
        Assert.All(titles, title => Assert.InRange(title.Length, 1, 56));
    }

    [Theory]
    [InlineData(0.9, false)]
    [InlineData(0.1, true)]
    public void The_plot_against_time_tells_of_erratic_times(double secondsOfAFinerSolve, bool told)
    {
        ResultSet set = Solved(Study);
        double?[] seconds = set.Results.Get<double?>("seconds");
        Array.Fill(seconds, 1);
        seconds[1] = secondsOfAFinerSolve;

        string caption = CostPlots.Of(new Report(set)).Single().Caption;
        Assert.Equal(told, caption.Contains("quiet machine", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0, "scheme=l1")]
    [InlineData(1, "scheme=l1,fraccn,l2,l1-2,cq-bdf1,cq-bdf2,cq-bdf2-corrected")]
    [InlineData(1, "scheme=l1", "space=differences,spectral", "M=8")]
    [InlineData(2, "alpha=0.3,0.6", "gamma=gamma_opt")]
    [InlineData(1, "cases=[{scheme: l1, alpha: 0.3}, {scheme: l2, alpha: 0.6}]")]
    public void Methods_are_plotted_against_time_for_each_problem(int plots, params string[] overrides) =>
        Assert.Equal(plots, CostPlots.Of(new Report(Solved(Study, overrides))).Count());

    [Fact]
    public void A_spectral_series_is_plotted_against_M_itself()
    {
        var report = new Report(Solved(SweepFile("spectral"), "M=4,8,12", "N=2"));
        Assert.Equal(
            [true, false],
            ConvergencePlots.Of(report, Table.Of(report).Single()).Select(plot => plot.Model.Axes[0].IsLogarithmic())
        );
    }

    [Fact]
    public void A_kept_rectangle_has_its_y_and_is_drawn_as_heat_maps()
    {
        // The scheme is exact for this solution, which tells x from y.
        ResultSet set = Solved(
            "problem: {domain: [[0, 1], [2, 5]], exact: t*(x + 10*y)}\nalpha: 0.5\nN: 10\nM: 4\nkeep: solution"
        );
        for (int row = 0; row < set.Solutions!.Count; row++)
        {
            double Cell(string column) => set.Solutions.Cell<double?>(column, row)!.Value;
            Near.Equal(Cell("t") * (Cell("x") + 10 * Cell("y")), Cell("u"), 1e-9, 1e-12);
        }

        XElement[] maps = [.. HtmlReport.Files(new Report(set)).Skip(1).Select(file => XElement.Parse(file.Text))];
        Assert.Equal(6, maps.Length);
        Assert.All(maps, map => Assert.Contains(map.Descendants(), element => element.Name.LocalName == "image"));
    }

    [Fact]
    public void A_heat_map_interpolates_between_uneven_nodes()
    {
        double[] xs = [0, 0.1, 1];
        double[] ys = [2, 3.5, 4];
        double[,] samples = new Surface("", xs.SelectMany(x => ys, (x, y) => (x, y, x * y))).Resampled(5);
        Near.Equal(0.25 * 3, samples[1, 2], 1e-14);
        Near.Equal(4, samples[4, 4], 1e-14);
    }

    private static string Render(Action<TextWriter> write)
    {
        using var output = new StringWriter(CultureInfo.InvariantCulture);
        write(output);
        return output.ToString();
    }

    private async Task<Report> Written(string text)
    {
        var folder = new ResultFolder(_box.At("results"));
        await folder.WriteAsync(Solved(text), Task.FromResult<List<(string, string)>>([]));
        return new(await folder.ReadAsync());
    }
}
