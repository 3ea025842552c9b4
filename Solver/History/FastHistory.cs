using System.Numerics;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.History;

/// <summary>
/// The sum (2.1) in blocks of levels: exact kernels inside the current block, and a sum of exponentials for all before it.
/// Across the seam between two blocks the nearest kernels are corrected to their exact values, which spares the five fastest modes.
/// Memory and work a step go with the number of modes, about 3·log(T/τ) + 10, and not with N.
/// </summary>
internal sealed class FastHistory : IHistory
{
    public const int Block = ModeKernel.Rows;

    private readonly CaputoKernel _kernel;
    private readonly ModeWeights? _weights;
    private readonly Pinned _rows;
    private readonly int _width,
        _rowStride;

    // The number of modes alive after each block.
    private readonly short[] _active;
    private readonly double[] _near = new double[Block];

    public FastHistory(CaputoKernel kernel, int width, Workspace workspace)
    {
        // Rows an odd number of cache lines apart never compete for one cache set.
        (_kernel, _width, _rowStride) = (kernel, width, (width + 7) / 8 * 8 | 8);
        _rows = workspace.Rent((long)Block * _rowStride);

        // A mode is dropped once no later block starts near enough to feel it. Where steps shrink again, it is kept.
        TimeMesh mesh = kernel.Mesh;
        _active = new short[(mesh.Steps - 1) / Block];
        double gap = double.PositiveInfinity;
        for (int block = _active.Length - 1; block >= 0; block--)
        {
            // The nearest increment and level that the seam does not join.
            int end = (block + 1) * Block,
                beyond = end + ModeKernel.SeamRows + 1;
            gap = Math.Min(gap, mesh[end] - mesh[end - ModeKernel.SeamRows] + (1 - kernel.Offset) * mesh.Step(end + 1));
            gap = Math.Min(
                gap,
                beyond > mesh.Steps ? gap : mesh[beyond - 1] - mesh[end] + (1 - kernel.Offset) * mesh.Step(beyond)
            );
            _active[block] = (short)RoundUp(ExponentialSum.Count(kernel.Alpha, gap, mesh.FinalTime), 2);
        }

        if (_active.Length > 0)
        {
            int capacity = RoundUp(_active[0], Vector<double>.Count);
            _weights = new ModeWeights(kernel, new ExponentialSum(kernel.Alpha, mesh.FinalTime, capacity), workspace);
            Modes = workspace.Rent((long)_active[0] * width);
        }
    }

    public Pinned Modes { get; private set; }

    public Pinned Increment { get; private set; }

    public double Recall(int n, Combination forcing)
    {
        (int block, int position) = Math.DivRem(n - 1, Block);
        if (position == 0 && block > 0)
        {
            int active = _active[block - 1];
            _weights!.Compute(n - 1, active);
            ModeKernel.Advance(Modes, Modes.Length / _width, active, _weights.Records, _weights.Seam, _rows);
            Modes = Modes.Slice(0, active * _width);
            if (block % 256 == 0)
            {
                FlushSpentModes();
            }
        }

        _kernel.RowEnd(n, _near.AsSpan(0, position + 1));
        for (int k = 0; k < position; k++)
        {
            forcing.Add(-_near[k], Row(k));
        }

        forcing.Add(-1, Row(position));
        Increment = Row(position);
        return _near[position];
    }

    private static int RoundUp(int value, int multiple) => (value + multiple - 1) / multiple * multiple;

    private Pinned Row(int position) => _rows.Slice(position * _rowStride, _width);

    // Where the solution stands still, a mode decays into the subnormal numbers, and rounding would hold it there for good.
    private void FlushSpentModes()
    {
        foreach (
            ref Vector<double> value in System.Runtime.InteropServices.MemoryMarshal.Cast<double, Vector<double>>(
                Modes.Span
            )
        )
        {
            value = Vector.AndNot(value, Vector.LessThan<double>(Vector.Abs(value), Vector.Create(1e-290)));
        }
    }
}
