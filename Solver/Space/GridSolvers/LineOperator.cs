using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// −(a u′)′ along one direction, with a at the flux points and at the nodes, and a transfer at each end.
/// </summary>
internal sealed record LineOperator(
    Direction Direction,
    Range Free,
    double[] AtFlux,
    double[] AtNodes,
    double LowTransfer,
    double HighTransfer
)
{
    /// <summary>Whether it looks the same from either end. Each of its modes is then even or odd.</summary>
    public bool IsMirrored =>
        Free.Start.Value == AtNodes.Length - Free.End.Value
        && LowTransfer == HighTransfer
        && !AtFlux.ContainsAnyExcept(AtFlux[0])
        && !AtNodes.ContainsAnyExcept(AtNodes[0]);

    /// <summary>Whether two directions of one grid have the same matrices, as on a square they often do.</summary>
    public bool IsLike(LineOperator other) =>
        Direction.IsPeriodic == other.Direction.IsPeriodic
        && Direction.Length == other.Direction.Length
        && Free.Equals(other.Free)
        && (LowTransfer, HighTransfer) == (other.LowTransfer, other.HighTransfer)
        && AtFlux.SequenceEqual(other.AtFlux)
        && AtNodes.SequenceEqual(other.AtNodes);

    /// <summary>K = Jᵀ ŵ a J, with the transfers.</summary>
    public Matrix Stiffness()
    {
        int n = AtNodes.Length;
        var columns = new Lines(Stride: n, Blocks: 1);
        var flux = new Matrix(AtFlux.Length, n);
        var stiffness = new Matrix(n, n);
        Direction.Differentiate(columns, Matrix.Identity(n).Values, flux.Values);
        for (int i = 0; i < flux.Rows; i++)
        {
            Vectors.Scale(flux.Row(i), AtFlux[i]);
        }

        Direction.SubtractDivergence(columns, flux.Values, stiffness.Values);
        for (int i = 0; i < n; i++)
        {
            Vectors.Scale(stiffness.Row(i), Direction.Weights[i]);
        }

        stiffness[0, 0] += LowTransfer;
        stiffness[n - 1, n - 1] += HighTransfer;
        return stiffness;
    }

    /// <summary>vᵀ K v, from differences, which keeps the digits of a small one.</summary>
    public double Energy(double[] v)
    {
        var slopes = new double[AtFlux.Length];
        Direction.Differentiate(new Lines(1, 1), v, slopes);
        Vectors.Multiply(slopes, slopes, slopes);
        double atEnds = LowTransfer * v[0] * v[0] + HighTransfer * v[^1] * v[^1];
        return Vectors.Dot(Direction.FluxWeights, AtFlux, slopes) + atEnds;
    }
}
