using System.Buffers;
using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Simd;

/// <summary>Doubles that stay at one address, on a cache line, while their <see cref="Workspace"/> lives.</summary>
internal readonly unsafe struct Pinned(double* pointer, int length)
{
    public double* Pointer => pointer;

    public int Length => length;

    public Span<double> Span => new(pointer, length);

    public ref double this[int index] => ref Span[index];

    public Pinned Slice(int start, int count) => new((double*)Unsafe.AsPointer(ref Span.Slice(start, count)[0]), count);
}

/// <summary>The vectors of one solve. They come from a pool, since fresh pages would cost a short solve more than its arithmetic.</summary>
internal sealed unsafe class Workspace : IDisposable
{
    private const int Line = 8,
        SmallestSlab = 1 << 15,
        LargestPooledSlab = 1 << 23;

    private readonly List<(double[] Array, MemoryHandle Pin)> _slabs = [];
    private double* _next;
    private int _left;

    /// <summary>A vector of zeros.</summary>
    public Pinned Rent(long length)
    {
        // One line more than needed, so that vectors of one length do not all fall on the same cache sets.
        int padded = checked((int)((length + Line - 1) / Line * Line + Line));
        if (padded > _left)
        {
            int size = Math.Max(SmallestSlab, padded + Line);
            double[] slab =
                size <= LargestPooledSlab
                    ? ArrayPool<double>.Shared.Rent(size)
                    : GC.AllocateUninitializedArray<double>(size);
            _slabs.Add((slab, slab.AsMemory().Pin()));
            _next = (double*)(((nuint)_slabs[^1].Pin.Pointer + 63) & ~(nuint)63);
            _left = slab.Length - Line;
        }

        var vector = new Pinned(_next, (int)length);
        vector.Span.Clear();
        _next += padded;
        _left -= padded;
        return vector;
    }

    public void Dispose()
    {
        foreach ((double[] slab, MemoryHandle pin) in _slabs)
        {
            pin.Dispose();
            if (slab.Length <= LargestPooledSlab)
            {
                ArrayPool<double>.Shared.Return(slab);
            }
        }

        _slabs.Clear();
        _left = 0;
    }
}
