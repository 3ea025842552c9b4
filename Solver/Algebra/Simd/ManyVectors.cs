using System.Runtime.CompilerServices;

namespace Subdiffusion.Solver.Algebra;

/// <summary>One vector against many, four at a time, so that the one is not fetched anew for each.</summary>
internal static unsafe class ManyVectors
{
    private const int Group = 4;

    /// <summary>y ← y + Σ_j weights_j·vectors_j, where each vector is read from <paramref name="first"/> on.</summary>
    public static void AddCombination(
        Span<double> y,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        int first = 0
    )
    {
        if (Pack.IsWide)
        {
            AddCombination<WidePack>(y, weights, vectors, first);
        }
        else
        {
            AddCombination<PortablePack>(y, weights, vectors, first);
        }
    }

    /// <summary>Σ_i x_i·vectors_j[i], for each j.</summary>
    public static double[] Dots(ReadOnlySpan<double> x, ReadOnlySpan<double[]> vectors)
    {
        var dots = new double[vectors.Length];
        if (Pack.IsWide)
        {
            Dots<WidePack>(x, vectors, dots);
        }
        else
        {
            Dots<PortablePack>(x, vectors, dots);
        }

        return dots;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCombination<T>(
        Span<double> y,
        ReadOnlySpan<double> weights,
        ReadOnlySpan<double[]> vectors,
        int first
    )
        where T : struct, IPack<T>
    {
        int whole = y.Length / T.Count * T.Count;
        int j = 0;
        for (; j + Group <= vectors.Length; j += Group)
        {
            T wa = T.Broadcast(weights[j]),
                wb = T.Broadcast(weights[j + 1]),
                wc = T.Broadcast(weights[j + 2]),
                wd = T.Broadcast(weights[j + 3]);
            fixed (
                double* sum = y,
                    a = vectors[j].AsSpan(first, whole),
                    b = vectors[j + 1].AsSpan(first, whole),
                    c = vectors[j + 2].AsSpan(first, whole),
                    d = vectors[j + 3].AsSpan(first, whole)
            )
            {
                for (nint i = 0; i < whole; i += T.Count)
                {
                    T partial = T.Load(sum + i);
                    partial.AddProduct(wa, T.Load(a + i));
                    partial.AddProduct(wb, T.Load(b + i));
                    partial.AddProduct(wc, T.Load(c + i));
                    partial.AddProduct(wd, T.Load(d + i));
                    partial.Store(sum + i);
                }
            }
        }

        // The ends of the vectors that went in groups, and the whole of the others.
        for (int k = whole == y.Length ? j : 0; k < vectors.Length; k++)
        {
            int from = k < j ? whole : 0;
            Vectors.AddScaled(y[from..], weights[k], vectors[k].AsSpan(first + from));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Dots<T>(ReadOnlySpan<double> x, ReadOnlySpan<double[]> vectors, Span<double> dots)
        where T : struct, IPack<T>
    {
        int whole = x.Length / T.Count * T.Count;
        double* lanes = stackalloc double[Group * T.Count];
        int j = 0;
        for (; j + Group <= vectors.Length; j += Group)
        {
            T sa = default,
                sb = default,
                sc = default,
                sd = default;
            fixed (
                double* one = x,
                    a = vectors[j].AsSpan(0, whole),
                    b = vectors[j + 1].AsSpan(0, whole),
                    c = vectors[j + 2].AsSpan(0, whole),
                    d = vectors[j + 3].AsSpan(0, whole)
            )
            {
                for (nint i = 0; i < whole; i += T.Count)
                {
                    T value = T.Load(one + i);
                    sa.AddProduct(value, T.Load(a + i));
                    sb.AddProduct(value, T.Load(b + i));
                    sc.AddProduct(value, T.Load(c + i));
                    sd.AddProduct(value, T.Load(d + i));
                }
            }

            sa.Store(lanes);
            sb.Store(lanes + T.Count);
            sc.Store(lanes + 2 * T.Count);
            sd.Store(lanes + 3 * T.Count);
            for (int k = 0; k < Group; k++)
            {
                double sum = Vectors.Dot(x[whole..], vectors[j + k].AsSpan(whole));
                for (int lane = 0; lane < T.Count; lane++)
                {
                    sum += lanes[k * T.Count + lane];
                }

                dots[j + k] = sum;
            }
        }

        for (; j < vectors.Length; j++)
        {
            dots[j] = Vectors.Dot(x, vectors[j]);
        }
    }
}
