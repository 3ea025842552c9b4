using System.Runtime.InteropServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>Vectors that are 0 at the fixed nodes, and orthonormal in a positive definite matrix.</summary>
internal sealed class OrthonormalSet(SparseMatrix metric, CancellationToken cancellation)
{
    // A vector that the set holds but for this share of itself is held to rounding.
    private const double Dependent = 1e-14;

    private readonly List<double[]> _members = [];
    private readonly double[] _image = new double[metric.Pattern.Size];

    public ReadOnlySpan<double[]> Members => CollectionsMarshal.AsSpan(_members);

    public int Count => _members.Count;

    /// <summary>Adds what is new in v, which it takes for its own. Returns the coordinates that v had.</summary>
    public double[] Add(double[] v)
    {
        var coordinates = new double[Count];
        double size = Vectors.MaxAbs(v);
        if (!(size > 1e-290))
        {
            return coordinates;
        }

        // Gram–Schmidt, again while a pass takes most of v away.
        Vectors.Scale(v, 1 / size);
        double first = Length(v);
        double length = first;
        for (double before = double.PositiveInfinity; length < 0.3 * before; length = Length(v))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!(length > Dependent * first))
            {
                return coordinates;
            }

            double[] parts = ManyVectors.Dots(_image, Members);
            Vectors.AddScaled(coordinates, size, parts);
            Vectors.Scale(parts, -1);
            ManyVectors.AddCombination(v, parts, Members);
            before = length;
        }

        Vectors.Scale(v, 1 / length);
        _members.Add(v);
        return [.. coordinates, size * length];
    }

    private double Length(double[] v)
    {
        metric.Multiply(v, _image);
        return Math.Sqrt(Math.Max(0, Vectors.Dot(_image, v)));
    }
}
