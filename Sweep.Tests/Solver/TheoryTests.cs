using MathNet.Numerics;
using Subdiffusion.Solver;
using static Subdiffusion.Solver.Formulas.Elementary;

namespace Subdiffusion.Tests.Solver;

/// <summary>The paper's statements, on seeded random meshes with step ratios up to 7/4.</summary>
public class TheoryTests
{
    [Fact]
    public void The_complementary_kernels_satisfy_identity_2_4_and_bound_2_6() =>
        ForMeshes(
            (kernel, a, p, _) =>
            {
                double alpha = kernel.Alpha,
                    piA = Theory.Measure(kernel).PiA!.Value;
                for (int n = 1; n < a.Length; n++)
                {
                    Assert.All(p[n], value => Assert.True(value >= 0));
                    Assert.All(Levels(1, n), k =>
                        Near.Equal(1, Levels(k, n).Sum(j => p[n][j - 1] * a[j][k - 1]), 1e-12)
                    );

                    // With t_j in the sum, as the proofs use it. The printed t_n follows from that for m = 0, and is
                    // the same for m = 1.
                    Assert.All([0, 1], m =>
                        AtMost(
                            Levels(1, n).Sum(j => p[n][j - 1] * Omega(1 + m * alpha - alpha, kernel.Mesh[j])),
                            piA * Omega(1 + m * alpha, kernel.Mesh[n])
                        )
                    );
                }
            }
        );

    [Fact]
    public void The_FracCN_kernels_satisfy_theorem_4_1() =>
        ForMeshes(
            (kernel, a, _, _) =>
            {
                (TimeMesh t, double alpha, double theta) = (kernel.Mesh, kernel.Alpha, kernel.Offset);
                double Mean(int n, int k) =>
                    (Omega(2 - alpha, t[n] - t[k - 1]) - Omega(2 - alpha, t[n] - t[k])) / t.Step(k);
                for (int n = 1; n < a.Length; n++)
                {
                    double at = kernel.OffsetTime(n);
                    for (int k = 1; k < n; k++)
                    {
                        double b =
                            2
                            / (t.Step(k) * (t.Step(k) + t.Step(k + 1)))
                            * Integrate.GaussLegendre(
                                s => (s - (t[k] + t[k - 1]) / 2) * Omega(1 - alpha, at - s),
                                t[k - 1],
                                t[k],
                                32
                            );
                        double gap =
                            (1 + t.Step(k) / t.Step(k + 1)) * b
                            - Integrate.GaussLegendre(s => (t[k] - s) * Omega(-alpha, at - s), t[k - 1], t[k], 32)
                                / (5 * t.Step(k));
                        Assert.InRange(gap, double.Epsilon, a[n][k] - a[n][k - 1]);
                    }

                    Assert.True(n == 1 || a[n][^1] - a[n][^2] > theta * (2 * a[n][^1] - a[n][^2]));
                    AtMost(a[n][^1], 24.0 / 11 * Mean(n, n));
                    Assert.All(Levels(1, n), k => AtMost(4.0 / 11 * Mean(n, k), a[n][k - 1]));
                }

                Diagnostics measured = Theory.Measure(kernel);
                Assert.True(measured.A1Holds);
                Near.Equal(
                    Levels(1, t.Steps).Max(n => Levels(1, n).Max(k => Mean(n, k) / a[n][k - 1])),
                    measured.PiA!.Value,
                    1e-8
                );
            },
            Scheme.FracCN
        );

    // Each sequence meets its hypothesis with equality, which makes it the largest that the theorem must bound.
    [Fact]
    public void Both_Gronwall_inequalities_hold() =>
        ForMeshes(
            (kernel, a, p, random) =>
            {
                (TimeMesh t, double alpha, double nu, int steps) = (
                    kernel.Mesh,
                    kernel.Alpha,
                    kernel.Offset,
                    kernel.Mesh.Steps
                );
                double piA = Theory.Measure(kernel).PiA!.Value,
                    total =
                        random.NextDouble()
                        / (2 * piA * SpecialFunctions.Gamma(2 - alpha) * Math.Pow(t.MaxStep, alpha));
                double[] Noise() => [.. Levels(0, steps).Select(_ => Math.Pow(random.NextDouble(), 3))];
                double[] shares = [.. Noise().Select((share, l) => share / Math.Pow(4, l))],
                    lambda = [.. shares.Select(share => total * share / shares.Sum())],
                    g = Noise(),
                    eta = Noise();
                double[] v = Noise(),
                    w = Noise();
                double Weighted(double[] u, int k) => nu * u[k - 1] + (1 - nu) * u[k];
                for (int n = 1; n <= steps; n++)
                {
                    v[n] = Root(x => Excess(v, x, 1) - g[n]);
                    w[n] = Root(x => Excess(w, x, 2) - Weighted(w, n) * g[n] - eta[n] * eta[n]);
                    double growth =
                        2
                        * MittagLeffler.Evaluate(
                            alpha,
                            1,
                            2 * Math.Max(1, t.MaxStepRatio ?? 1) * piA * total * Math.Pow(t[n], alpha)
                        );
                    double forcing = Levels(1, n).Max(k => Levels(1, k).Sum(j => p[k][j - 1] * g[j]));
                    AtMost(v[n], growth * (v[0] + forcing));
                    AtMost(
                        w[n],
                        growth
                            * (
                                w[0]
                                + forcing
                                + Math.Sqrt(piA * SpecialFunctions.Gamma(1 - alpha))
                                    * Levels(1, n).Max(k => Math.Pow(t[k], alpha / 2) * eta[k])
                            )
                    );

                    double Excess(double[] u, double x, int power)
                    {
                        u[n] = x;
                        return Levels(1, n)
                            .Sum(k =>
                                a[n][k - 1] * (Math.Pow(u[k], power) - Math.Pow(u[k - 1], power))
                                - lambda[n - k] * Math.Pow(Weighted(u, k), power)
                            );
                    }
                }

                static double Root(Func<double, double> f)
                {
                    (double low, double high) = (1e-20, 1e80);
                    for (int i = 0; i < 60; i++)
                    {
                        double middle = Math.Sqrt(low * high);
                        (low, high) = f(middle) > 0 ? (low, middle) : (middle, high);
                    }

                    return low;
                }
            }
        );

    [Fact]
    public void The_consistency_errors_are_the_sums_that_define_them() =>
        ForMeshes(
            (kernel, a, p, random) =>
            {
                (TimeMesh t, double sigma) = (kernel.Mesh, random.Between(0.2, 0.9));
                double[] upsilon =
                [
                    0,
                    .. Levels(1, t.Steps)
                        .Select(n =>
                            Math.Abs(
                                Omega(1 + sigma - kernel.Alpha, kernel.OffsetTime(n))
                                    - Levels(1, n)
                                        .Sum(k => a[n][k - 1] * (Omega(1 + sigma, t[k]) - Omega(1 + sigma, t[k - 1])))
                            )
                        ),
                ];
                double Global(int power) =>
                    Levels(1, t.Steps).Max(n => Levels(1, n).Sum(j => p[n][j - 1] * Math.Pow(upsilon[j], power)));
                Diagnostics measured = Theory.Measure(kernel, sigma);
                Near.Equal(Global(1), measured.Consistency!.Value, 1e-8);
                Near.Equal(Math.Sqrt(Global(2)), measured.ClassicalConsistency!.Value, 1e-8);
            }
        );

    [Fact]
    public void A1_is_seen_to_fail_where_steps_shrink_fast()
    {
        TimeMesh mesh = TimeMesh.FromNodes([0, 1, 1.001, 1.001001, 2]);
        Assert.False(Theory.Measure(new(Scheme.FracCN, 0.5, mesh)).A1Holds);
        Assert.Equal(
            (true, 1),
            (Theory.Measure(new(Scheme.L1, 0.5, mesh)).A1Holds, Theory.Measure(new(Scheme.L1, 0.5, mesh)).PiA)
        );
    }

    private static IEnumerable<int> Levels(int from, int to) => Enumerable.Range(from, to - from + 1);

    private static void AtMost(double value, double bound) => Assert.InRange(value, 0, bound * (1 + 1e-10));

    /// <summary>The check gets the rows of A and of P, indexed by level.</summary>
    private static void ForMeshes(Action<CaputoKernel, double[][], double[][], Random> check, Scheme? only = null)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var kernel = new CaputoKernel(
                only ?? (Scheme)(seed % 2),
                random.Between(0.05, 0.95),
                Samples.Wandering(random, random.Next(1, 24), 1.75, random.Between(0.5, 2))
            );
            check(
                kernel,
                [
                    [],
                    .. Levels(1, kernel.Mesh.Steps).Select(kernel.Row),
                ],
                [
                    [],
                    .. Levels(1, kernel.Mesh.Steps).Select(n => Theory.ComplementaryKernels(kernel, n)),
                ],
                random
            );
        }
    }
}
