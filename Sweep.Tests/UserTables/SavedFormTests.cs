using System.Text;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Work;
using static Subdiffusion.Tests.UserTables.Given;

namespace Subdiffusion.Tests.UserTables;

/// <summary>Each way to save a table gives the numbers of the clean one, or a message with the line and the cause.</summary>
public class SavedFormTests
{
    private const string Clean = "alpha,N,error\n0.4,8,0.04\n0.4,16,0.01\n0.6,8,0.06\n0.6,16,0.03\n";

    private static readonly string[] CleanNumbers = ["α = 0.4: 8 0.04, 16 0.01", "α = 0.6: 8 0.06, 16 0.03"];

    [Theory]
    [InlineData(Clean)]
    [InlineData(
        "| N | α = 0.4: L2 | H1 | α = 0.6: L2 | H1 |\n| 8 | 0.04 | 2 | 0.06 | 2 |\n| 16 | 0.01 | 1 | 0.03 | 1 |"
    )]
    [InlineData("N,error\nalpha = 0.4\n8,0.04\n16,0.01\norder = 2\nalpha = 0.6\n8,0.06\n16,0.03\norder = 1")]
    [InlineData(Clean + "Total,48,0.14")]
    [InlineData("\e[32malpha\e[0m N error\0\n0.4 8 0.04\n0.4 16 0.01\n0.6 8 0.06\n0.6 16 \e[1;31m0.03\e[0m")]
    [InlineData(
        "L2 error against N, on a 5\" disk\r\rALPHA , n , Err\r0.6,16,.03\r0.4,16,1D-2\r,,\r0.6,8,6.0×10^-2\r0.4,8,4(-2)"
    )]
    [InlineData(
        "sep=;\nα;dt;\"L2\nerror\";EOC;CPU (s)\n0,4;0,125;4,0E-02;;1\n;0,0625;0,01;2;2\n0,6;2^-3;0,06;;1\n;2⁻⁴;0,03;1;3"
    )]
    [InlineData(",alpha,N,error\n0,0.4,8,0.04\n1,0.4,16,0.01\n2,0.6,8,0.06\n3,0.6,16,0.03")]
    [InlineData("alpha\tN\terror\n1\t0.4\t8\t0.04\n2\t0.4\t16\t0.01\n3\t0.6\t8\t0.06\n4\t0.6\t16\t0.03")]
    [InlineData(
        "   alpha   N  error\n0    0.4   8   0.04\n1    0.4  16   0.01\n2    0.6   8   0.06\n3    0.6  16   0.03"
    )]
    [InlineData("# alpha N error\n4e-1 8.0e0 4e-2\n4e-1 1.6e1 1e-2\n# 0.4 32 7\n6e-1 8.0e0 6e-2\n6e-1 1.6e1 3e-2")]
    [InlineData(
        "alpha N H1 error order CPU time (s)\n0.4 8 0.04 1\n0.4 16 0.01 2.0 2\n0.6 8 0.06 1\n0.6 16 0.03 1.0 2"
    )]
    [InlineData(
        "alpha   h    max error  rate\n-----\n  0.4  1/8   0.04\n       1/16  0.01       2\n  0.6  1/8   0.06\n       1/16  0.03       1"
    )]
    [InlineData(
        "alpha = 0.4\nN error rate\n8 0.04\n16 0.01 2\n\nalpha = 0.6\nN error rate\n8 0.06\n16 0.03 1\nElapsed time is 3 seconds."
    )]
    [InlineData("N,error\nalpha=0.4,\n8,0.04\n16,0.01\nalpha=0.6,\n8,0.06\n16,0.03\nmean,0.035")]
    [InlineData("alpha,N,error\n0.4,8,0.04\n0.4,16,0.01\n0.4,16,0.01\nN,error,alpha\n8,0.06,0.6\n16,0.03,0.6")]
    [InlineData("N,alpha,error\n8,0.4,0.04\n,0.6,0.06\n16,0.4,0.01\n,0.6,0.03")]
    [InlineData(
        "alpha,N,M,tau,error\n0.4,8,80,0.125,0.04\n0.4,16,160,0.0625,0.01\n0.6,8,160,0.125,0.06\n0.6,16,320,0.0625,0.03"
    )]
    [InlineData(",alpha = 0.4,,alpha = 0.6,\nN,error,order,error,order\n8,0.04,,0.06,\n16,0.01,2,0.03,1")]
    [InlineData(
        "| N | α = 0.4 | order | α = 0.6 | order |\n|--:|--:|--:|--:|--:|\n| 8 | **0.04** | 2 | 0.06 | 1 |\n| 16 | 0.01 | | 0.03 | |"
    )]
    [InlineData(
        """
            \begin{tabular}{ccc} \toprule
            $\alpha$ & $\tau$ & $L^\infty$ \\ \midrule
            \multirow{2}{*}{0.4} & $\frac{1}{8}$ & $4\times10^{-2}$ \\
             & $2^{-4}$ & 1.0e-2 \\
            \hline 0.6 & 1/8 & \textbf{0.06} \\
             & 1/16 & \num{3e-2} \\ \bottomrule
            \end{tabular}
            """
    )]
    [InlineData(
        """
             & \multicolumn{2}{c}{$\alpha=0.4$} & \multicolumn{2}{c}{$\alpha=0.6$} \\
            $N$ & Error & Order & Error & Order \\
            8 & 0.04 & -- & 0.06 & -- \\
            16 & 0.01 & 2 & 0.03 & 1 \\
            """
    )]
    public void A_saved_form_gives_the_clean_numbers(string text) => Assert.Equal(CleanNumbers, Numbers(Judged(text)));

    [Fact]
    public void A_workbook_gives_the_clean_numbers_from_one_sheet_or_several()
    {
        byte[] one = Xlsx(
            ("Notes", "Nothing here"),
            ("Data", "Errors\n\n,alpha,N,error\n,0.4,8,0.04\n,,16,0.01\n,0.6,8,0.06\n,,16,0.03")
        );
        byte[] two = Xlsx(("alpha=0.4", "h,L2\n1/8,0.04\n1/16,0.01"), ("alpha=0.6", "h,L2\n1/8,0.06\n1/16,0.03"));
        Assert.Equal(CleanNumbers, Numbers(Judged(one)));
        Assert.Equal(CleanNumbers, Numbers(Judged(two)));
        Assert.StartsWith("t, sheet S, row 3: `error` is `x`", Refusal(Xlsx(("S", "N,error\n8,1\n16,x"))));
    }

    [Fact]
    public void Seeded_tables_keep_their_numbers_in_any_mixture_of_forms()
    {
        var random = new Random(20);
        for (int trial = 0; trial < 200; trial++)
        {
            double[] alphas = [0.25, 0.5, 0.75];
            int[] sizes = [.. Enumerable.Range(3, random.Next(2, 9)).Select(k => 1 << k)];
            (double Alpha, int N, double Error)[] points =
            [
                .. from alpha in alphas from n in sizes select (alpha, n, random.Next(1, 9999) / 1e7),
            ];
            string[] expected =
            [
                .. points
                    .GroupBy(p => p.Alpha)
                    .Select(same => $"α = {same.Key}: " + string.Join(", ", same.Select(p => $"{p.N} {p.Error:G12}"))),
            ];
            string separator = Any(",", ";", "\t", "   ", " | ");
            bool commas = separator != "," && Any(true, false),
                steps = Any(true, false),
                merged = separator != "   " && Any(true, false);
            string exponent = Any("e", "E", "D");
            int[] columns = Any<int[]>([0, 1, 2], [0, 1, 2, 3], [2, 0, 1], [3, 1, 2, 0]);
            random.Shuffle(points);

            IEnumerable<string> rows = points.Select(
                (p, i) =>
                    Row(
                        merged && i > 0 && points[i - 1].Alpha == p.Alpha ? "" : $"{p.Alpha}",
                        steps ? $"1/{p.N}" : $"{p.N}",
                        $"{p.Error:0.000e+00}".Replace("e", exponent),
                        $"{i + 1}"
                    )
            );
            string text = string.Join(
                Any("\n", "\r\n", "\n\n"),
                [
                    Any("", "Table 2: errors against N"),
                    Row("Alpha", steps ? "tau" : "N", Any("error", "Linf", "H1 error"), "No"),
                    .. rows,
                ]
            );
            Encoding encoding = Any(Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode);
            Assert.Equal(expected, Numbers(Judged([.. encoding.GetPreamble(), .. encoding.GetBytes(text)])));

            string Row(params string[] cells) =>
                string.Join(separator, columns.Select(i => commas ? cells[i].Replace('.', ',') : cells[i]));
        }

        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
    }

    [Theory]
    [InlineData("N,error\n512,0.5\n\"1,024\",0.25")]
    [InlineData("N;error\n512;0,5\n1.024;0,25")]
    [InlineData("N;error\n512;0,5\n1 024;0,25")]
    public void Thousands_may_be_marked_in_a_count(string text) =>
        Assert.Equal(["the table: 512 0.5, 1024 0.25"], Numbers(Judged(text)));

    [Theory]
    [InlineData("error,N\n4,8\n#DIV/0!,16", "the table: 8 4, 16 ")]
    [InlineData("along,norm,N,error\nh,L2,8,4\nh,L2,16,1", "along = h, norm = L2: 8 4, 16 1")]
    public void A_row_is_not_taken_for_a_comment_or_a_header(string text, string numbers) =>
        Assert.Equal([numbers], Numbers(Judged(text)));

    [Fact]
    public void Titles_tell_blocks_apart_only_where_nothing_else_does()
    {
        Assert.Equal(
            ["Mine: 8 4, 16 1", "Theirs: 8 6, 16 3"],
            Numbers(Judged("Mine\nN,error\n8,4\n16,1\nTheirs\nN,error\n8,6\n16,3"))
        );
        Assert.Equal(["the table: 8 4, 16 1"], Numbers(Judged("Page 1\nN,error\n8,4\nContinued\nN,error\n16,1")));
    }

    [Theory]
    [InlineData("", "t: no table was found")]
    [InlineData("8,0.1\n16,0.05", "t: no table was found")]
    [InlineData("N,error\n8,0,1\n16,0,05", "t:2: this line has 3 cells under 2 heads")]
    [InlineData("N,error\n8,0.1\n16,-0.05", "t:3: `error` is `-0.05`, which is negative")]
    [InlineData("N,error\n8,0.1\n16,0.o5", "t:3: `error` is `0.o5`, which is not a number")]
    [InlineData("N,error\n8,0.1\n1b,0.05", "t:3: `N` is `1b`, and must be a whole number")]
    [InlineData("N,error\n8,0.1\n1/16,0.05", "t:3: `N` is `1/16`, and must be a whole number")]
    [InlineData(
        "h,error\n1/8,0.1\nJan-32,0.05",
        "t:3: `h` is `Jan-32`, and must be a positive number such as 0.01 or 1/32. A spreadsheet"
    )]
    [InlineData("h,error\n0.1,0.1\n0.000,0.05", "t:3: `h` is `0.000`, and must be a positive")]
    [InlineData("N,error\n8,0.1\n\n8,0.2", "t:4: N = 8 has another error at t:2")]
    [InlineData("N;error\n8;1,234\n16;0.5\n32;0.2", "t:2: `1,234` under `error` may be 1234 or a decimal")]
    [InlineData("N,M,error\n8,8,0.1\n16,32,0.05", "t:1: both `N` and `M` vary")]
    [InlineData("N,error,error\n8,1,2", "t:1: two columns are headed `error`")]
    [InlineData("N,error\n8,1\nM,error\n8,2", "t:3: this table has other columns than the one at t:1")]
    [InlineData("alpha,N,error\n,8,1\n0.5,16,1", "t:2: `alpha` is empty")]
    [InlineData("alpha h error rate\n0.5 1/8 0.1 -\n1/16 0.05 1.0", "t:3: this line has 3 cells under 4 heads")]
    [InlineData("N,error\n8,-\n16,", "t:1: `error` has no values")]
    [InlineData("PK\u0003\u0004 and no more", "t: this is not an xlsx workbook")]
    public void What_is_ambiguous_or_wrong_is_refused_at_its_line(string text, string message) =>
        Assert.StartsWith(message, Refusal(Encoding.UTF8.GetBytes(text)));

    [Theory]
    [InlineData("N,error\n8,4\n16,\n32,1", "t:3: `error` has no value, so this point is left out")]
    [InlineData(
        "N,error\n8,4\n16;2\n32,1",
        "t:3: this line has numbers but is no row of the table, and was passed over"
    )]
    [InlineData(
        "N,cells,error\n8,64,4\n32,1024,1",
        "t:1: `cells` changes along with `N`, so it does not tell series apart"
    )]
    public void What_is_left_out_is_told(string text, string warning)
    {
        Report report = Judged(text);
        Assert.Equal(["the table: 8 4, 32 1"], Numbers(report));
        Assert.Equal(warning, Assert.Single(report.FileWarnings).Message);
    }

    [Fact]
    public void A_table_past_a_limit_is_refused()
    {
        string rows = "N,error" + string.Concat(Enumerable.Range(1, 10_000).Select(n => $"\n{n},1"));
        Assert.Contains("limit of 10000 lines", Refusal(Encoding.UTF8.GetBytes(rows)));
        Assert.Contains("limit of 10000 rows", Refusal(Xlsx(("S", rows))));
        Assert.Contains("limit of 16 MiB", Refusal(Xlsx(("S", new string('a', 16 << 20)))));
    }

    [Fact]
    public void A_damaged_table_is_reported_or_refused_with_a_message()
    {
        var random = new Random(21);
        string[] tables = [Clean, File.ReadAllText(Sample("console.txt")), File.ReadAllText(Sample("spreadsheet.csv"))];
        string[] pieces =
        [
            "",
            ",",
            ";",
            " ",
            "\n",
            "\"",
            "-",
            "0",
            "e300",
            "/",
            "N",
            "a=1",
            "NaN",
            "#",
            "L2",
            "\0",
            "&",
        ];
        int reported = 0;
        for (int trial = 0; trial < 600; trial++)
        {
            string text = tables[trial % tables.Length];
            for (int edits = random.Next(1, 4); edits > 0; edits--)
            {
                int at = random.Next(text.Length - 3);
                text = text.Remove(at, random.Next(4)).Insert(at, pieces[random.Next(pieces.Length)]);
            }

            Exception? thrown = Record.Exception(() => HtmlReport.Files(Judged(text, "1.5")));
            Assert.True(thrown is null or UsageException, $"{text}\n{thrown}");
            reported += thrown is null ? 1 : 0;
        }

        Assert.InRange(reported, 100, 500);
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<UsageException>(() => Judged(bytes)).Message;
}
