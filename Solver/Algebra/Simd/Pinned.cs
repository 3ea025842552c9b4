using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>Doubles that stay at one address, on a cache line, while their <see cref="Workspace"/> lives.</summary>
internal readonly unsafe struct Pinned(double* pointer, int length)
{
    public double* Pointer => pointer;

    public int Length => length;

    public Span<double> Span => new(pointer, length);

    public ref double this[int index] => ref Span[index];

    public Pinned Slice(int start, int count) => new((double*)Unsafe.AsPointer(ref Span.Slice(start, count)[0]), count);
}
