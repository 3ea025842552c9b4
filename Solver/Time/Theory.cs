using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver;

/// <summary>What the paper's analysis assumes and bounds, as measured on one mesh.</summary>
/// <param name="A1Holds">Whether the kernels are positive and monotone, with a large enough first, to rounding.</param>
/// <param name="PiA">The least π_A for which A2 holds; null if a kernel is not positive.</param>
/// <param name="Rho">The least ρ for which A3 holds; null for a single step.</param>
/// <param name="Consistency">The largest Σ_j P^{(n)}_{n−j} |Υ^j| over n, for v = ω_{1+σ}; null without σ.</param>
/// <param name="ClassicalConsistency">
/// The largest (Σ_j P^{(n)}_{n−j} |Υ^j|²)^½, which the classical H¹ analysis uses; null without σ.
/// </param>
public sealed record Diagnostics(
    bool A1Holds,
    double? PiA,
    double? Rho,
    double? Consistency,
    double? ClassicalConsistency
);

/// <summary>The paper's theory, as computations.</summary>
public static class Theory
{
    /// <summary>The order of the largest H¹ error over time, as each <see cref="Scheme"/> states it.</summary>
    public static double PredictedOrder(Scheme scheme, double alpha, double sigma, double gamma) =>
        SchemeList.Of(scheme).OrderOverTime(alpha, sigma, gamma)!.Value;

    /// <summary>The least γ that gives the scheme's full order; 1 for a scheme that needs equal steps.</summary>
    public static double OptimalGrading(Scheme scheme, double alpha, double sigma) =>
        SchemeList.Of(scheme).OptimalGrading(alpha, sigma)!.Value;

    /// <summary>The complementary kernels (2.5) at level n: element j − 1 is P^{(n)}_{n−j}. Takes O(n²) time.</summary>
    public static double[] ComplementaryKernels(CaputoKernel kernel, int n)
    {
        // Element j − 1 collects the sum of (2.5) until its own turn comes.
        var p = new double[n];
        var row = new double[n];
        p[^1] = 1;
        for (int k = n; k >= 1; k--)
        {
            kernel.FillRow(row.AsSpan(0, k));
            p[k - 1] /= row[k - 1];
            for (int j = 1; j < k; j++)
            {
                p[j - 1] += (row[j] - row[j - 1]) * p[k - 1];
            }
        }

        return p;
    }

    /// <summary>
    /// Measures A1 to A3 and, given σ, the global consistency errors. Takes O(N²) time and O(N) memory.
    /// </summary>
    public static Diagnostics Measure(
        CaputoKernel kernel,
        double? sigma = null,
        CancellationToken cancellation = default
    )
    {
        kernel = kernel.CancelledBy(cancellation);
        TimeMesh mesh = kernel.Mesh;
        var weights = new double[mesh.Steps];
        var increments = new double[mesh.Steps];
        var sharp = new GlobalSum(mesh.Steps);
        var classical = new GlobalSum(mesh.Steps);

        // The right-hand side of A2 is the L1 kernel.
        var l1 = new CaputoKernel(Scheme.L1, kernel.Alpha, mesh);
        var means = new double[mesh.Steps];

        bool monotone = true;
        double piA = 0;
        for (int n = 1; n <= mesh.Steps; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<double> row = weights.AsSpan(0, n);
            kernel.FillRow(row);
            l1.FillRow(means.AsSpan(0, n));
            monotone &= SatisfiesA1(row, kernel.Offset);
            for (int k = 0; k < n; k++)
            {
                piA = Math.Max(piA, row[k] > 0 ? means[k] / row[k] : double.PositiveInfinity);
            }

            if (sigma is { } s)
            {
                // v(t_n) − v(t_{n−1}), without cancelling.
                increments[n - 1] =
                    -Elementary.Omega(1 + s, mesh[n]) * Elementary.Expm1(s * Math.Log(mesh[n - 1] / mesh[n]));
                double derivative = Elementary.Omega(1 + s - kernel.Alpha, kernel.OffsetTime(n));
                double upsilon = Math.Abs(derivative - Dot(row, increments));
                sharp.Add(row, upsilon);
                classical.Add(row, upsilon * upsilon);
            }
        }

        return new(
            monotone,
            Finite(piA),
            mesh.MaxStepRatio,
            sigma is null ? null : Finite(sharp.Max),
            sigma is null ? null : Finite(Math.Sqrt(classical.Max))
        );
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> values)
    {
        double sum = 0;
        for (int k = 0; k < row.Length; k++)
        {
            sum += row[k] * values[k];
        }

        return sum;
    }

    private static bool SatisfiesA1(ReadOnlySpan<double> row, double nu)
    {
        // Kernels of neighbouring tiny steps are equal to rounding.
        const double Slack = 1 + 1e-13;
        bool holds = row[0] > 0 && (row.Length == 1 || (1 - 2 * nu) * row[^1] * Slack >= (1 - nu) * row[^2]);
        for (int k = 1; k < row.Length; k++)
        {
            holds &= row[k] * Slack >= row[k - 1];
        }

        return holds;
    }

    /// <summary>w^n = Σ_j P^{(n)}_{n−j} g^j. By (2.4) it solves (D_τ^α w)^n = g^n with w^0 = 0, without P.</summary>
    private sealed class GlobalSum(int steps)
    {
        private readonly double[] _increments = new double[steps];
        private double _value;

        public double Max { get; private set; }

        public void Add(ReadOnlySpan<double> row, double g)
        {
            int past = row.Length - 1;
            _increments[past] = (g - Dot(row[..past], _increments)) / row[past];
            _value += _increments[past];
            Max = Math.Max(Max, _value);
        }
    }
}
