using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Time;

/// <summary>The sum (2.1) as it is written: every increment is kept, and weighed anew at every level.</summary>
internal sealed class DirectHistory(DiscreteKernel kernel, int width, Workspace workspace) : IHistory
{
    private readonly Pinned[] _increments = new Pinned[kernel.Levels.Mesh.Steps];
    private readonly double[] _row = new double[kernel.Levels.Mesh.Steps];

    public Pinned Increment { get; private set; }

    public double Recall(int n, Combination forcing)
    {
        kernel.Row(n, 1, _row.AsSpan(0, n));
        Pinned sum = workspace.Rent(width);
        for (int k = 0; k < n - 1; k++)
        {
            Vectors.AddScaled(sum.Span, _row[k], _increments[k].Span);
        }

        forcing.Add(-1, sum);

        // The sum is spent once the step is taken, so its memory keeps the increment.
        Increment = sum;
        _increments[n - 1] = sum;
        return _row[n - 1];
    }
}
