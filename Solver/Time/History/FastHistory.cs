using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Subdiffusion.Solver.Algebra;
using static Subdiffusion.Solver.Algebra.ModeKernel;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// The sum (2.1) in blocks of levels: exact weights inside the current block, and decaying modes for all before it.
/// Across the seam between two blocks the nearest weights are corrected to their exact values, which spares the five
/// fastest modes. Memory and work a step go with the number of modes, about 3·log(T/τ) + 10, and not with N.
/// </summary>
/// <remarks>
/// Row p holds the far history of the block's level p until the caller writes that level's increment there.
/// </remarks>
internal sealed class FastHistory : IHistory
{
    public const int Block = Rows;

    // A level's exact weights: those of the seam's increments, then those of its own block.
    private const int Columns = SeamRows + Block;

    private const int BlocksBetweenFlushes = 256;

    private readonly DiscreteKernel _kernel;
    private readonly IModes? _modes;
    private readonly int _width;
    private readonly Pinned _rows;
    private readonly Pinned[] _row = new Pinned[Block];
    private readonly Pinned _records;

    // [increment][level]: the exact weight less the modes' share.
    private readonly Pinned _seam;

    // The number of modes alive after each block.
    private readonly short[] _active;
    private readonly double[] _exact = new double[Block * Columns];

    public FastHistory(DiscreteKernel kernel, int width, Workspace workspace)
    {
        _kernel = kernel;
        _width = width;
        int stride = OddCacheLines(width);
        _rows = workspace.Rent((long)Block * stride);
        for (int position = 0; position < Block; position++)
        {
            _row[position] = _rows.Slice(position * stride, width);
        }

        _active = ActiveModes(kernel);
        if (_active is [var most, ..])
        {
            _modes = kernel.Modes(most);
            _records = workspace.Rent(WholeGroups(most) * Record);
            _seam = workspace.Rent(SeamRows * SeamRows);
            Modes = workspace.Rent((long)most * width);
        }
    }

    public Pinned Modes { get; private set; }

    public Pinned Increment { get; private set; }

    /// <summary>The vectors that a history with this many modes holds.</summary>
    public static int Vectors(int modes) => Block + InPairs(modes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Recall(int n, Combination forcing)
    {
        int position = (n - 1) % Block;
        if (position == 0)
        {
            BeginBlock(n - 1);
        }

        ReadOnlySpan<double> weights = _exact.AsSpan(position * Columns + SeamRows, Block);
        for (int k = 0; k < position; k++)
        {
            forcing.Add(-weights[k], _row[k]);
        }

        Increment = _row[position];
        forcing.Add(-1, _row[position]);
        return weights[position];
    }

    /// <summary>Rows an odd number of cache lines apart never compete for one cache set.</summary>
    private static int OddCacheLines(int width) => 8 * ((width + 7) / 8 | 1);

    /// <summary>The mode kernel takes modes two at a time, and at least once.</summary>
    private static int InPairs(int modes) => Math.Max(2, modes + modes % 2);

    /// <summary>A mode is dropped once no later block starts near enough to feel it.</summary>
    private static short[] ActiveModes(DiscreteKernel kernel)
    {
        Levels levels = kernel.Levels;
        var active = new short[(levels.Mesh.Steps - 1) / Block];
        double gap = double.PositiveInfinity;
        for (int block = active.Length - 1; block >= 0; block--)
        {
            // The nearest pairs that the seam does not join: one increment before it, or one level after it.
            int end = (block + 1) * Block;
            gap = Math.Min(gap, levels.Gap(end + 1, end - SeamRows + kernel.Lookahead));
            if (end + SeamRows < levels.Mesh.Steps)
            {
                gap = Math.Min(gap, levels.Gap(end + SeamRows + 1, end + kernel.Lookahead));
            }

            active[block] = (short)InPairs(kernel.ModesAlive(gap));
        }

        return active;
    }

    /// <summary>Begins the block after level <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BeginBlock(int end)
    {
        for (int position = 0; position < Math.Min(Block, _kernel.Levels.Mesh.Steps - end); position++)
        {
            int behind = end > 0 && position < SeamRows ? SeamRows : 0;
            Span<double> row = _exact.AsSpan(position * Columns + SeamRows - behind, behind + position + 1);
            _kernel.Row(end + position + 1, end + 1 - behind, row);
        }

        if (end == 0)
        {
            return;
        }

        int block = end / Block;
        int active = _active[block - 1];
        _modes!.Weigh(end, active, _records.Span);
        WeighSeam(active);
        Advance(Modes, Modes.Length / _width, active, _records, _seam, _rows);
        Modes = Modes.Slice(0, active * _width);
        if (block % BlocksBetweenFlushes == 0)
        {
            FlushSpentModes();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighSeam(int active)
    {
        Span<Vector<double>> shares = stackalloc Vector<double>[SeamRows * SeamRows];
        for (int mode = 0; mode < active; mode += Vector<double>.Count)
        {
            ReadOnlySpan<double> record = _records.Span[Place(mode)..];
            Vector<double> alive = Vector.LessThan<double>(
                Vector<double>.Indices,
                Vector.Create<double>(active - mode)
            );
            for (int k = 0; k < SeamRows; k++)
            {
                Vector<double> fold = alive & new Vector<double>(record[(Fold + (Block - SeamRows + k) * Group)..]);
                for (int level = 0; level < SeamRows; level++)
                {
                    shares[k * SeamRows + level] += fold * new Vector<double>(record[(Spread + level * Group)..]);
                }
            }
        }

        for (int k = 0; k < SeamRows; k++)
        {
            for (int level = 0; level < SeamRows; level++)
            {
                _seam[k * SeamRows + level] = _exact[level * Columns + k] - SumOfLanes(shares[k * SeamRows + level]);
            }
        }
    }

    // Vector.Sum does not promise an order of adding, and one machine must always give the same bits.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double SumOfLanes(Vector<double> values)
    {
        double sum = 0;
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            sum += values[lane];
        }

        return sum;
    }

    // Where the solution stands still, a mode decays into the subnormal numbers, and rounding would hold it there.
    private void FlushSpentModes()
    {
        foreach (ref Vector<double> value in MemoryMarshal.Cast<double, Vector<double>>(Modes.Span))
        {
            value = Vector.AndNot(value, Vector.LessThan<double>(Vector.Abs(value), Vector.Create(1e-290)));
        }
    }
}
