using System.Numerics;
using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.History;

/// <summary>
/// The kernels with e^(−st) in the place of ω_{1−α}(t), for each rate s, in the form that <see cref="ModeKernel"/> takes.
/// For k ≤ end &lt; n: A^{(n)}_{n−k} = Σ_s Spread[n]·Fold[k], and the modes of earlier blocks shrink by Decay.
/// </summary>
internal sealed class ModeWeights(CaputoKernel kernel, ExponentialSum sum, Workspace workspace)
{
    // Factors under this are dropped, so that no product of them is subnormal.
    private const double Negligible = 1e-35;

    private readonly double[] _exact = new double[ModeKernel.SeamRows];

    public Pinned Records { get; } = workspace.Rent(ModeKernel.Record * sum.Rates.Length);

    /// <summary>[increment][level]: exact kernel less the modes' share, for the last increments of the block at the first levels of the next.</summary>
    public Pinned Seam { get; } = workspace.Rent(ModeKernel.SeamRows * ModeKernel.SeamRows);

    /// <summary>For the block that ends at level <paramref name="end"/> &lt; N, and the block after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(int end, int active)
    {
        TimeMesh mesh = kernel.Mesh;
        int first = end - ModeKernel.Rows + 1;
        bool quadratic = kernel.Scheme == Scheme.FracCN;
        for (int j = 0; j < active; j += Vector<double>.Count)
        {
            Vector<double> rate = new(sum.Rates, j),
                decay = Vector<double>.One,
                a,
                b,
                fall;
            Integrals(rate, end, out a, out b, out fall);
            for (int k = end; k >= first; k--)
            {
                // (4.5): a_k − b_k + ρ_{k−1} b_{k−1}, the last from one step further back.
                Vector<double> weight = quadratic ? a - b : a,
                    fallOfStep = fall;
                if (k > 1 && (quadratic || k > first))
                {
                    Integrals(rate, k - 1, out a, out b, out fall);
                    weight += quadratic ? mesh.Step(k - 1) / mesh.Step(k) * b * fallOfStep : Vector<double>.Zero;
                }

                Put(weight * decay, j, ModeKernel.Fold + k - first);
                decay = Significant(decay * fallOfStep);
            }

            Put(decay, j, ModeKernel.Decay);
            for (int row = 0, n = end + 1; row < ModeKernel.Rows && n <= mesh.Steps; row++, n++)
            {
                double gap = mesh[n - 1] - mesh[end] + (1 - kernel.Offset) * mesh.Step(n);
                Put(new Vector<double>(sum.Weights, j) * Fall(rate * gap), j, ModeKernel.Spread + row);
            }
        }

        ComputeSeam(end, active);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ComputeSeam(int end, int active)
    {
        const int Size = ModeKernel.SeamRows;
        Span<double> records = Records.Span[..(active * ModeKernel.Record)];
        for (int level = 0; level < Size && end + level < kernel.Mesh.Steps; level++)
        {
            kernel.RowPart(end + 1 + level, end - Size + 1, _exact);
            for (int k = 0; k < Size; k++)
            {
                double modes = 0;
                for (int j = 0; j < records.Length; j += ModeKernel.Record)
                {
                    modes +=
                        records[j + ModeKernel.Fold + ModeKernel.Rows - Size + k]
                        * records[j + ModeKernel.Spread + level];
                }

                Seam[k * Size + level] = _exact[k] - modes;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Significant(Vector<double> value) =>
        value & Vector.GreaterThan<double>(value, Vector.Create(Negligible));

    /// <summary>Σ z^i/(i + 2)! = (e^z − 1 − z)/z², for |z| ≤ 1/2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Remainder(Vector<double> z)
    {
        Vector<double> sum = Vector<double>.Zero;
        foreach (double coefficient in Series)
        {
            sum = Pack.MultiplyAdd(sum, z, Vector.Create(coefficient));
        }

        return sum;
    }

    /// <summary>e^−z = 2^k·e^r for z ≥ 0. Vector.Exp would do, but its last bit changes when the runtime recompiles it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<double> Fall(Vector<double> z)
    {
        // Adding Shifter rounds to a whole number and leaves k + 1023 in the low bits. Log2High has so few digits that k times it is exact.
        const double Shifter = 6755399441055744.0 + 1023,
            Log2High = 0.693359375,
            Log2Low = -2.1219444005469058e-4;
        Vector<double> x = -Vector.MinNative(z, Vector.Create(100.0)),
            shifted = x * 1.4426950408889634 + Vector.Create(Shifter);
        Vector<double> k = shifted - Vector.Create(Shifter),
            r = x - k * Log2High - k * Log2Low;
        return Significant(
            (Vector<double>.One + (r + r * r * Remainder(r)))
                * Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << 52)
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(Vector<double> values, int firstMode, int field)
    {
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            Records[(firstMode + lane) * ModeKernel.Record + field] = values[lane];
        }
    }

    /// <summary>a and b of (4.3) and (4.4) for step k as seen from t_k, and the fall e^(−sτ_k) over the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Integrals(
        Vector<double> rate,
        int k,
        out Vector<double> a,
        out Vector<double> b,
        out Vector<double> fall
    )
    {
        double tau = kernel.Mesh.Step(k);
        Vector<double> z = Vector.MaxNative(rate * tau, Vector.Create(Negligible)),
            one = Vector<double>.One;
        fall = Fall(z);

        // moment = ∫₀¹ θ e^(−zθ) dθ = e^−z Σ z^i/(i+2)!. The closed form cancels for small z.
        Vector<double> small = Vector.MinNative(z, Vector.Create(0.5));
        Vector<double> moment = Vector.ConditionalSelect(
            Vector.LessThan(small, z),
            ((one - fall) / z - fall) / z,
            fall * Remainder(small)
        );
        a = Vector.ConditionalSelect(Vector.LessThan(small, z), (one - fall) / z, fall + z * moment);
        b = tau / (tau + kernel.Mesh.Step(k + 1)) * (a - 2 * moment);
    }

    private static ReadOnlySpan<double> Series =>
        [
            1 / 87178291200.0,
            1 / 6227020800.0,
            1 / 479001600.0,
            1 / 39916800.0,
            1 / 3628800.0,
            1 / 362880.0,
            1 / 40320.0,
            1 / 5040.0,
            1 / 720.0,
            1 / 120.0,
            1 / 24.0,
            1 / 6.0,
            1 / 2.0,
        ];
}
