using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Tests.Elements;

public class SparseTests
{
    [Theory]
    [InlineData("domain: [0, 1]", "M: 300", true)]
    [InlineData(Posed.Plate, "space: p2, M: 5", true)]
    [InlineData(Posed.Plate, "M: 7", false)]
    [InlineData($"{Posed.Square}, boundary: periodic", "space: compact, M: 40", false)]
    public void The_factors_alone_solve_a_random_system(string problem, string point, bool isSymmetric)
    {
        Discretisation space = Posed.Of(problem, point).Discretised();
        var random = new Random(5);
        var matrix = new SparseMatrix(space.Pattern);
        for (int entry = 0; entry < matrix.Values.Length; entry++)
        {
            matrix.Values[entry] = 2 * random.NextDouble() - 1;
            matrix.Values[isSymmetric ? space.Elimination.Mirror[entry] : entry] = matrix.Values[entry];
        }

        for (int node = 0; node < space.Count; node++)
        {
            matrix.Values[space.Pattern.Entry(node, node)] = space.Pattern.Neighbours(node).Length;
        }

        double[] expected = RandomVector(space, random);
        double[] x = matrix.Times(expected);
        var factors = new SparseFactors(space.Elimination, isSymmetric, default);

        factors.Factor(matrix);
        factors.Solve(x);

        Assert.True(factors.HasPositivePivots);
        Assert.InRange(expected.Zip(x, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-13);
    }

    [Fact]
    public void Old_factors_serve_a_matrix_that_drifts_even_past_definiteness()
    {
        var space = (LagrangeElements)Posed.Of(Posed.Ell, "M: 16").Discretised();
        var solver = new SparseSolver(space.Elimination, isSymmetric: true, default);
        var matrix = new SparseMatrix(space.Pattern);
        var random = new Random(7);
        var x = new double[space.Count];
        for (int step = 0; step < 100; step++)
        {
            double[] expected = RandomVector(space, random);
            Vectors.Combine(
                matrix.Values,
                1,
                space.Norms.Laplacian.Values,
                3000.0 / (step + 20) - 45,
                space.Mass.Values
            );

            Assert.True(solver.Solve(matrix, matrix.Times(expected), x, 1e-12));
            Assert.InRange(expected.Zip(x, (a, b) => Math.Abs(a - b)).Max(), 0, 1e-10);
        }

        // The least eigenvalue of this domain is 9.64.
        Assert.InRange(solver.Factorings, 2, 50);
        Assert.False(solver.IsDefinite(matrix));
    }

    [Theory]
    [InlineData("domain: [[0, 1], [0, 1000]]")]
    [InlineData(Posed.Plate)]
    public void The_factors_grow_as_n_log_n(string domain)
    {
        Discretisation space = Posed.Of(domain, domain == Posed.Plate ? "M: 16" : "M: 100").Discretised();

        double entries = space.Elimination.Fronts.Sum(front => (double)front.Pivots * front.Nodes.Length);

        Assert.InRange(entries / (space.Count * Math.Log2(space.Count)), 1, 4.5);
    }

    private static double[] RandomVector(Discretisation space, Random random)
    {
        double[] vector = [.. Enumerable.Range(0, space.Count).Select(_ => random.NextDouble())];
        space.ClearFixed(vector);
        return vector;
    }
}
