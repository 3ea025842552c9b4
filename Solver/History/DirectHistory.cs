using System.Numerics.Tensors;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.History;

/// <summary>The sum (2.1) as it is written: every increment is kept, and weighed anew at every level.</summary>
internal sealed class DirectHistory(CaputoKernel kernel, int width, Workspace workspace) : IHistory
{
    private readonly Pinned[] _increments = new Pinned[kernel.Mesh.Steps];
    private readonly double[] _row = new double[kernel.Mesh.Steps];

    public Pinned Increment { get; private set; }

    public double Recall(int n, Combination forcing)
    {
        kernel.RowEnd(n, _row.AsSpan(0, n));
        Pinned sum = _increments[n - 1] = workspace.Rent(width);
        for (int k = 0; k < n - 1; k++)
        {
            TensorPrimitives.MultiplyAdd(_increments[k].Span, _row[k], sum.Span, sum.Span);
        }

        forcing.Add(-1, sum);
        Increment = sum;
        return _row[n - 1];
    }
}
