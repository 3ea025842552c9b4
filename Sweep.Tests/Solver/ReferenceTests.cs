using Subdiffusion.Solver;

namespace Subdiffusion.Tests.Solver;

/// <summary>CI runs these again with AVX-512 off, and with all intrinsics off.</summary>
[Trait("Category", "Numerics")]
public class ReferenceTests
{
    [Theory]
    [InlineData(HistoryMethod.Fast)]
    [InlineData(HistoryMethod.Direct)]
    public void Small_solves_match_the_oracle(HistoryMethod history) =>
        Assert.All(Repository.Csv("small-solves.csv"), row =>
            Near.Errors(row, Solve.Run(RequestOf(row) with { History = history }).Error)
        );

    // The whole of every table is checked through the command line; this is the part that is repeated for each
    // instruction set.
    [Fact]
    public void The_coarsest_cell_of_each_tables_last_column_matches_at_full_size() =>
        Assert.All(
            Repository
                .Csv("paper-tables.csv")
                .Where(row => row["N"] is "100" or "128")
                .Reverse()
                .DistinctBy(row => row["table"]),
            row => Near.Errors(row, Solve.Run(RequestOf(row)).Error)
        );

    [Fact]
    public void Kernels_match_the_oracle() => Assert.All(Repository.Csv("kernels.csv"), row =>
        {
            var kernel = new CaputoKernel(
                SchemeOf(row),
                row.Number("alpha"),
                TimeMesh.Graded((int)row.Number("N"), row.Number("gamma"))
            );
            Near.Equal(row.Number("A"), kernel.Row((int)row.Number("n"))[(int)row.Number("k") - 1], 1e-12);
        });

    [Fact]
    public void Mittag_Leffler_matches_its_series() =>
        Assert.All(Repository.Csv("mittag-leffler.csv"), row =>
            Near.Equal(
                row.Number("value"),
                MittagLeffler.Evaluate(row.Number("alpha"), row.Number("beta"), row.Number("z")),
                1e-12,
                1e-15
            )
        );

    // From the series in 400 digits.
    [Theory]
    [InlineData(0.5, 1, 5, 144009798674.66104)]
    [InlineData(0.3, 2.5, 2, 2482.9800858852487)]
    [InlineData(0.9, 10, 30, 19348.511836480046)]
    [InlineData(0.9, 10, -30, 5.447874452990398e-7)]
    [InlineData(1, 2, -40, 0.025)]
    [InlineData(0.7, -1.5, -3, 0.038000788428595289)]
    [InlineData(0.05, 1, 1.1, 16695.6137764808)]
    [InlineData(0.6, 40, 9, 6.4696858216454929e-46)]
    [InlineData(0.8, 1, 0.8, 2.548608652228058)]
    public void Mittag_Leffler_holds_beyond_the_table(double alpha, double beta, double z, double value) =>
        Near.Equal(value, MittagLeffler.Evaluate(alpha, beta, z), 1e-12);

    [Fact]
    public void Mittag_Leffler_returns_at_every_argument()
    {
        foreach (double alpha in new[] { 1e-300, 1e-6, 0.01, 0.5, 1 })
        {
            Assert.All(
                new[]
                {
                    double.NegativeInfinity,
                    -1e300,
                    -1,
                    -1e-300,
                    0.9999,
                    1,
                    1.0001,
                    1e300,
                    double.PositiveInfinity,
                },
                z => Assert.True(MittagLeffler.Evaluate(alpha, 1, z) >= 0, $"α = {alpha}, z = {z}")
            );
        }

        Near.Equal(0.5, MittagLeffler.Evaluate(1e-300, 1, -1), 1e-12);
        Assert.Equal(double.NaN, MittagLeffler.Evaluate(2.5, 1, -1));
    }

    private static Scheme SchemeOf(Dictionary<string, string> row) =>
        Enum.Parse<Scheme>(row["scheme"], ignoreCase: true);

    private static SolveRequest RequestOf(Dictionary<string, string> row) =>
        Samples.Request(
            row["problem"] == "example1" ? Problem.Example1 : Problem.Example2,
            SchemeOf(row),
            row.Number("alpha"),
            row["mesh"] == "graded"
                ? TimeMesh.Graded((int)row.Number("N"), row.Number("gamma"))
                : TimeMesh.InitiallyGraded((int)row.Number("N"), row.Number("gamma")),
            (int)row.Number("M"),
            row.Number("sigma")
        );
}
