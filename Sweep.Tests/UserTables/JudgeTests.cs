using System.Text.Json.Nodes;
using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using static Subdiffusion.Tests.UserTables.Given;

namespace Subdiffusion.Tests.UserTables;

/// <summary>The verdicts and reports of `judge`.</summary>
public sealed class JudgeTests : IDisposable
{
    private const string Unruly = "x_1,me|thod,L2 <i>#error\\input{x},H1\n8,<script>\\def,1,2\n16,<script>\\def,0.25,1";

    private readonly Sandbox _box = new();

    public void Dispose() => _box.Dispose();

    [Theory]
    [InlineData("plain.csv")]
    [InlineData("spreadsheet.csv")]
    [InlineData("console.txt")]
    public void The_errors_of_a_sound_solver_pass_however_they_are_saved(string name)
    {
        Report report = Judged(File.ReadAllBytes(Sample(name)), "2 - alpha");
        Assert.Equal(Numbers(Judged(File.ReadAllBytes(Sample("plain.csv")))), Numbers(report));
        Assert.Equal(
            ["1.53 of 1.60", "1.37 of 1.40"],
            report.Series.Select(one => $"{one.Observed:0.00} of {one.Predicted:0.00}")
        );
        Assert.Equal([Verdict.Approaching, Verdict.Sharp], report.Series.Select(one => one.Verdict));
    }

    [Fact]
    public async Task A_first_order_table_fails_the_check_and_report_reads_its_folder()
    {
        Ended judged = (await _box.Run("judge", Sample("first-order.csv"), "--order", "2 - alpha", "--check")).Expect(
            4
        );
        Assert.Contains("check failed: α = 0.4 is below: order 0.98, predicted 1.60", judged.Error);
        Assert.Contains("check failed: α = 0.6 is below: order 0.99, predicted 1.40", judged.Error);
        Assert.Equal(judged.Output, (await _box.Run("report", "results/first-order", "--check")).Expect(4).Output);
        Assert.Equal([32, 64, 128, 256, 32, 64, 128, 256], _box.Column("results/first-order/results.parquet", "N"));
        Assert.True(File.Exists(_box.At("results/first-order/plots/convergence-1.svg")));
    }

    [Fact]
    public async Task A_table_on_standard_input_gives_JSON_and_the_same_reports_from_its_folder()
    {
        const string Text = "scheme,beta,tau,L2,H1 error\nmine,1,1/4,64,8\nmine,1,1/8,8,4\nmine,1,1/32,0.5,1";
        JsonNode json = (
            await _box.Start(Child.Client, ["judge", "-", "--order", "2*beta", "--json", "--out", "o"], input: Text)
                .EndAsync()
        ).Json;
        JsonNode series = json["series"]![0]!;
        Assert.Equal(
            ("mine", 1.0, "tau", "sharp"),
            (
                (string?)series["scheme"],
                (double)series["param_beta"]!,
                (string?)series["refine"],
                (string?)series["verdict"]
            )
        );

        // The least-squares line through (2, 6), (3, 3) and (5, −1).
        Near.Equal(16.0 / 7, (double)series["fitted_order"]!, 1e-12);
        Assert.Equal([3.0, 2.0, null], _box.Column("o/results.parquet", "round(observed_order, 9)"));
        Assert.Equal([1.0, 1.0, null], _box.Column("o/results.parquet", "round(order_h1, 9)"));

        var report = new Report(await new ResultFolder(_box.At("o")).ReadAsync());
        Assert.Equal("L2 error and H1 error: mine, beta = 1", Assert.Single(Table.Of(report)).Caption);
        Assert.Equal(File.ReadAllText(_box.At("o/report.html")), HtmlReport.Files(report)[0].Text);
        Assert.All(Formats(report), text => Assert.Contains("1/32", text));
        Assert.All(Formats(report), text => Assert.DoesNotMatch("over time|final time|mesh|Sweep file", text));
    }

    [Fact]
    public async Task A_computation_that_broke_down_does_not_pass()
    {
        _box.Write("t.csv", "N,error\n8,4\n16,1\n32,NaN");
        Ended ended = (await _box.Run("judge", "t.csv", "--order", "2", "--check")).Expect(Exit.SolvesFailed);
        Assert.Contains("failed: the table, N = 32\n  The table has `NaN` for its error.", ended.Output);
    }

    [Theory]
    [InlineData("1e-3 2.5e-4 6.25e-5", "sharp", null)]
    [InlineData("1e-3 5e-4 2.5e-4", "below", "a table cannot show why")]
    [InlineData("1e-3 0.99e-3 0.98e-3", "below", "does not depend on N")]
    [InlineData("1e-3 2e-3 4e-3", "diverging", "instability")]
    [InlineData("1e-3", "unknown", "two values of N")]
    [InlineData("0 0 0", "unknown", "positive errors")]
    [InlineData("1e-3 5e-4 2.5e-4 0.0000", "below", "falls short")]
    [InlineData("3.2e-12 8e-13 2e-13 5e-14 6e-14", "rounding-limited", "rounding")]
    [InlineData("8e-13 4e-13 2e-13 5e-14 6e-14", "below", "falls short")]
    [InlineData("4e-20 2e-20 1e-20", "below", "falls short")]
    public void Errors_that_should_be_of_second_order_get_a_verdict_and_advice(
        string errors,
        string verdict,
        string? advice
    )
    {
        string text = "N error" + string.Concat(errors.Split(' ').Select((error, k) => $"\n{8 << k} {error}"));
        ReportSeries series = Assert.Single(Judged(text, "2").Series);
        Assert.Equal(verdict, series.Verdict);
        Assert.Matches(advice ?? "^$", series.Advice ?? "");
    }

    [Theory]
    [InlineData("N,M,L2,H1\n8,4,16,4\n16,16,1,1", "N", null, 4)]
    [InlineData("N,M,L2,H1\n8,4,16,4\n16,16,1,1", "m", null, 2)]
    [InlineData("N,M,L2,H1\n8,4,16,4\n16,16,1,1", "M", "h1", 1)]
    [InlineData("N,M,error\n8,4,16\n16,4,2\n8,8,16\n16,8,2", "N", null, 3)]
    [InlineData("N,M,error\n1000,4,4\n1000,8,1", null, null, 2)]
    [InlineData("Schritte,Fehler\n10,8\n20,1", "schritte", "Fehler", 3)]
    [InlineData("step size,gap\n0.1,8\n0.05,1", "step size", "gap", 3)]
    public void Options_choose_the_size_and_the_error(string text, string? refine, string? error, double order) =>
        Assert.All(Judged(text, null, refine, error).Series, series =>
            Near.Equal(order, series.Observed!.Value, 1e-12)
        );

    [Theory]
    [InlineData(
        "2 - alhpa",
        null,
        null,
        "--order: `alhpa` is not a column that is fixed in each series: did you mean `alpha`?"
    )]
    [InlineData("kind", null, null, "t:2: --order needs a number under `kind`, and not `a`.")]
    [InlineData("alpha - 1", null, null, "t:2: --order is -0.5 here, and must be over 0 and at most 100.")]
    [InlineData(null, "K", null, "t:1: --refine names no column: use one of alpha, kind, N.")]
    [InlineData(null, null, "eror", "t:1: --error names no column: did you mean `error`?")]
    public void A_wrong_option_is_refused(string? order, string? refine, string? error, string message) =>
        Assert.Equal(
            message,
            Assert.Throws<UsageException>(() => Judged("alpha,kind,N,error\n0.5,a,8,1", order, refine, error)).Message
        );

    [Needs("pdflatex")]
    public async Task Heads_and_cells_stay_text()
    {
        Report report = Judged(Unruly, "2", refine: "x_1");
        Assert.DoesNotMatch("<script|<i>", HtmlReport.Files(report)[0].Text);
        _box.Write("t.tex", Render(LatexReport.Write, report));
        Ended latex = await _box.Start(
                "pdflatex",
                ["-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "t.tex"]
            )
            .EndAsync();
        Assert.Contains("Output written on t.pdf", latex.Expect(0).Output);
    }

    [Fact]
    public void The_manual_shows_what_its_table_gives()
    {
        Report report = Judged(Repository.Blocks("docs/judge.md", "csv")[0], "2 - alpha");
        Assert.Contains(Repository.Blocks("docs/judge.md", "text")[0], Formats(report)[0]);
    }

    private static string[] Formats(Report report) =>
        [
            Render((output, one) => TextReport.Write(output, one, brief: false), report),
            Render(MarkdownReport.Write, report),
            Render(LatexReport.Write, report),
            Render(CsvReport.Write, report),
            HtmlReport.Files(report)[0].Text,
        ];

    private static string Render(Action<TextWriter, Report> write, Report report)
    {
        using var output = new StringWriter { NewLine = "\n" };
        write(output, report);
        return output.ToString();
    }
}
