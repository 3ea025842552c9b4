using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Simd;

/// <summary>
/// The far history of one block, as two small matrix products on each tile of nodes while the tile is in cache:
/// mode_j ← decay_j·mode_j + Σ_k fold[k, j]·row_k, then row_n ← Σ_j spread[n, j]·mode_j.
/// </summary>
internal static unsafe class ModeKernel
{
    /// <summary>Results held in registers at once. The numbers of modes and of rows are multiples of it.</summary>
    public const int Group = 4;

    /// <summary>
    /// <paramref name="rows"/> hold the block's increments, and receive the next block's history.
    /// <paramref name="modes"/> is laid out [tile][capacity][lane]; <paramref name="fold"/> and <paramref name="spread"/> are [row][capacity].
    /// </summary>
    public static void Advance(Pinned modes, int active, Pinned decay, Pinned fold, Pinned spread, Pinned rows, int rowStride)
    {
        if (Pack.IsWide)
        {
            Advance<WidePack>(modes, active, decay, fold, spread, rows, rowStride);
        }
        else
        {
            Advance<PortablePack>(modes, active, decay, fold, spread, rows, rowStride);
        }
    }

    // Compiled fully optimised at once: a tiered kernel would spend a short solve unoptimised.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance<T>(Pinned modes, int active, Pinned decay, Pinned fold, Pinned spread, Pinned rows, int rowStride)
        where T : struct, IPack<T>
    {
        nint capacity = decay.Length, width = modes.Length / capacity, count = rows.Length / rowStride, lanes = T.Count, stride = rowStride;
        for (nint node = 0; node < width; node += lanes)
        {
            double* tile = modes.Pointer + node * capacity, column = rows.Pointer + node;
            for (nint j = 0; j < active; j += Group)
            {
                double* mode = tile + j * lanes, weight = fold.Pointer + j, row = column, factor = decay.Pointer + j;
                T a = T.Broadcast(factor[0]) * T.Load(mode), b = T.Broadcast(factor[1]) * T.Load(mode + lanes);
                T c = T.Broadcast(factor[2]) * T.Load(mode + 2 * lanes), d = T.Broadcast(factor[3]) * T.Load(mode + 3 * lanes);
                for (nint k = count; k > 0; k--, weight += capacity, row += stride)
                {
                    T increment = T.Load(row);
                    a = T.MultiplyAdd(T.Broadcast(weight[0]), increment, a);
                    b = T.MultiplyAdd(T.Broadcast(weight[1]), increment, b);
                    c = T.MultiplyAdd(T.Broadcast(weight[2]), increment, c);
                    d = T.MultiplyAdd(T.Broadcast(weight[3]), increment, d);
                }

                a.Store(mode);
                b.Store(mode + lanes);
                c.Store(mode + 2 * lanes);
                d.Store(mode + 3 * lanes);
            }

            for (nint n = 0; n < count; n += Group)
            {
                double* mode = tile, first = spread.Pointer + n * capacity, third = first + 2 * capacity, row = column + n * stride;
                T a = default, b = default, c = default, d = default;
                for (nint j = active; j > 0; j--, first++, third++, mode += lanes)
                {
                    T value = T.Load(mode);
                    a = T.MultiplyAdd(T.Broadcast(first[0]), value, a);
                    b = T.MultiplyAdd(T.Broadcast(first[capacity]), value, b);
                    c = T.MultiplyAdd(T.Broadcast(third[0]), value, c);
                    d = T.MultiplyAdd(T.Broadcast(third[capacity]), value, d);
                }

                a.Store(row);
                b.Store(row + stride);
                c.Store(row + 2 * stride);
                d.Store(row + 3 * stride);
            }
        }
    }
}
