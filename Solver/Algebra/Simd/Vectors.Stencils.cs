using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

// What a step would else do in several passes over memory.
internal static partial class Vectors
{
    /// <summary>y ← y + scale·(a (x − before) + b (x − after)), element by element.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddSecondDifference(
        Span<double> y,
        double scale,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> before,
        ReadOnlySpan<double> b,
        ReadOnlySpan<double> after
    )
    {
        x = x[..y.Length];
        a = a[..y.Length];
        b = b[..y.Length];
        before = before[..y.Length];
        after = after[..y.Length];
        int i = 0;
        for (; i <= y.Length - Width; i += Width)
        {
            Vector<double> here = Load(x, i);
            Vector<double> outflow = Load(a, i) * (here - Load(before, i)) + Load(b, i) * (here - Load(after, i));
            Store(Load(y, i) + scale * outflow, y, i);
        }

        for (; i < y.Length; i++)
        {
            y[i] += scale * (a[i] * (x[i] - before[i]) + b[i] * (x[i] - after[i]));
        }
    }

    /// <summary>change ← scale·change, which is then copied, and added to u. Returns whether u is still finite.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool Advance(Span<double> u, double scale, Span<double> change, Span<double> copy)
    {
        change = change[..u.Length];
        copy = copy[..u.Length];

        // x − x is 0 for a finite x, and NaN for any other.
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= u.Length - Width; i += Width)
        {
            Vector<double> scaled = scale * Load(change, i);
            Vector<double> next = Load(u, i) + scaled;
            Store(scaled, change, i);
            Store(scaled, copy, i);
            Store(next, u, i);
            lanes |= next - next;
        }

        bool finite = Total(lanes) == 0;
        for (; i < u.Length; i++)
        {
            change[i] *= scale;
            copy[i] = change[i];
            u[i] += change[i];
            finite &= double.IsFinite(u[i]);
        }

        return finite;
    }

    /// <summary>Σ w (x − z)² and Σ w a (x − z)².</summary>
    [MethodImpl(AggressiveOptimization)]
    public static (double Plain, double Weighted) SquaredDistances(
        ReadOnlySpan<double> w,
        ReadOnlySpan<double> a,
        ReadOnlySpan<double> x,
        ReadOnlySpan<double> z
    )
    {
        a = a[..w.Length];
        x = x[..w.Length];
        z = z[..w.Length];
        Vector<double> plainLanes = default;
        Vector<double> weightedLanes = default;
        int i = 0;
        for (; i <= w.Length - Width; i += Width)
        {
            Vector<double> difference = Load(x, i) - Load(z, i);
            Vector<double> square = Load(w, i) * difference * difference;
            plainLanes += square;
            weightedLanes += Load(a, i) * square;
        }

        double plain = Total(plainLanes);
        double weighted = Total(weightedLanes);
        for (; i < w.Length; i++)
        {
            double square = w[i] * (x[i] - z[i]) * (x[i] - z[i]);
            plain += square;
            weighted += a[i] * square;
        }

        return (plain, weighted);
    }

    /// <summary>
    /// (kept, x) ← (x, x − kept): one row of a table of backward differences. Returns the largest |x − kept|.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static double Exchange(Span<double> kept, Span<double> x)
    {
        x = x[..kept.Length];
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector<double> difference = Load(x, i) - Load(kept, i);
            Store(Load(x, i), kept, i);
            Store(difference, x, i);
            lanes = Vector.MaxNative(lanes, Vector.Abs(difference));
        }

        double largest = 0;
        for (int lane = 0; lane < Width; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        for (; i < x.Length; i++)
        {
            (kept[i], x[i]) = (x[i], x[i] - kept[i]);
            largest = Math.Max(largest, Math.Abs(x[i]));
        }

        return largest;
    }
}
