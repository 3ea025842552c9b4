using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// The product of two matrices. A narrow panel of the second stays in the fastest cache while the rows of the first
/// pass by.
/// </summary>
internal static unsafe class MatrixKernel
{
    // Six rows of two vectors each fill twelve of the sixteen registers that AVX2 has.
    private const int TileRows = 6;
    private const int DeepestPanel = 272;

    /// <summary>product ← a·b.</summary>
    public static void Multiply(Matrix a, Matrix b, Matrix product, CancellationToken cancellation = default)
    {
        if (Pack.IsWide)
        {
            Multiply<WidePack>(a, b, product, cancellation);
        }
        else
        {
            Multiply<PortablePack>(a, b, product, cancellation);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static void Multiply<T>(Matrix a, Matrix b, Matrix product, CancellationToken cancellation = default)
        where T : struct, IPack<T>
    {
        if (a.Columns != b.Rows || product.Rows != a.Rows || product.Columns != b.Columns)
        {
            throw new ArgumentException("The shapes of the matrices do not fit.");
        }

        double* unaligned = stackalloc double[(DeepestPanel + TileRows + 1) * T.Count + 8];
        double* panel = (double*)(((nuint)unaligned + 63) & ~(nuint)63);
        double* tile = panel + DeepestPanel * T.Count;
        int panels = Math.Max(1, (a.Columns + DeepestPanel - 1) / DeepestPanel);
        int depth = (a.Columns + panels - 1) / panels;
        if (a.Columns == 0)
        {
            product.Values.AsSpan(0, product.Rows * product.Columns).Clear();
        }

        fixed (double* left = a.Values.AsSpan(0, a.Rows * a.Columns))
        fixed (double* right = b.Values.AsSpan(0, b.Rows * b.Columns))
        fixed (double* target = product.Values)
        {
            for (int k = 0; k < a.Columns; k += depth)
            {
                cancellation.ThrowIfCancellationRequested();
                int count = Math.Min(depth, a.Columns - k);
                for (int column = 0; column < b.Columns; column += T.Count)
                {
                    int width = Math.Min(T.Count, b.Columns - column);
                    double* source = right + (nint)k * b.Columns + column;

                    // A panel that one tile reads once gains nothing by being copied.
                    if (a.Rows is > 0 and <= TileRows && width == T.Count)
                    {
                        MultiplyTile<T>(left + k, a.Columns, a.Rows, source, b.Columns, count, tile);
                        StoreTile<T>(tile, a.Rows, width, target + column, b.Columns, add: k > 0);
                        continue;
                    }

                    CopyPanel<T>(source, b.Columns, count, width, panel);
                    for (int row = 0; row < a.Rows; row += TileRows)
                    {
                        int height = Math.Min(TileRows, a.Rows - row);
                        MultiplyTile<T>(
                            left + (nint)row * a.Columns + k,
                            a.Columns,
                            height,
                            panel,
                            T.Count,
                            count,
                            tile
                        );
                        StoreTile<T>(
                            tile,
                            height,
                            width,
                            target + (nint)row * b.Columns + column,
                            b.Columns,
                            add: k > 0
                        );
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyPanel<T>(double* source, nint stride, int count, int width, double* panel)
        where T : struct, IPack<T>
    {
        for (; count > 0; count--, source += stride, panel += T.Count)
        {
            if (width == T.Count)
            {
                T.Load(source).Store(panel);
                continue;
            }

            default(T).Store(panel);
            for (int j = 0; j < width; j++)
            {
                panel[j] = source[j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreTile<T>(double* tile, int height, int width, double* target, nint stride, bool add)
        where T : struct, IPack<T>
    {
        for (; height > 0; height--, tile += T.Count, target += stride)
        {
            if (width == T.Count)
            {
                (add ? T.Load(target) + T.Load(tile) : T.Load(tile)).Store(target);
                continue;
            }

            for (int j = 0; j < width; j++)
            {
                target[j] = add ? target[j] + tile[j] : tile[j];
            }
        }
    }

    /// <summary>Rows past <paramref name="height"/> repeat the last one, and are not used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void MultiplyTile<T>(
        double* a0,
        nint stride,
        int height,
        double* panel,
        nint panelStride,
        nint count,
        double* tile
    )
        where T : struct, IPack<T>
    {
        double* a1 = height > 1 ? a0 + stride : a0;
        double* a2 = height > 2 ? a1 + stride : a1;
        double* a3 = height > 3 ? a2 + stride : a2;
        double* a4 = height > 4 ? a3 + stride : a3;
        double* a5 = height > 5 ? a4 + stride : a4;
        T c0 = default,
            c1 = default,
            c2 = default,
            c3 = default,
            c4 = default,
            c5 = default;
        for (nint k = 0; k < count; k++, panel += panelStride)
        {
            Pack.Prefetch(panel + 2 * T.Count);
            T b = T.Load(panel);
            c0.AddProduct(T.Broadcast(a0[k]), b);
            c1.AddProduct(T.Broadcast(a1[k]), b);
            c2.AddProduct(T.Broadcast(a2[k]), b);
            c3.AddProduct(T.Broadcast(a3[k]), b);
            c4.AddProduct(T.Broadcast(a4[k]), b);
            c5.AddProduct(T.Broadcast(a5[k]), b);
        }

        c0.Store(tile);
        c1.Store(tile + T.Count);
        c2.Store(tile + 2 * T.Count);
        c3.Store(tile + 3 * T.Count);
        c4.Store(tile + 4 * T.Count);
        c5.Store(tile + 5 * T.Count);
    }
}
