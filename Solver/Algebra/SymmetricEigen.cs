using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// A = Qᵀ diag(values) Q for a symmetric A, by Householder's reduction and the implicit QL method. Math.NET has this
/// too, but in scalar code that cannot be cancelled, and a grid's direction may have thousands of nodes.
/// </summary>
/// <param name="Values">In no order.</param>
/// <param name="Eigenvectors">Q: one orthonormal eigenvector a row.</param>
internal sealed record SymmetricEigen(double[] Values, Matrix Eigenvectors)
{
    private const double Epsilon = 1.1e-16;
    private const int MostSweeps = 60;

    /// <summary>Overwrites the matrix.</summary>
    public static SymmetricEigen Of(Matrix matrix, CancellationToken cancellation)
    {
        int n = matrix.Rows;
        Matrix q = Matrix.Identity(n);
        var diagonal = new double[n];
        var beside = new double[n];
        var work = new double[n];
        for (int k = 0; k < n; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            diagonal[k] = matrix[k, k];
            beside[k] = k + 1 < n ? Reflect(matrix, q, k, work) : 0;
        }

        double size = Vectors.MaxAbs(diagonal) + Vectors.MaxAbs(beside);
        for (int first = 0; first < n; first++)
        {
            cancellation.ThrowIfCancellationRequested();
            int last = BlockEnd(diagonal, beside, first, size);
            for (int sweep = 0; last > first; sweep++)
            {
                if (sweep == MostSweeps)
                {
                    throw new SolveException(
                        "The operator cannot be diagonalised: its coefficients leave the range of doubles."
                    );
                }

                Sweep(diagonal, beside, q, first, last);
                last = BlockEnd(diagonal, beside, first, size);
            }
        }

        return new(diagonal, q);
    }

    /// <summary>Reflects row k onto its first element right of the diagonal, and returns that element.</summary>
    private static double Reflect(Matrix a, Matrix q, int k, double[] work)
    {
        Span<double> v = a.Row(k)[(k + 1)..];
        if (!v[1..].ContainsAnyExcept(0.0))
        {
            return v[0];
        }

        // H = I − v vᵀ, with |v|² = 2.
        double scale = Vectors.MaxAbs(v);
        Vectors.Scale(v, 1 / scale);
        double image = -Math.CopySign(Math.Sqrt(Vectors.Dot(v, v)), v[0]);
        v[0] -= image;
        Vectors.Scale(v, 1 / Math.Sqrt(-image * v[0]));

        // H A H = A − v wᵀ − w vᵀ, with w = A v − ½ (vᵀA v) v.
        Span<double> w = work.AsSpan(0, v.Length);
        for (int i = 0; i < v.Length; i++)
        {
            w[i] = Vectors.Dot(v, a.Row(k + 1 + i)[(k + 1)..]);
        }

        Vectors.AddScaled(w, -Vectors.Dot(v, w) / 2, v);
        for (int i = 0; i < v.Length; i++)
        {
            Span<double> row = a.Row(k + 1 + i)[(k + 1)..];
            Vectors.AddScaled(row, -v[i], w);
            Vectors.AddScaled(row, -w[i], v);
        }

        // Q ← H Q.
        work.AsSpan().Clear();
        for (int i = 0; i < v.Length; i++)
        {
            Vectors.AddScaled(work, v[i], q.Row(k + 1 + i));
        }

        for (int i = 0; i < v.Length; i++)
        {
            Vectors.AddScaled(q.Row(k + 1 + i), -v[i], work);
        }

        return image * scale;
    }

    /// <summary>
    /// The end of the block that starts at <paramref name="first"/>: where the next coupling is lost in rounding.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int BlockEnd(double[] diagonal, double[] beside, int first, double size)
    {
        int last = first;
        while (
            last + 1 < diagonal.Length
            && Math.Abs(beside[last])
                > Epsilon * (Math.Abs(diagonal[last]) + Math.Abs(diagonal[last + 1]) + Epsilon * size)
        )
        {
            last++;
        }

        return last;
    }

    /// <summary>
    /// One QL step with Wilkinson's shift: rotations chase a bulge from the end of the block to its start.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(double[] diagonal, double[] beside, Matrix q, int first, int last)
    {
        double half = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
        double shift = diagonal[first] - beside[first] / (half + Math.CopySign(double.Hypot(half, 1), half));
        double kept = diagonal[last] - shift;
        double bulge = beside[last - 1];
        for (int i = last - 1; i >= first; i--)
        {
            double length = double.Hypot(kept, bulge);
            double c = length == 0 ? 1 : kept / length;
            double s = length == 0 ? 0 : bulge / length;
            if (i + 1 < last)
            {
                beside[i + 1] = length;
            }

            double gap = diagonal[i + 1] - diagonal[i];
            double moved = s * (s * gap - 2 * c * beside[i]);
            beside[i] = (c * c - s * s) * beside[i] - c * s * gap;
            diagonal[i] += moved;
            diagonal[i + 1] -= moved;
            Vectors.Rotate(q.Row(i), q.Row(i + 1), c, s);
            if (i > first)
            {
                kept = beside[i];
                bulge = s * beside[i - 1];
                beside[i - 1] *= c;
            }
        }
    }
}
