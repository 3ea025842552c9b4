using System.Numerics;
using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// The inner loops of sparse products and solves. Their rows are so short that a call for each would cost the most.
/// </summary>
internal static unsafe class SparseKernel
{
    private static int Lanes => Vector<double>.Count;

    /// <summary>The length of a dense row with so many elements, and zeros after them.</summary>
    public static int Padded(int length) => (length + Lanes - 1) / Lanes * Lanes;

    /// <summary>
    /// result ← result + scale·A x, for a square A whose rows have the entries from each start to the next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(
        int[] starts,
        int[] columns,
        double[] values,
        double scale,
        double[] x,
        double[] result
    )
    {
        int rows = starts.Length - 1;
        fixed (
            int* start = starts,
                column = columns
        )
        fixed (
            double* value = values,
                source = x.AsSpan(0, rows),
                target = result.AsSpan(0, rows)
        )
        {
            for (nint row = 0, entry = 0; row < rows; row++)
            {
                (double even, double odd) = (0, 0);
                nint end = start[row + 1];
                for (; entry + 1 < end; entry += 2)
                {
                    even += value[entry] * source[column[entry]];
                    odd += value[entry + 1] * source[column[entry + 1]];
                }

                if (entry < end)
                {
                    even += value[entry] * source[column[entry]];
                    entry++;
                }

                target[row] += scale * (even + odd);
            }
        }
    }

    /// <summary>
    /// sum_j ← Σ_i weights_i·matrix_ij, at least for the columns from <paramref name="first"/> on. The rows are padded.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CombineRows(Matrix matrix, int first, double[] weights, double[] sum)
    {
        (nint rows, nint stride) = (matrix.Rows, matrix.Columns);
        fixed (
            double* values = matrix.Values,
                weight = weights.AsSpan(0, matrix.Rows),
                target = sum.AsSpan(0, matrix.Columns)
        )
        {
            nint from = first / Lanes * Lanes;
            for (nint j = from; j < stride; j += Lanes)
            {
                Vector<double>.Zero.Store(target + j);
            }

            // Four rows at a time. Past the last, that one is read again with the weight 0.
            for (nint i = 0; i < rows; i += 4)
            {
                double* a = values + i * stride;
                double* b = i + 1 < rows ? a + stride : a;
                double* c = i + 2 < rows ? b + stride : b;
                double* d = i + 3 < rows ? c + stride : c;
                Vector<double> wa = Vector.Create(weight[i]);
                Vector<double> wb = Vector.Create(i + 1 < rows ? weight[i + 1] : 0);
                Vector<double> wc = Vector.Create(i + 2 < rows ? weight[i + 2] : 0);
                Vector<double> wd = Vector.Create(i + 3 < rows ? weight[i + 3] : 0);
                for (nint j = from; j < stride; j += Lanes)
                {
                    Vector<double> one = Pack.MultiplyAdd(wa, Vector.Load(a + j), wb * Vector.Load(b + j));
                    Vector<double> other = Pack.MultiplyAdd(wc, Vector.Load(c + j), wd * Vector.Load(d + j));
                    (Vector.Load(target + j) + (one + other)).Store(target + j);
                }
            }
        }
    }

    /// <summary>result ← matrix·x. The rows and x are padded, and the result has room for three more elements.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Matrix matrix, double[] x, double[] result)
    {
        (nint rows, nint stride) = (matrix.Rows, matrix.Columns);
        fixed (
            double* values = matrix.Values,
                source = x.AsSpan(0, matrix.Columns),
                target = result.AsSpan(0, matrix.Rows + 3)
        )
        {
            for (nint i = 0; i < rows; i += 4)
            {
                double* a = values + i * stride;
                double* b = i + 1 < rows ? a + stride : a;
                double* c = i + 2 < rows ? b + stride : b;
                double* d = i + 3 < rows ? c + stride : c;
                Vector<double> sa = default,
                    sb = default,
                    sc = default,
                    sd = default;
                for (nint j = 0; j < stride; j += Lanes)
                {
                    Vector<double> known = Vector.Load(source + j);
                    sa = Pack.MultiplyAdd(known, Vector.Load(a + j), sa);
                    sb = Pack.MultiplyAdd(known, Vector.Load(b + j), sb);
                    sc = Pack.MultiplyAdd(known, Vector.Load(c + j), sc);
                    sd = Pack.MultiplyAdd(known, Vector.Load(d + j), sd);
                }

                (target[i], target[i + 1], target[i + 2], target[i + 3]) = (Total(sa), Total(sb), Total(sc), Total(sd));
            }
        }
    }

    // Lane by lane, since the order in which Vector.Sum adds is the compiler's choice.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector<double> lanes)
    {
        if (Vector<double>.Count == 4)
        {
            return lanes[0] + lanes[1] + (lanes[2] + lanes[3]);
        }

        double sum = 0;
        for (int lane = 0; lane < Lanes; lane++)
        {
            sum += lanes[lane];
        }

        return sum;
    }
}
