using MathNet.Numerics.LinearAlgebra;
using Subdiffusion.Solver.History;
using Subdiffusion.Solver.Interval;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Special;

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

    [Fact]
    public void The_mode_kernel_is_two_matrix_products()
    {
        CheckModeKernel<WidePack>();
        CheckModeKernel<PortablePack>();
    }

    [Theory]
    [InlineData(2, 3.0)]
    [InlineData(3, 3.0)]
    [InlineData(16, 3.0)]
    [InlineData(17, 3.0)]
    [InlineData(33, 1e12)]
    [InlineData(100, 0.1)]
    [InlineData(7, -60.0)]
    [InlineData(100, -200.0)]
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
        Assert.True(system.Step(Of(2, f), new Ends(0.7, -0.4), shift, 1.25, increment, reference));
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

    [Theory]
    [InlineData(1e-9, 1)]
    [InlineData(0.05, 1e-3)]
    [InlineData(0.25, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0.7, 1)]
    [InlineData(0.9, 250)]
    [InlineData(0.999999, 1)]
    public void The_sum_of_exponentials_is_the_power_law(double alpha, double finalTime)
    {
        for (double t = finalTime; t > 1e-80; t /= t > 1e-4 ? 1.013 : 3.1)
        {
            var sum = new ExponentialSum(alpha, finalTime, ExponentialSum.Count(alpha, t, finalTime));
            Near.Equal(
                Elementary.Omega(1 - alpha, t),
                sum.Rates.Zip(sum.Weights, (rate, weight) => weight * Math.Exp(-rate * t)).Sum(),
                5e-13,
                what: $"t = {t}"
            );
        }
    }

    private static void CheckModeKernel<T>()
        where T : struct, IPack<T>
    {
        const int Held = 12,
            Active = 10,
            Rows = ModeKernel.Rows;
        int width = 3 * T.Count,
            stride = width + 8;
        var random = new Random(1);
        using var workspace = new Workspace();
        Pinned modes = Noise(Held * width),
            weights = Noise(Active * ModeKernel.Record),
            rows = Noise(Rows * stride),
            seam = Noise(16);
        double[] before = modes.Span.ToArray(),
            increments = rows.Span.ToArray();

        ModeKernel.Advance<T>(modes, Held, Active, weights, seam, rows);

        for (int node = 0; node < width; node++)
        {
            int Place(int j, int modesInTile) => node / T.Count * modesInTile * T.Count + j * T.Count + node % T.Count;
            double Weight(int j, int field) => weights[j * ModeKernel.Record + field];
            double Seam(int n) =>
                n < 4 ? Enumerable.Range(0, 4).Sum(k => seam[4 * k + n] * increments[(4 + k) * stride + node]) : 0;
            double[] expected =
            [
                .. Enumerable
                    .Range(0, Active)
                    .Select(j =>
                        Weight(j, ModeKernel.Decay) * before[Place(j, Held)]
                        + Enumerable
                            .Range(0, Rows)
                            .Sum(k => Weight(j, ModeKernel.Fold + k) * increments[k * stride + node])
                    ),
            ];
            Assert.All(Enumerable.Range(0, Active), j => Near.Equal(expected[j], modes[Place(j, Active)], 0, 1e-14));
            Assert.All(Enumerable.Range(0, Rows), n =>
                Near.Equal(
                    expected.Select((mode, j) => Weight(j, ModeKernel.Spread + n) * mode).Sum() + Seam(n),
                    rows[n * stride + node],
                    0,
                    1e-13
                )
            );
        }

        Pinned Noise(int length)
        {
            Pinned vector = workspace.Rent(length);
            foreach (ref double value in vector.Span)
            {
                value = random.Between(-1, 1);
            }

            return vector;
        }
    }
}
