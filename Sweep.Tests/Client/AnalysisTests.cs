using Subdiffusion.Client.Judging;
using Subdiffusion.Client.Results;
using static Subdiffusion.Tests.Support.Samples;

namespace Subdiffusion.Tests.Client;

public class AnalysisTests
{
    [Fact]
    public void Orders_use_the_true_ratio_keep_their_sign_and_skip_what_is_missing()
    {
        Check([10, 30, 100], [1e-2, 1 / 900.0, 1e-4], [2, 2, null]);
        Check([10], [0.1], [null]);
        Check([10, 20, 40], [0.16, null, 0.01], [2, null, null]);
        Check([10, 20, 40], [0.1, 0, 0], [null, null, null]);
        Check([10, 20], [0.1, 0.4], [-2, null]);
        Near.Equal(1.5, Orders.Fitted([1, 2, 4, 8], [8, 4, 1, null])!.Value, 1e-14);

        static void Check(int[] sizes, double?[] errors, double?[] expected) =>
            Assert.Equal(
                expected,
                Orders.Pairwise(sizes, errors).Select(order => order is null ? order : Math.Round(order.Value, 12))
            );
    }

    [Fact]
    public void Rows_keep_the_files_order_and_orders_follow_the_sizes_around_a_failed_point()
    {
        Frame rows = Solved(
            "{problem: {domain: [0, 1], source: 1/(t - 0.125)}, alpha: 0.5, N: [101, 11, 32], M: 8}"
        ).Results;
        double?[] errors = rows.Get<double?>("error"),
            orders = rows.Get<double?>("observed_order");
        Assert.Equal(["ok", "ok", "failed"], rows.Get<string>("status"));
        Assert.Equal((null, null, null), (orders[0], orders[2], errors[2]));
        Near.Equal(Math.Log(errors[1]!.Value / errors[0]!.Value) / Math.Log(101.0 / 11), orders[1]!.Value, 1e-12);
        Assert.Equal("two-mesh", rows.Get<string?>("error_kind")[0]);
    }

    [Theory]
    [InlineData("t*x^2")]
    [InlineData("0")]
    public void An_exact_scheme_is_rounding_limited(string exact) =>
        Assert.Equal(
            ["rounding-limited"],
            Solved($"{{problem: {{domain: [0, 1], exact: {exact}}}, alpha: 0.5, sigma: 1, N: [20, 40, 80]}}")
                .Series.Get<string>("verdict")
        );

    [Theory]
    [InlineData(201)]
    [InlineData(400)]
    public void The_spatial_error_is_estimated_and_the_advised_M_does(int m)
    {
        const string Text =
            "{problem: example2, scheme: fraccn, alpha: 0.4, sigma: 1.2, gamma: 2, N: [16, 32, 64, 128]}";
        ResultSet coarse = Solved(Text, $"M={m}");
        Near.Equal(
            Solved(Text, $"M={m}", "N=5000").Results.Get<double?>("error")[0]!.Value,
            coarse.Series.Get<double?>("spatial_error")[0]!.Value,
            0.05
        );
        Assert.Equal(
            (4, "space-limited", true),
            (
                coarse.Results.Count,
                coarse.Series.Get<string?>("verdict")[0],
                coarse.Results.Get<bool?>("space_limited")[^1]
            )
        );
        Assert.DoesNotContain(
            true,
            Solved(Text, $"M={coarse.Series.Get<int?>("advised_M")[0]}").Results.Get<bool?>("space_limited")
        );
    }

    [Fact]
    public void The_classical_consistency_error_loses_what_the_paper_says()
    {
        Frame rows = Solved(SweepFile("consistency"), "M=8").Results;
        foreach (
            (string column, double[] predicted) in new[]
            {
                ("consistency", new[] { 1, 1.5 }),
                ("consistency_classical", [0.5, 0.75]),
            }
        )
        {
            Assert.Equal(predicted, rows.Get<double?>($"predicted_{column}").Distinct().Cast<double>());
            Assert.All([0, 1], series =>
                Near.Equal(predicted[series], rows.Get<double?>($"order_{column}")[5 * series + 3]!.Value, 0, 0.06)
            );
        }
    }

    [Theory]
    [InlineData("moving-boundary")]
    [InlineData("relaxation")]
    [InlineData("travelling-wave")]
    [InlineData("two-powers")]
    [Trait("Category", "Numerics")]
    public void Own_problems_match_the_oracle(string name)
    {
        Frame rows = Solved(File.ReadAllText(Repository.Reference($"problems/{name}.yaml"))).Results;
        Dictionary<string, string>[] expected = Repository.Csv($"problems/{name}.csv");
        Assert.Equal(expected.Length, rows.Count);
        Assert.All(expected, (row, i) => Near.Errors(row, column => rows.Get<double?>(column)[i]!.Value));
    }

    [Fact]
    public void No_formula_puts_a_NaN_in_a_row_or_fails_without_a_reason()
    {
        var random = new Random(8);
        string[] leaves = ["x", "t", "t", "2", "0.5", "1e200", "alpha"],
            calls = ["sin", "log", "sqrt", "exp", "abs", "gamma", "tan", "-"],
            operators = ["+", "-", "*", "*", "/", "^"];
        var statuses = new List<string?>();
        for (int i = 0; i < 300; i++)
        {
            Frame rows = Solved(
                $"{{problem: {{domain: [0, 1], {(i % 2 == 0 ? "exact" : "source")}: \"{Grow(3)}\"}}, alpha: 0.5, N: [2, 3], M: 3}}"
            ).Results;
            Assert.All(
                rows.Columns.Select(column => column.Value).OfType<double?[]>().SelectMany(column => column),
                value => Assert.True(double.IsFinite(value ?? 0))
            );
            Assert.All(rows.Get<string?>("message"), message => Assert.DoesNotContain("Exception", message ?? ""));
            statuses.AddRange(rows.Get<string?>("status"));
        }

        Assert.Equal(["failed", "ok"], statuses.Distinct().Order());

        string Grow(int depth) =>
            depth == 0 ? random.GetItems(leaves, 1)[0]
            : random.Next(3) == 0 ? $"{random.GetItems(calls, 1)[0]}({Grow(depth - 1)})"
            : $"({Grow(depth - 1)} {random.GetItems(operators, 1)[0]} {Grow(random.Next(depth))})";
    }
}
