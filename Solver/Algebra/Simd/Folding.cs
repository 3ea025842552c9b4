using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Between a line of values and its even or odd part, which half as many values hold. A parity of 0 keeps the whole.
/// </summary>
internal static class Folding
{
    /// <summary>half_i ← line_i + parity·line_mirror.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fold(ReadOnlySpan<double> line, int parity, Span<double> half)
    {
        int i = 0;
        for (; Vector256.IsHardwareAccelerated && i + 4 <= half.Length; i += 4)
        {
            Vector256<double> mirror = Reversed(Vector256.Create(line[^(i + 4)..]));
            (Vector256.Create(line[i..]) + parity * mirror).CopyTo(half[i..]);
        }

        for (; i < half.Length; i++)
        {
            half[i] = line[i] + parity * line[^(i + 1)];
        }
    }

    /// <summary>Adds half_i to line_i, and parity·half_i to line_mirror.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unfold(ReadOnlySpan<double> half, int parity, Span<double> line)
    {
        Vectors.AddScaled(line[..half.Length], 1, half);
        int i = 0;
        for (; parity != 0 && Vector256.IsHardwareAccelerated && i + 4 <= half.Length; i += 4)
        {
            Span<double> mirror = line[^(i + 4)..];
            (Vector256.Create<double>(mirror) + parity * Reversed(Vector256.Create(half[i..]))).CopyTo(mirror);
        }

        for (; parity != 0 && i < half.Length; i++)
        {
            line[^(i + 1)] += parity * half[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Reversed(Vector256<double> values) =>
        Vector256.Shuffle(values, Vector256.Create(3L, 2, 1, 0));
}
