using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Solutions of K v = λ (w a) v for one direction, scaled to Σ w a v² = 1: all of them, or the even or the odd ones.
/// Those of one parity are known from half the nodes, so two such sets take half the work of the whole. They act on
/// folded values, u_i + parity·u_mirror.
/// </summary>
internal sealed class DirectionModes
{
    private DirectionModes(LineOperator line, Matrix stiffness, int parity, CancellationToken cancellation)
    {
        double[] w = line.Direction.Weights;
        int n = w.Length;
        (int first, int free) = line.Free.GetOffsetAndLength(n);
        int half = parity > 0 ? (free + 1) / 2 : free / 2;
        int count = parity == 0 ? free : half;
        int width = parity == 0 ? n : (n + 1) / 2;

        // In √(w a)·v the matrix is symmetric. A node that is its own mirror image is met twice.
        double[] scale =
        [
            .. Enumerable.Range(first, count).Select(i => 1 / Math.Sqrt(w[i] * line.AtNodes[i] * Repeats(i))),
        ];
        Matrix symmetric = Matrix.Of(count, count, (i, j) => scale[i] * Folded(first + i, first + j) * scale[j]);
        Matrix eigenvectors = SymmetricEigen.Of(symmetric, cancellation).Eigenvectors;

        Parity = parity;
        Eigenvalues = new double[count];
        Modes = new Matrix(count, width);
        Weighted = new Matrix(count, width);
        for (int k = 0; k < count; k++)
        {
            Span<double> mode = Modes.Row(k);
            Vectors.Multiply(mode.Slice(first, count), eigenvectors.Row(k), scale);
            Vectors.Scale(mode, parity == 0 ? 1 : Math.Sqrt(0.5));
            Vectors.Multiply(Weighted.Row(k), mode, w);

            // The eigensolver's own λ are good only to the rounding of the largest.
            var whole = new double[n];
            Folding.Unfold(mode, parity, whole);
            Eigenvalues[k] = line.Energy(whole);
        }

        int Repeats(int node) => parity != 0 && 2 * node == n - 1 ? 2 : 1;

        double Folded(int i, int j) => stiffness[i, j] + parity * stiffness[i, n - 1 - j];
    }

    /// <summary>1 for the even modes, −1 for the odd ones, and 0 for all.</summary>
    public int Parity { get; }

    public double[] Eigenvalues { get; }

    /// <summary>One mode a row, as values to unfold; 0 at the fixed nodes.</summary>
    public Matrix Modes { get; }

    /// <summary>The modes times w, which take a folded right-hand side to its coefficients.</summary>
    public Matrix Weighted { get; }

    public static DirectionModes[] Of(LineOperator line, CancellationToken cancellation)
    {
        Matrix stiffness = line.Stiffness();
        int[] parities = line.IsMirrored ? [1, -1] : [0];
        return [.. parities.Select(parity => new DirectionModes(line, stiffness, parity, cancellation))];
    }
}
