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

    /// <summary>
    /// Lays <see cref="Size"/> lines, which lie a stride apart, side by side: row i of the strip takes element i of each.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToStrip(double* lines, nint stride, double* strip, nint length)
    {
        nint i = 0;
        for (; Avx.IsSupported && i + 4 <= length; i += 4)
        {
            FourByFour(lines + i, stride, strip + i * Size, Size);
            for (int line = 4; line < Size; line += 4)
            {
                FourByFour(lines + line * stride + i, stride, strip + i * Size + line, Size);
            }
        }

        for (; i < length; i++)
        {
            for (int line = 0; line < Size; line++)
            {
                strip[i * Size + line] = lines[line * stride + i];
            }
        }
    }

    /// <summary>The reverse of <see cref="ToStrip"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ToLines(double* strip, double* lines, nint stride, nint length)
    {
        // Four lines at a time, since more might compete for one cache set.
        nint whole = Avx.IsSupported ? length & -4 : 0;
        for (int line = 0; line < Size; line += 4)
        {
            for (nint i = 0; i < whole; i += 4)
            {
                FourByFour(strip + i * Size + line, Size, lines + line * stride + i, stride);
            }
        }

        for (nint i = whole; i < length; i++)
        {
            for (int line = 0; line < Size; line++)
            {
                lines[line * stride + i] = strip[i * Size + line];
            }
        }
    }

    /// <summary>Turns each tile of a strip, and puts them a stride apart; or with the strides exchanged, back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Transpose(double* source, nint sourceStride, double* target, nint targetStride, int tiles)
    {
        for (; tiles > 0; tiles--, source += sourceStride, target += targetStride)
        {
            if (Avx.IsSupported && Size == 8)
            {
                FourByFour(source, Size, target, Size);
                FourByFour(source + 4 * Size, Size, target + 4, Size);
                FourByFour(source + 4, Size, target + 4 * Size, Size);
                FourByFour(source + 4 * Size + 4, Size, target + 4 * Size + 4, Size);
            }
            else
            {
                ToStrip(source, Size, target, Size);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourByFour(double* from, nint fromStride, double* to, nint toStride)
    {
        TwoColumns(from, fromStride, to, toStride);
        TwoColumns(from + 2, fromStride, to + 2 * toStride, toStride);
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
