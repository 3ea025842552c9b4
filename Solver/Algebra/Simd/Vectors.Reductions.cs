using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

// What takes vectors to a number.
internal static partial class Vectors
{
    /// <summary>Σ x_i·y_i.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        // Four sums, since each waits on its last term.
        y = y[..x.Length];
        Vector<double> a = default;
        Vector<double> b = default;
        Vector<double> c = default;
        Vector<double> d = default;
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
        Vector<double> a = default;
        Vector<double> b = default;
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
        for (; i <= x.Length - 2 * Width; i += 2 * Width)
        {
            low = Vector.MinNative(low, Vector.MinNative(Load(x, i), Load(x, i + Width)));
            high = Vector.MaxNative(high, Vector.MaxNative(Load(x, i), Load(x, i + Width)));
        }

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
        // Mostly all are finite, and then so is their sum. Else, or if that overflows, they are looked at one by one.
        int i = 0;
        for (; i <= x.Length - 4 * Width; i += 4 * Width)
        {
            Vector<double> sum = Load(x, i) + Load(x, i + Width) + (Load(x, i + 2 * Width) + Load(x, i + 3 * Width));
            if (!Vector.EqualsAll(sum - sum, Vector<double>.Zero))
            {
                break;
            }
        }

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

    // Lane by lane, since the order in which Vector.Sum adds is the compiler's choice.
    [MethodImpl(AggressiveInlining)]
    public static double Total(Vector<double> lanes)
    {
        double sum = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            sum += lanes[lane];
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Greatest(Vector<double> lanes)
    {
        double greatest = lanes[0];
        for (int lane = 1; lane < Width; lane++)
        {
            greatest = double.MaxNative(greatest, lanes[lane]);
        }

        return greatest;
    }
}
