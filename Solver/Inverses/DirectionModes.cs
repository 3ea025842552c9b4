using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Grids;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Inverses;

/// <summary>The one-dimensional operator −(a u′)′, with a given at the flux points and at the nodes, and a transfer at each end.</summary>
internal sealed record LineOperator(
    Direction Direction,
    Range Free,
    double[] AtFlux,
    double[] AtNodes,
    double LowTransfer,
    double HighTransfer
)
{
    /// <summary>Whether two directions of one grid have the same matrices, as on a square they often do.</summary>
    public bool IsLike(LineOperator other) =>
        Direction.IsPeriodic == other.Direction.IsPeriodic
        && Direction.Length == other.Direction.Length
        && Free.Equals(other.Free)
        && (LowTransfer, HighTransfer) == (other.LowTransfer, other.HighTransfer)
        && AtFlux.SequenceEqual(other.AtFlux)
        && AtNodes.SequenceEqual(other.AtNodes);
}

/// <summary>The solutions of K v = λ (w a) v for one direction, with K = Jᵀ ŵ a J and the transfers, scaled to Σ w a v² = 1.</summary>
internal sealed class DirectionModes
{
    public DirectionModes(LineOperator line, CancellationToken cancellation)
    {
        double[] w = line.Direction.Weights;
        (int first, int count) = line.Free.GetOffsetAndLength(w.Length);
        double[] scale = [.. w.Zip(line.AtNodes, (weight, a) => 1 / Math.Sqrt(weight * a))];

        Matrix stiffness = Stiffness(line);
        Matrix symmetric = Matrix.Of(count, count, (i, j) =>
            scale[first + i] * stiffness[first + i, first + j] * scale[first + j]
        );
        Matrix eigenvectors = SymmetricEigen.Of(symmetric, cancellation).Eigenvectors;

        Modes = new Matrix(count, w.Length);
        Weighted = new Matrix(count, w.Length);
        Eigenvalues = new double[count];
        for (int k = 0; k < count; k++)
        {
            Vectors.Multiply(Modes.Row(k).Slice(first, count), eigenvectors.Row(k), scale.AsSpan(first));
            Vectors.Multiply(Weighted.Row(k), Modes.Row(k), w);
            Eigenvalues[k] = Energy(line, Modes.Row(k).ToArray());
        }
    }

    public double[] Eigenvalues { get; }

    /// <summary>One mode a row, with 0 at the fixed nodes.</summary>
    public Matrix Modes { get; }

    /// <summary>The modes times w, which take a right-hand side to its coefficients.</summary>
    public Matrix Weighted { get; }

    private static Matrix Stiffness(LineOperator line)
    {
        Direction direction = line.Direction;
        int n = direction.Nodes.Length;
        var columns = new Lines(Stride: n, Blocks: 1);
        var flux = new Matrix(line.AtFlux.Length, n);
        var stiffness = new Matrix(n, n);
        direction.Differentiate(columns, Matrix.Identity(n).Values, flux.Values);
        for (int i = 0; i < flux.Rows; i++)
        {
            Vectors.Scale(flux.Row(i), line.AtFlux[i]);
        }

        direction.SubtractDivergence(columns, flux.Values, stiffness.Values);
        for (int i = 0; i < n; i++)
        {
            Vectors.Scale(stiffness.Row(i), direction.Weights[i]);
        }

        stiffness[0, 0] += line.LowTransfer;
        stiffness[n - 1, n - 1] += line.HighTransfer;
        return stiffness;
    }

    /// <summary>vᵀ K v, from differences. The eigensolver's own λ are good only to the rounding of the largest.</summary>
    private static double Energy(LineOperator line, double[] v)
    {
        var squares = new double[line.AtFlux.Length];
        line.Direction.Differentiate(new Lines(1, 1), v, squares);
        Vectors.Multiply(squares, squares, squares);
        double atEnds = line.LowTransfer * v[0] * v[0] + line.HighTransfer * v[^1] * v[^1];
        return Vectors.Dot(line.Direction.FluxWeights, line.AtFlux, squares) + atEnds;
    }
}
