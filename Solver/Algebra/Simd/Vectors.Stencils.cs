using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

// What a step would else do in several passes over memory.
internal static partial class Vectors
{
    /// <summary>r ← forcing + g − r − shift·v, where an empty g and v are 0. Returns whether r is finite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Residual(
        Span<double> r,
        ReadOnlySpan<double> forcing,
        ReadOnlySpan<double> g = default,
        double shift = 0,
        ReadOnlySpan<double> v = default
    )
    {
        bool isLinear = g.IsEmpty;
        forcing = forcing[..r.Length];
        g = isLinear ? g : g[..r.Length];
        v = isLinear ? v : v[..r.Length];
        Vector<double> lanes = default;
        int i = 0;
        for (; i <= r.Length - Width; i += Width)
        {
            Vector<double> linear = Load(forcing, i) - Load(r, i);
            Vector<double> next = isLinear ? linear : linear + Load(g, i) - shift * Load(v, i);
            Store(next, r, i);
            lanes |= next - next;
        }

        bool finite = Total(lanes) == 0;
        for (; i < r.Length; i++)
        {
            r[i] = isLinear ? forcing[i] - r[i] : forcing[i] - r[i] + g[i] - shift * v[i];
            finite &= double.IsFinite(r[i]);
        }

        return finite;
    }

    /// <summary>Adds x to y and to z. Returns the largest magnitude in each of the three.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double X, double Y, double Z) AddToBoth(ReadOnlySpan<double> x, Span<double> y, Span<double> z)
    {
        y = y[..x.Length];
        z = z[..x.Length];
        Vector<double> ofX = default;
        Vector<double> ofY = default;
        Vector<double> ofZ = default;
        int i = 0;
        for (; i <= x.Length - Width; i += Width)
        {
            Vector<double> addend = Load(x, i);
            Vector<double> first = Load(y, i) + addend;
            Vector<double> second = Load(z, i) + addend;
            Store(first, y, i);
            Store(second, z, i);
            ofX = Vector.MaxNative(ofX, Vector.Abs(addend));
            ofY = Vector.MaxNative(ofY, Vector.Abs(first));
            ofZ = Vector.MaxNative(ofZ, Vector.Abs(second));
        }

        for (; i < x.Length; i++)
        {
            ofX = Vector.MaxNative(ofX, Vector.Create(Math.Abs(x[i])));
            ofY = Vector.MaxNative(ofY, Vector.Create(Math.Abs(y[i] += x[i])));
            ofZ = Vector.MaxNative(ofZ, Vector.Create(Math.Abs(z[i] += x[i])));
        }

        return (Greatest(ofX), Greatest(ofY), Greatest(ofZ));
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
}
