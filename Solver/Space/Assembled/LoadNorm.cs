using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>The l2 norm of the function that has a given load r at the free nodes, (rᵀM⁻¹r)^½, from just above.</summary>
internal sealed class LoadNorm
{
    // With D the diagonal of M, no eigenvalue of D⁻¹M is under this, on any mesh. Quadratic triangles have the least.
    private const double LeastEigenvalue = 0.39;
    private const int Descents = 2;

    private readonly Discretisation _space;
    private readonly double[] _overDiagonal;
    private readonly double[] _direction;
    private readonly double[] _image;

    public LoadNorm(Discretisation space)
    {
        _space = space;
        _overDiagonal = new double[space.Count];
        _direction = new double[space.Count];
        _image = new double[space.Count];

        (int size, int[] nodes) = (space.Cells.Size, space.Cells.Nodes);
        for (int k = 0; k < nodes.Length; k++)
        {
            _overDiagonal[nodes[k]] = 1 / space.Mass.Values[space.Pattern.Slots[k * size + k % size]];
        }

        space.ClearFixed(_overDiagonal);
    }

    /// <summary>Steepest descent finds nearly all of the square, and the diagonal bounds the rest. The load is spent.</summary>
    public double Of(double[] load)
    {
        double square = 0;
        for (int descent = 0; descent < Descents; descent++)
        {
            Vectors.Multiply(_direction, _overDiagonal, load);
            _space.Mass.Multiply(_direction, _image);
            double slope = Vectors.Dot(_direction, load);
            double length = slope == 0 ? 0 : slope / Vectors.Dot(_direction, _image);
            square += length * slope;
            Vectors.AddScaled(load, -length, _image);
        }

        return Math.Sqrt(square + Vectors.Dot(_overDiagonal, load, load) / LeastEigenvalue);
    }
}
