using System.Runtime.CompilerServices;
using Lanes = Subdiffusion.Solver.Algebra.PortablePack;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Solves (shift + sum_i) x_i + lower_i (x_i − x_{i−1}) + upper_i (x_i − x_{i+1}) = b_i, with x = 0 past both ends and no
/// coefficient negative. Plain elimination waits for a division in every row. Here the chain is cut into one chunk a
/// vector lane, and all are eliminated at once. Each chunk's last row is a joint; the joints and the few rows that are
/// left over make a short chain of the same form.
/// </summary>
internal sealed unsafe class ChunkedChain
{
    /// <summary>A shorter chain gains nothing.</summary>
    public const int LeastLength = 200;

    // Shares and loads decay geometrically along a chunk, and would crawl through the subnormal numbers.
    private const double LeastShare = 1e-40;
    private const double LeastLoad = 1e-280;

    private readonly int _rows;

    private readonly double[] _memory;

    // Row by row, with one chunk a lane.
    private readonly double* _sums;
    private readonly double* _lower;
    private readonly double* _upper;

    // b, then what elimination makes of it, then x: x_i = value + fromJoint·(the joint before the chunk) + fromNext·x_{i+1}.
    private readonly double* _values;
    private readonly double* _fromJoint;
    private readonly double* _fromNext;
    private readonly Row[] _leftOver;
    private readonly Row[] _short;

    public ChunkedChain(int length)
    {
        // An odd number of tiles, so that the chunks do not compete for one cache set.
        _rows = ((length / (Count * Count) - 1) | 1) * Count;
        _leftOver = new Row[length - _rows * Count];
        _short = new Row[Count + _leftOver.Length];

        // Each row on a cache line of its own.
        _memory = GC.AllocateArray<double>(6 * _rows * Count + 8, pinned: true);
        _sums = (double*)(((nint)Unsafe.AsPointer(ref _memory[0]) + 63) & -64);
        _lower = _sums + _rows * Count;
        _upper = _lower + _rows * Count;
        _values = _upper + _rows * Count;
        _fromJoint = _values + _rows * Count;
        _fromNext = _fromJoint + _rows * Count;
    }

    private static int Count
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Lanes.Count;
    }

    public void Assemble(ReadOnlySpan<double> sums, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        LayOut(sums, _sums);
        LayOut(lower, _lower);
        LayOut(upper, _upper);
        for (int k = 0, i = _rows * Count; k < _leftOver.Length; k++, i++)
        {
            _leftOver[k] = new(sums[i], lower[i], upper[i], 0);
        }
    }

    /// <summary>Overwrites b with x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double shift, Span<double> values)
    {
        Span<double> leftOver = values.Slice(_rows * Count, _leftOver.Length);
        for (int k = 0; k < leftOver.Length; k++)
        {
            _short[Count + k] = _leftOver[k] with { Excess = shift + _leftOver[k].Excess, Load = leftOver[k] };
        }

        LayOut(values, _values);
        Eliminate(shift);
        SolveShortChain();
        Substitute();
        fixed (double* x = values)
        {
            Tiles.ToLines(_values, x, _rows, _rows);
        }

        for (int k = 0; k < leftOver.Length; k++)
        {
            leftOver[k] = _short[Count + k].Load;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayOut(ReadOnlySpan<double> values, double* target)
    {
        fixed (double* source = values[..(_rows * Count)])
        {
            Tiles.ToStrip(source, _rows, target, _rows);
        }
    }

    /// <summary>
    /// A row becomes excess·x_i + toJoint (x_i − the joint before) + upper (x_i − x_{i+1}) = load. The way back from
    /// the joint to the chunk's first row is summed on the way there, since the joint before needs it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(double shift)
    {
        Lanes excess = default;
        Lanes load = default;
        Lanes toJoint = default;

        // The last row's excess, coupling to the joint and load, over its pivot.
        Lanes leak = default;
        Lanes fromJoint = Lanes.Broadcast(1);
        Lanes own = default;

        // x_first = firstLoad + reach·x_i + (1 − firstLeak − reach)·(the joint before).
        Lanes reach = Lanes.Broadcast(1);
        Lanes firstLeak = default;
        Lanes firstLoad = default;

        for (nint row = 0, rows = _rows; ; row++)
        {
            Lanes lower = Lanes.Load(_lower + row * Count);
            excess = Lanes.MultiplyAdd(lower, leak, Lanes.Load(_sums + row * Count) + Lanes.Broadcast(shift));
            load = Lanes.MultiplyAdd(lower, own, Lanes.Load(_values + row * Count));
            toJoint = lower * fromJoint;
            if (row == rows - 1)
            {
                break;
            }

            Lanes upper = Lanes.Load(_upper + row * Count);
            Lanes overPivot = Lanes.Broadcast(1) / (excess + (toJoint + upper));
            Lanes fromNext = upper * overPivot;
            leak = excess * overPivot;
            fromJoint = Lanes.Above(toJoint * overPivot, Lanes.Broadcast(LeastShare));
            own = Flushed(load * overPivot);
            own.Store(_values + row * Count);
            fromJoint.Store(_fromJoint + row * Count);
            fromNext.Store(_fromNext + row * Count);
            firstLeak.AddProduct(reach, leak);
            firstLoad.AddProduct(reach, own);
            reach = Lanes.Above(reach * fromNext, Lanes.Broadcast(LeastShare));
        }

        double* ends = stackalloc double[6 * Count];
        excess.Store(ends);
        toJoint.Store(ends + Count);
        load.Store(ends + 2 * Count);
        firstLeak.Store(ends + 3 * Count);
        reach.Store(ends + 4 * Count);
        firstLoad.Store(ends + 5 * Count);
        for (int lane = 0; lane < Count; lane++, ends++)
        {
            double upper = _upper[(_rows - 1) * Count + lane];
            double* next = ends + 3 * Count + 1;
            _short[lane] =
                lane == Count - 1
                    ? new(ends[0], ends[Count], upper, ends[2 * Count])
                    : new(
                        ends[0] + upper * next[0],
                        ends[Count],
                        upper * next[Count],
                        ends[2 * Count] + upper * next[2 * Count]
                    );
        }
    }

    /// <summary>Leaves each row's solution as its load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolveShortChain()
    {
        double leak = 1;
        double carried = 0;
        foreach (ref Row row in _short.AsSpan())
        {
            double excess = row.Excess + row.Lower * leak;
            double overPivot = 1 / (excess + row.Upper);
            leak = excess * overPivot;
            carried = (row.Load + row.Lower * carried) * overPivot;
            row = row with { Upper = row.Upper * overPivot, Load = carried };
        }

        for (int k = _short.Length - 2; k >= 0; k--)
        {
            _short[k].Load += _short[k].Upper * _short[k + 1].Load;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute()
    {
        double* joints = stackalloc double[Count + 1];
        joints[0] = 0;
        for (int lane = 0; lane < Count; lane++)
        {
            joints[lane + 1] = _short[lane].Load;
        }

        Lanes before = Lanes.Load(joints);
        Lanes value = Lanes.Load(joints + 1);
        value.Store(_values + (_rows - 1) * Count);
        for (nint place = (_rows - 2) * Count; place >= 0; place -= Count)
        {
            Lanes known = Lanes.MultiplyAdd(Lanes.Load(_fromJoint + place), before, Lanes.Load(_values + place));
            value = Flushed(Lanes.MultiplyAdd(Lanes.Load(_fromNext + place), value, known));
            value.Store(_values + place);
        }
    }

    // Rounds to a multiple of about 1e-296.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Flushed(Lanes value) => value + Lanes.Broadcast(LeastLoad) - Lanes.Broadcast(LeastLoad);

    private record struct Row(double Excess, double Lower, double Upper, double Load);
}
