using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// The far history of one block, as two small matrix products on each tile of nodes while the tile is in cache:
/// mode_j ← decay_j·mode_j + Σ_k fold[j, k]·row_k, then row_n ← Σ_j spread[j, n]·mode_j + Σ_k seam[k, n]·row_k.
/// </summary>
internal static unsafe class ModeKernel
{
    /// <summary>The rows of a block. The products are unrolled for this number.</summary>
    public const int Rows = 8;

    /// <summary>The seam joins this many rows at the end of a block to as many at the start of the next.</summary>
    public const int SeamRows = 4;

    /// <summary>
    /// The records of this many modes are interleaved, so that they can be written a vector at a time.
    /// </summary>
    public const int Group = 8;

    /// <summary>The numbers in one mode's record: a fold and a spread for each row, and the decay.</summary>
    public const int Record = 2 * Rows + 1;

    /// <summary>
    /// Where a mode's first fold lies, from its <see cref="Place"/>. Each row is one Group further on.
    /// </summary>
    public const int Fold = 0;

    /// <summary>Likewise its first spread.</summary>
    public const int Spread = Rows * Group;

    public const int Decay = 2 * Rows * Group;

    /// <summary>Where a mode's record starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Place(int mode) => (int)((uint)mode / Group * (Record * Group) + (uint)mode % Group);

    public static int WholeGroups(int modes) => (modes + Group - 1) / Group * Group;

    /// <summary>
    /// <paramref name="rows"/> hold the block's increments, and receive the next block's history.
    /// <paramref name="modes"/> is laid out [tile][mode][lane], with <paramref name="held"/> modes a tile before, and
    /// the first <paramref name="active"/>, an even number, after. Dead modes must leave no gaps, since the processor
    /// would fetch those too.
    /// </summary>
    public static void Advance(Pinned modes, int held, int active, Pinned weights, Pinned seam, Pinned rows)
    {
        if (Pack.IsWide)
        {
            Advance<WidePack>(modes, held, active, weights, seam, rows);
        }
        else
        {
            Advance<PortablePack>(modes, held, active, weights, seam, rows);
        }
    }

    // Compiled fully optimised at once: a tiered kernel would spend a short solve unoptimised.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Advance<T>(Pinned modes, int held, int active, Pinned weights, Pinned seam, Pinned rows)
        where T : struct, IPack<T>
    {
        nint width = modes.Length / held,
            stride = rows.Length / Rows;
        for (nint node = 0; node < width; node += T.Count)
        {
            double* before = modes.Pointer + node * held,
                tile = modes.Pointer + node * active,
                column = rows.Pointer + node,
                next = before + held * T.Count;
            FoldIn<T>(before, tile, active, weights.Pointer, column, stride);
            SpreadOut<T>(tile, active, weights.Pointer + Spread, seam.Pointer, column, stride, next);
            if (typeof(T) != typeof(WidePack))
            {
                SpreadOut<T>(
                    tile,
                    active,
                    weights.Pointer + Spread + 4 * Group,
                    null,
                    column + 4 * stride,
                    stride,
                    next
                );
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void FoldIn<T>(double* before, double* mode, int active, double* records, double* row, nint stride)
        where T : struct, IPack<T>
    {
        T r0 = T.Load(row),
            r1 = T.Load(row + stride),
            r2 = T.Load(row + 2 * stride),
            r3 = T.Load(row + 3 * stride);
        T r4 = T.Load(row + 4 * stride),
            r5 = T.Load(row + 5 * stride),
            r6 = T.Load(row + 6 * stride),
            r7 = T.Load(row + 7 * stride);
        for (int j = 0; j < 2 * Rows; j++)
        {
            Pack.Prefetch(row + (j >> 1) * stride + 2 * T.Count + (j & 1) * 8);
        }

        // Two modes at a time, since each sum waits on its last term.
        for (int j = 0; j < active; j += 2, before += 2 * T.Count, mode += 2 * T.Count)
        {
            double* weight = records + Place(j);
            T a = T.Broadcast(weight[Decay]) * T.Load(before);
            T b = T.Broadcast(weight[Decay + 1]) * T.Load(before + T.Count);
            Add(ref a, ref b, weight + 0 * Group, r0);
            Add(ref a, ref b, weight + 1 * Group, r1);
            Add(ref a, ref b, weight + 2 * Group, r2);
            Add(ref a, ref b, weight + 3 * Group, r3);
            Add(ref a, ref b, weight + 4 * Group, r4);
            Add(ref a, ref b, weight + 5 * Group, r5);
            Add(ref a, ref b, weight + 6 * Group, r6);
            Add(ref a, ref b, weight + 7 * Group, r7);
            a.Store(mode);
            b.Store(mode + T.Count);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(ref T a, ref T b, double* weight, T row)
        {
            a.AddProduct(T.Broadcast(weight[0]), row);
            b.AddProduct(T.Broadcast(weight[1]), row);
        }
    }

    /// <summary>Eight rows where there are 32 wide registers to hold their sums, and four elsewhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void SpreadOut<T>(
        double* mode,
        int active,
        double* spreads,
        double* seam,
        double* row,
        nint stride,
        double* next
    )
        where T : struct, IPack<T>
    {
        T r0 = default,
            r1 = default,
            r2 = default,
            r3 = default,
            r4 = default,
            r5 = default,
            r6 = default,
            r7 = default;
        for (int j = 0; j < active; j++, mode += T.Count, next += T.Count)
        {
            double* weight = spreads + Place(j);

            // This product reads only what is in cache, so it has time to fetch the next tile.
            Pack.Prefetch(next);
            T value = T.Load(mode);
            r0.AddProduct(T.Broadcast(weight[0 * Group]), value);
            r1.AddProduct(T.Broadcast(weight[1 * Group]), value);
            r2.AddProduct(T.Broadcast(weight[2 * Group]), value);
            r3.AddProduct(T.Broadcast(weight[3 * Group]), value);
            if (typeof(T) == typeof(WidePack))
            {
                Pack.Prefetch(next + 8);
                r4.AddProduct(T.Broadcast(weight[4 * Group]), value);
                r5.AddProduct(T.Broadcast(weight[5 * Group]), value);
                r6.AddProduct(T.Broadcast(weight[6 * Group]), value);
                r7.AddProduct(T.Broadcast(weight[7 * Group]), value);
            }
        }

        for (int k = Rows - SeamRows; seam != null && k < Rows; k++, seam += SeamRows)
        {
            T value = T.Load(row + k * stride);
            r0.AddProduct(T.Broadcast(seam[0]), value);
            r1.AddProduct(T.Broadcast(seam[1]), value);
            r2.AddProduct(T.Broadcast(seam[2]), value);
            r3.AddProduct(T.Broadcast(seam[3]), value);
        }

        r0.Store(row);
        r1.Store(row + stride);
        r2.Store(row + 2 * stride);
        r3.Store(row + 3 * stride);
        if (typeof(T) == typeof(WidePack))
        {
            r4.Store(row + 4 * stride);
            r5.Store(row + 5 * stride);
            r6.Store(row + 6 * stride);
            r7.Store(row + 7 * stride);
        }
    }
}
