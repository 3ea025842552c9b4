using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Space;

/// <summary>Reads a function of one mesh at the nodes of another division of the same domain.</summary>
internal sealed class Interpolation
{
    private readonly Cells _cells;
    private readonly int[] _cellOf;
    private readonly Matrix _weights;

    public Interpolation(ElementMesh from, ElementMesh to)
    {
        var shape = new ReferenceCell(from.Dimension, from.Degree, 1);
        _cells = from.Cells;
        _cellOf = new int[to.Nodes.Count];
        _weights = new Matrix(to.Nodes.Count, shape.Size);
        foreach ((int node, LatticePlace place) in to.Places)
        {
            (_cellOf[node], double xi, double eta) = from.Locate(place, to.Gaps);
            for (int a = 0; a < shape.Size; a++)
            {
                _weights[node, a] = shape.Basis(a, xi, eta).Value;
            }
        }

        Values = new double[_cellOf.Length];
    }

    private double[] Values { get; }

    /// <summary>The vector is overwritten by the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Of(double[] u)
    {
        for (int node = 0; node < _cellOf.Length; node++)
        {
            ReadOnlySpan<int> nodes = _cells[_cellOf[node]];
            double sum = 0;
            for (int a = 0; a < nodes.Length; a++)
            {
                sum += _weights[node, a] * u[nodes[a]];
            }

            Values[node] = sum;
        }

        return Values;
    }
}
