using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Householder's reflections of a tall matrix [R; tile], a tile at a time. The tile is stored row after row, with its
/// rows padded to a multiple of <see cref="Pack.Count"/>, and so is the triangular R.
/// </summary>
internal static unsafe class ReflectionKernel
{
    /// <summary>
    /// Folds an even number of rows into R, which leaves |[R; tile] z| as it was for every z. The tile is used up.
    /// </summary>
    public static void Fold(Pinned r, Pinned tile, int columns)
    {
        if (Pack.IsWide)
        {
            Fold<WidePack>(r, tile, columns);
        }
        else
        {
            Fold<PortablePack>(r, tile, columns);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fold<T>(Pinned r, Pinned tile, int columns)
        where T : struct, IPack<T>
    {
        nint stride = r.Length / columns;
        double* end = tile.Pointer + tile.Length;
        double* shares = stackalloc double[(int)stride];
        for (nint j = 0; j < columns; j++)
        {
            // The products of column j with itself and all after it. Those before it, in its own pack, are spent.
            nint start = j / T.Count * T.Count;
            for (nint k = start; k < columns; k += T.Count)
            {
                T even = default,
                    odd = default;
                for (double* row = tile.Pointer; row < end; row += 2 * stride)
                {
                    even.AddProduct(T.Broadcast(row[j]), T.Load(row + k));
                    odd.AddProduct(T.Broadcast(row[stride + j]), T.Load(row + stride + k));
                }

                (even + odd).Store(shares + k);
            }

            if (shares[j] < 1e-290)
            {
                continue;
            }

            // The reflection's vector is (head, column j of the tile).
            double* top = r.Pointer + j * stride;
            double length = Math.CopySign(Math.Sqrt(top[j] * top[j] + shares[j]), top[j]);
            double head = top[j] + length;
            double scale = -1 / (length * head);
            top[j] = -length;
            new Span<double>(shares + start, (int)(j + 1 - start)).Clear();
            for (nint k = j + 1; k < columns; k++)
            {
                shares[k] = scale * (head * top[k] + shares[k]);
                top[k] += shares[k] * head;
            }

            for (nint k = start; k < columns; k += T.Count)
            {
                T share = T.Load(shares + k);
                for (double* row = tile.Pointer; row < end; row += stride)
                {
                    T.MultiplyAdd(T.Broadcast(row[j]), share, T.Load(row + k)).Store(row + k);
                }
            }
        }
    }
}
