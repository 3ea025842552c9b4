using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Subdiffusion.Solver.Algebra;

/// <summary>Squares of values, one <see cref="PortablePack"/> a row.</summary>
internal static unsafe class Tiles
{
    public static int Size
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => PortablePack.Count;
    }

    /// <summary>Writes one tile's rows as the columns of another. The strides are the distances between rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(double* source, nint sourceStride, double* target, nint targetStride)
    {
        int step = Avx.IsSupported ? 4 : 1;
        for (nint i = 0; i < Size; i += step)
        {
            for (nint j = 0; j < Size; j += step)
            {
                double* from = source + i * sourceStride + j;
                double* to = target + j * targetStride + i;
                if (Avx.IsSupported)
                {
                    TwoColumns(from, sourceStride, to, targetStride);
                    TwoColumns(from + 2, sourceStride, to + 2 * targetStride, targetStride);
                }
                else
                {
                    *to = *from;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoColumns(double* from, nint fromStride, double* to, nint toStride)
    {
        var even = Vector256.Create(Vector128.Load(from), Vector128.Load(from + 2 * fromStride));
        var odd = Vector256.Create(Vector128.Load(from + fromStride), Vector128.Load(from + 3 * fromStride));
        Avx.UnpackLow(even, odd).Store(to);
        Avx.UnpackHigh(even, odd).Store(to + toStride);
    }
}
