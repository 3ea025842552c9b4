using System.Buffers;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// The vectors of one solve. Small solves take theirs from a pool, since fresh pages would cost them more than their
/// arithmetic. The pool rounds lengths up and keeps what it is given, so a solve takes only a bounded amount from it.
/// </summary>
internal sealed unsafe class Workspace(CancellationToken cancellation = default) : IDisposable
{
    // In doubles.
    private const int Line = 8;
    private const int SmallestSlab = 1 << 15;
    private const int MostPooled = 1 << 22;
    private const int ClearedAtOnce = 1 << 20;

    private readonly List<(double[] Array, MemoryHandle Pin, bool IsPooled)> _slabs = [];
    private readonly List<double[]> _matrices = [];
    private long _pooled;
    private double* _next;
    private int _left;

    /// <summary>The most memory that vectors of so many bytes take, with what is lost to rounding.</summary>
    public static double MostBytesFor(double bytes) => bytes + Math.Min(bytes, 8.0 * MostPooled) + 16 * SmallestSlab;

    /// <summary>A vector of zeros.</summary>
    public Pinned Rent(long length)
    {
        // One line more than needed, so that vectors of one length do not all fall on the same cache sets.
        int padded = checked((int)((length + Line - 1) / Line * Line + Line));
        if (padded > _left)
        {
            AddSlab(padded);
        }

        var vector = new Pinned(_next, (int)length);
        Clear(vector.Span);
        _next += padded;
        _left -= padded;
        return vector;
    }

    /// <summary>A small matrix, of whatever values its last user left.</summary>
    public Matrix RentMatrix(int rows, int columns)
    {
        _matrices.Add(ArrayPool<double>.Shared.Rent(rows * columns));
        return new Matrix(rows, columns, _matrices[^1]);
    }

    public void Dispose()
    {
        foreach (double[] values in _matrices)
        {
            ArrayPool<double>.Shared.Return(values);
        }

        _matrices.Clear();
        foreach ((double[] slab, MemoryHandle pin, bool isPooled) in _slabs)
        {
            pin.Dispose();
            if (isPooled)
            {
                ArrayPool<double>.Shared.Return(slab);
            }
        }

        _slabs.Clear();
        _left = 0;
    }

    /// <summary>A history's gigabytes of fresh pages take seconds to touch, too long for a cancel to wait.</summary>
    private void Clear(Span<double> values)
    {
        for (int start = 0; start < values.Length; start += ClearedAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            values.Slice(start, Math.Min(ClearedAtOnce, values.Length - start)).Clear();
        }
    }

    private void AddSlab(int padded)
    {
        // A slab that is not pooled holds a whole number of such vectors, so that a run of them wastes nothing.
        int size = (SmallestSlab + padded - 1) / padded * padded + Line;
        int pooledSize = Math.Max(SmallestSlab, padded + Line);
        bool isPooled = _pooled + 2L * pooledSize <= MostPooled;
        double[] slab = isPooled
            ? ArrayPool<double>.Shared.Rent(pooledSize)
            : GC.AllocateUninitializedArray<double>(size);
        MemoryHandle pin = slab.AsMemory().Pin();
        _slabs.Add((slab, pin, isPooled));
        _pooled += isPooled ? slab.Length : 0;
        _next = (double*)(((nuint)pin.Pointer + 63) & ~(nuint)63);
        _left = slab.Length - Line;
    }
}
