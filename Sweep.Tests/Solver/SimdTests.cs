using MathNet.Numerics.LinearAlgebra;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Tests.Solver;

[Trait("Category", "Numerics")]
public class SimdTests
{
    // Were the runtime to rename these switches, CI would test one instruction set three times.
    [Fact]
    public void The_switches_that_CI_uses_take_effect()
    {
        Assert.False(Environment.GetEnvironmentVariable("DOTNET_EnableAVX512") == "0" && Pack.IsWide);
        Assert.False(
            Environment.GetEnvironmentVariable("DOTNET_EnableHWIntrinsic") == "0"
                && System.Numerics.Vector.IsHardwareAccelerated
        );
    }

    [Theory]
    [InlineData(2, 3.0)]
    [InlineData(3, 3.0)]
    [InlineData(16, 3.0)]
    [InlineData(17, 3.0)]
    [InlineData(33, 1e12)]
    [InlineData(100, 0.1)]
    public void A_step_is_a_dense_solve_and_its_norms_are_plain_sums(int m, double shift)
    {
        var random = new Random(m);
        double[] Noise(int count, double low, double high) =>
            [.. Enumerable.Range(0, count).Select(_ => random.Between(low, high))];
        double[] mu = Noise(m, 0.5, 2),
            c = Noise(m - 1, -1, 1),
            u = Noise(m - 1, -1, 1),
            f = Noise(m - 1, -1, 1),
            target = Noise(m - 1, -1, 1);
        double h = 1.0 / m;
        Matrix<double> operatorMatrix = Matrix<double>.Build.Dense(m - 1, m - 1, (i, j) => i == j
                ? (mu[i] + mu[i + 1]) / h / h - c[i]
            : Math.Abs(i - j) == 1 ? -mu[Math.Max(i, j)] / h / h
            : 0);
        Vector<double> ends = Vector<double>.Build.Dense(m - 1);
        ends[0] += 0.7 * mu[0] / h / h;
        ends[m - 2] -= 0.4 * mu[^1] / h / h;
        Vector<double> start = Vector<double>.Build.Dense([.. u]);
        Vector<double> d = (operatorMatrix + shift * Matrix<double>.Build.DenseIdentity(m - 1)).Solve(
            1.25 * (2 * Vector<double>.Build.Dense(f) + ends - operatorMatrix * start)
        );
        double[] e = [0.3, .. target.Select((value, i) => value - u[i] - d[i]), -0.2];

        using var workspace = new Workspace();
        var grid = new LaneLayout(m);
        var system = new DiffusionSystem(grid, h, mu, c, u, workspace);
        Pinned increment = workspace.Rent(grid.Width);
        Combination reference = Of(1, target);
        system.Step(Of(2, f), new Ends(0.7, -0.4), shift, 1.25, increment, reference);
        Subdiffusion.Solver.ErrorNorms norms = system.Norms(reference, new Ends(e[0], e[^1]));

        Assert.All(Enumerable.Range(1, m - 1), i =>
            Near.Equal(d[i - 1], increment[grid.Place(i)], 0, 1e-11 * d.AbsoluteMaximum())
        );
        Assert.All(Enumerable.Range(1, m - 1), i =>
            Near.Equal(u[i - 1] + d[i - 1], system.Solution[grid.Place(i)], 1e-10, 1e-10)
        );
        Near.Equal(Math.Sqrt(Enumerable.Range(1, m).Sum(i => Math.Pow(e[i] - e[i - 1], 2)) / h), norms.H1, 1e-10);
        Near.Equal(
            Math.Sqrt(Enumerable.Range(1, m).Sum(i => mu[i - 1] * Math.Pow(e[i] - e[i - 1], 2)) / h),
            norms.Energy,
            1e-10
        );
        Near.Equal(Math.Sqrt(h * e.Sum(value => value * value)), norms.L2, 1e-10);
        Near.Equal(e.Max(Math.Abs), norms.Max, 1e-10);

        Combination Of(double coefficient, double[] values)
        {
            Pinned vector = workspace.Rent(grid.Width);
            grid.Scatter(values, vector);
            var combination = new Combination();
            combination.Add(coefficient, vector);
            return combination;
        }
    }
}
