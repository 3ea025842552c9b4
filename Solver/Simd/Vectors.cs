using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Simd;

/// <summary>
/// Arithmetic on whole vectors, as long as the first argument. The framework's TensorPrimitives would do, but start
/// unoptimised, which is most of a short solve, and do not promise the same bits once they are recompiled.
/// </summary>
internal static class Vectors
{
    /// <summary>y ← y + a·x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double a, ReadOnlySpan<double> x)
    {
        x = x[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(Pack.MultiplyAdd(Vector.Create(a), Load(x, i), Load(y, i)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] += a * x[i];
        }
    }

    /// <summary>y ← a·x + b·z. Either may be y.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Combine(Span<double> y, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> z)
    {
        x = x[..y.Length];
        z = z[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(a * Load(x, i) + b * Load(z, i), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = a * x[i] + b * z[i];
        }
    }

    /// <summary>y ← a·y.</summary>
    public static void Scale(Span<double> y, double a) => Difference(y, a, y, []);

    /// <summary>y ← a·(x − z), where an empty z is 0. Subtracting first keeps the digits of a small difference.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Difference(Span<double> y, double a, ReadOnlySpan<double> x, ReadOnlySpan<double> z)
    {
        x = x[..y.Length];
        z = z.IsEmpty ? z : z[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(a * (z.IsEmpty ? Load(x, i) : Load(x, i) - Load(z, i)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = a * (z.IsEmpty ? x[i] : x[i] - z[i]);
        }
    }

    /// <summary>y ← y + a·(x − z).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddDifference(Span<double> y, double a, ReadOnlySpan<double> x, ReadOnlySpan<double> z)
    {
        x = x[..y.Length];
        z = z[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(Load(y, i) + a * (Load(x, i) - Load(z, i)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] += a * (x[i] - z[i]);
        }
    }

    /// <summary>y_i ← (x_i + shift)·z_i. Adding −0 changes no number, not even the sign of a zero.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Multiply(Span<double> y, ReadOnlySpan<double> x, ReadOnlySpan<double> z, double shift = -0.0)
    {
        x = x[..y.Length];
        z = z[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store((Load(x, i) + Vector.Create(shift)) * Load(z, i), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = (x[i] + shift) * z[i];
        }
    }

    /// <summary>y_i ← y_i/(x_i + shift).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Divide(Span<double> y, ReadOnlySpan<double> x, double shift = 0)
    {
        x = x[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(Load(y, i) / (Load(x, i) + Vector.Create(shift)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] /= x[i] + shift;
        }
    }

    /// <summary>y_i ← y_i + x_i·z_i.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddProduct(Span<double> y, ReadOnlySpan<double> x, ReadOnlySpan<double> z)
    {
        x = x[..y.Length];
        z = z[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(Pack.MultiplyAdd(Load(x, i), Load(z, i), Load(y, i)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] += x[i] * z[i];
        }
    }

    /// <summary>(x, y) ← (c·x − s·y, s·x + c·y).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Rotate(Span<double> x, Span<double> y, double c, double s)
    {
        y = y[..x.Length];
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector<double> first = Load(x, i);
            Vector<double> second = Load(y, i);
            Store(c * first - s * second, x, i);
            Store(s * first + c * second, y, i);
        }

        for (; i < x.Length; i++)
        {
            (x[i], y[i]) = (c * x[i] - s * y[i], s * x[i] + c * y[i]);
        }
    }

    /// <summary>Σ x_i·y_i.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // Four sums, since each waits on its last term.
        y = y[..x.Length];
        Vector<double> a = default,
            b = default,
            c = default,
            d = default;
        int i = 0;
        for (; i <= x.Length - 4 * Width; i += 4 * Width)
        {
            a = Pack.MultiplyAdd(Load(x, i), Load(y, i), a);
            b = Pack.MultiplyAdd(Load(x, i + Width), Load(y, i + Width), b);
            c = Pack.MultiplyAdd(Load(x, i + 2 * Width), Load(y, i + 2 * Width), c);
            d = Pack.MultiplyAdd(Load(x, i + 3 * Width), Load(y, i + 3 * Width), d);
        }

        for (; i <= x.Length - Width; i += Width)
        {
            a = Pack.MultiplyAdd(Load(x, i), Load(y, i), a);
        }

        double sum = Total(a + b + (c + d));
        for (; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }

    /// <summary>(Σ x_i²)^½.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Length(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>Σ w_i·x_i·y_i.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> w, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        x = x[..w.Length];
        y = y[..w.Length];
        Vector<double> a = default,
            b = default;
        int i = 0;
        for (; i <= w.Length - 2 * Width; i += 2 * Width)
        {
            a = Pack.MultiplyAdd(Load(w, i) * Load(x, i), Load(y, i), a);
            b = Pack.MultiplyAdd(Load(w, i + Width) * Load(x, i + Width), Load(y, i + Width), b);
        }

        double sum = Total(a + b);
        for (; i < w.Length; i++)
        {
            sum += w[i] * x[i] * y[i];
        }

        return sum;
    }

    /// <summary>The least and the greatest element, of a vector with no NaN.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static (double Least, double Greatest) Range(ReadOnlySpan<double> x)
    {
        Vector<double> low = Vector.Create(double.PositiveInfinity);
        Vector<double> high = -low;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            low = Vector.MinNative(low, Load(x, i));
            high = Vector.MaxNative(high, Load(x, i));
        }

        double least = low[0];
        double greatest = high[0];
        for (int lane = 1; lane < Width; lane++)
        {
            least = Math.Min(least, low[lane]);
            greatest = Math.Max(greatest, high[lane]);
        }

        for (; i < x.Length; i++)
        {
            least = Math.Min(least, x[i]);
            greatest = Math.Max(greatest, x[i]);
        }

        return (least, greatest);
    }

    /// <summary>max |x_i|, of a vector with no NaN.</summary>
    public static double MaxAbs(ReadOnlySpan<double> x)
    {
        (double least, double greatest) = Range(x);
        return Math.Max(0, Math.Max(-least, greatest));
    }

    /// <summary>The index of the first element that is infinite or NaN; −1 if there is none.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static int FirstNotFinite(ReadOnlySpan<double> x)
    {
        int i = 0;
        while (
            i <= x.Length - Width && Vector.LessThanOrEqualAll(Vector.Abs(Load(x, i)), Vector.Create(double.MaxValue))
        )
        {
            i += Width;
        }

        while (i < x.Length && double.IsFinite(x[i]))
        {
            i++;
        }

        return i < x.Length ? i : -1;
    }

    private static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<double>.Count;
    }

    // Lane by lane, since the order in which Vector.Sum adds is the compiler's choice.
    [MethodImpl(AggressiveInlining)]
    private static double Total(Vector<double> lanes)
    {
        double sum = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            sum += lanes[lane];
        }

        return sum;
    }

    // Unchecked: each caller has cut its spans to one length.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, int i) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector<double> value, Span<double> y, int i) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(y), (nuint)i);
}
