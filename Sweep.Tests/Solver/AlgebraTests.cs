using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Tests.Solver;

/// <summary>The kernels of dense algebra against plain loops, at lengths on and off the vector widths.</summary>
[Trait("Category", "Numerics")]
public class AlgebraTests
{
    private readonly Random _random = new(11);

    public static TheoryData<int> Lengths => [1, 3, 16, 37, 100];

    [Theory, MemberData(nameof(Lengths))]
    public void Vector_operations_are_their_loops(int n)
    {
        double[] x = Noise(n);
        double[] z = Noise(n);
        double[] start = Noise(n);
        Check(y => Vectors.AddScaled(y, 0.3, x), i => start[i] + 0.3 * x[i]);
        Check(y => Vectors.Combine(y, 2, x, -3, z), i => 2 * x[i] - 3 * z[i]);
        Check(y => Vectors.Scale(y, 7), i => 7 * start[i]);
        Check(y => Vectors.Difference(y, 5, x, z), i => 5 * (x[i] - z[i]));
        Check(y => Vectors.AddDifference(y, 5, x, z), i => start[i] + 5 * (x[i] - z[i]));
        Check(y => Vectors.Multiply(y, x, z, shift: 2), i => (x[i] + 2) * z[i]);
        Check(y => Vectors.Divide(y, x, shift: 2), i => start[i] / (x[i] + 2));
        Check(y => Vectors.AddProduct(y, x, z), i => start[i] + x[i] * z[i]);
        Check(y => Vectors.Rotate(y, [.. x], 0.6, 0.8), i => 0.6 * start[i] - 0.8 * x[i]);
        Check(y => Vectors.Rotate([.. x], y, 0.6, 0.8), i => 0.8 * x[i] + 0.6 * start[i]);
        Check(y => Vectors.AtLeast(y, x, 0.2, 0.1), i => Math.Max(x[i] + 0.2, 0.1));
        Check(y => Assert.True(Vectors.Residual(y, x)), i => x[i] - start[i]);
        Check(y => Assert.True(Vectors.Residual(y, x, z, 3, x)), i => x[i] - start[i] + z[i] - 3 * x[i]);
        Check(y => Vectors.AddToBoth(x, y, [.. z]), i => start[i] + x[i]);
        Check(y => Vectors.AddToBoth(x, [.. z], y), i => start[i] + x[i]);
        Assert.Equal(
            (x.Max(Math.Abs), x.Zip(z, (a, b) => Math.Abs(a + b)).Max(), 2 * x.Max(Math.Abs)),
            Vectors.AddToBoth(x, [.. z], [.. x])
        );
        Near.Equal(Sum(n, i => x[i] * z[i]), Vectors.Dot(x, z), 0, 1e-14);
        Near.Equal(Sum(n, i => start[i] * x[i] * z[i]), Vectors.Dot(start, x, z), 0, 1e-14);
        Assert.Equal((x.Min(), x.Max()), Vectors.Range(x));
        Assert.Equal(-1, Vectors.FirstNotFinite(x));
        x[^1] = double.PositiveInfinity;
        x[n / 2] = double.NaN;
        Assert.Equal(n / 2, Vectors.FirstNotFinite(x));
        Assert.False(Vectors.Residual([.. z], x));

        void Check(Action<double[]> operation, Func<int, double> expected)
        {
            double[] y = [.. start];
            operation(y);
            Assert.All(y, (value, i) => Near.Equal(expected(i), value, 0, 1e-14));
        }
    }

    [Theory, MemberData(nameof(Lengths))]
    public void One_vector_against_many_is_a_loop_over_them(int n)
    {
        double[][] many = [.. Enumerable.Range(0, 11).Select(_ => Noise(n + 2))];
        double[] weights = Noise(many.Length);
        double[] x = Noise(n);
        double[] y = [.. x];
        ManyVectors.AddCombination(y, weights, many, first: 2);
        Assert.All(y, (value, i) =>
            Near.Equal(x[i] + Sum(many.Length, j => weights[j] * many[j][i + 2]), value, 0, 1e-14)
        );
        Assert.All(ManyVectors.Dots(x, many), (dot, j) => Near.Equal(Sum(n, i => x[i] * many[j][i]), dot, 0, 1e-14));
    }

    [Theory, MemberData(nameof(Lengths))]
    public void Folding_pairs_each_value_with_its_mirror_image(int n) => Assert.All([1, -1, 0], parity =>
        {
            double[] line = Noise(n);
            var half = new double[parity == 0 ? n : (n + 1) / 2];
            Folding.Fold(line, parity, half);
            Assert.All(half, (value, i) => Assert.Equal(line[i] + parity * line[n - 1 - i], value));

            var whole = new double[n];
            Folding.Unfold(half, parity, whole);
            Assert.All(whole, (value, i) =>
                Assert.Equal(half.ElementAtOrDefault(i) + parity * half.ElementAtOrDefault(n - 1 - i), value)
            );
        });

    [Theory, MemberData(nameof(Lengths))]
    public unsafe void A_strip_has_its_lines_side_by_side(int n)
    {
        int size = Tiles.Size;
        double[] lines = Noise(size * n);
        (double[] strip, double[] back, double[] turned) = (
            new double[size * n],
            new double[size * n],
            new double[size * n]
        );
        int tiles = n / size;
        fixed (
            double* from = lines,
                middle = strip,
                to = back,
                other = turned
        )
        {
            Tiles.ToStrip(from, n, middle, n);
            Tiles.ToLines(middle, to, n, n);
            Tiles.Transpose(from, size * size, other, size * size, tiles);
        }

        Assert.All(strip, (value, p) => Assert.Equal(lines[p % size * n + p / size], value));
        Assert.Equal(lines, back);
        Assert.All(turned[..(tiles * size * size)], (value, p) =>
            Assert.Equal(lines[p - p % (size * size) + p % size * size + p / size % size], value)
        );
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(6, 16, 32)]
    [InlineData(13, 300, 21)]
    [InlineData(4, 300, 37)]
    [InlineData(5, 0, 3)]
    [InlineData(0, 5, 32)]
    public void The_matrix_product_is_three_loops(int rows, int inner, int columns)
    {
        var a = new Matrix(rows, inner, Noise(rows * inner));
        var b = new Matrix(inner, columns, Noise(inner * columns));
        var product = new Matrix(rows, columns, Noise(rows * columns));
        MatrixKernel.Multiply(a, b, product);
        Assert.All(product.Values, (value, p) =>
            Near.Equal(Sum(inner, k => a[p / columns, k] * b[k, p % columns]), value, 0, 1e-13)
        );
    }

    [Theory]
    [InlineData(3, 5)]
    [InlineData(200, 19)]
    public void The_triangular_factor_keeps_a_length_that_cancels(int rows, int count)
    {
        // The last column is the sum of the others, but for a gap that a Gram matrix would lose.
        double[][] columns = [.. Enumerable.Range(0, count).Select(_ => Noise(rows))];
        double[] gap = [.. columns[^1].Select(value => 1e-9 * value)];
        columns[^1] = [.. gap.Select((value, i) => value + Sum(count - 1, j => columns[j][i]))];
        double[] weights = [.. Noise(rows).Select(value => 2 + value)];
        using var workspace = new Workspace();
        var r = new TriangularFactor(count, workspace, default);
        r.AddRows((j, first, values) => columns[j].AsSpan(first, values.Length).CopyTo(values), weights);

        double square = Sum(count, i => Math.Pow(r[i, count - 1] - Sum(count - 1, j => r[i, j]), 2));
        Near.Equal(Sum(rows, i => weights[i] * gap[i] * gap[i]), square, 1e-4);
    }

    [Theory, MemberData(nameof(Lengths))]
    public void The_eigenvectors_are_orthonormal_and_rebuild_the_matrix(int n)
    {
        double[] noise = Noise(n * n);
        Func<int, int, double>[] kinds =
        [
            (i, j) => noise[i * n + j] + noise[j * n + i],
            (i, j) => i == j ? 2 : -Convert.ToInt32(Math.Abs(i - j) == 1 || Math.Abs(i - j) == n - 1),
            (i, j) => Math.Pow(0.5, i + j) / (1 + i + j),
        ];
        Assert.All(kinds, element =>
        {
            (double[] values, Matrix q) = SymmetricEigen.Of(Matrix.Of(n, n, element), default);
            for (int p = 0; p < n * n; p++)
            {
                (int i, int j) = Math.DivRem(p, n);
                Near.Equal(element(i, j), Sum(n, k => q[k, i] * values[k] * q[k, j]), 0, 1e-13);
                Near.Equal(i == j ? 1 : 0, Sum(n, k => q[i, k] * q[j, k]), 0, 1e-14);
            }
        });
    }

    private static double Sum(int count, Func<int, double> term) => Enumerable.Range(0, count).Sum(term);

    private double[] Noise(int count) => [.. Enumerable.Range(0, count).Select(_ => _random.Between(-1, 1))];
}
