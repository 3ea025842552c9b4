using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Arithmetic on whole vectors, as long as the first argument. The framework's TensorPrimitives would do, but start
/// unoptimised, which is most of a short solve, and do not promise the same bits once they are recompiled.
/// </summary>
internal static partial class Vectors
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

    /// <summary>
    /// y ← a·(x − z), where an empty z is 0. Subtracting first keeps the digits of a small difference.
    /// </summary>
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

    /// <summary>y_i ← max(x_i + shift, floor).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AtLeast(Span<double> y, ReadOnlySpan<double> x, double shift, double floor)
    {
        x = x[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(Vector.MaxNative(Load(x, i) + Vector.Create(shift), Vector.Create(floor)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = double.MaxNative(x[i] + shift, floor);
        }
    }

    /// <summary>y_i ← √(a·x_i/z_i).</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void RootOfRatio(Span<double> y, double a, ReadOnlySpan<double> x, ReadOnlySpan<double> z)
    {
        x = x[..y.Length];
        z = z[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Store(Vector.SquareRoot(a * Load(x, i) / Load(z, i)), y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] = Math.Sqrt(a * x[i] / z[i]);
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

    private static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector<double>.Count;
    }

    // Unchecked: each caller has cut its spans to one length.
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Load(ReadOnlySpan<double> x, int i) =>
        Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector<double> value, Span<double> y, int i) =>
        value.StoreUnsafe(ref MemoryMarshal.GetReference(y), (nuint)i);
}
