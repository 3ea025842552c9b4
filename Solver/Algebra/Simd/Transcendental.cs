using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// The functions that fronts, pulses and waves are made of, to a few ulps. An argument that is very large, or no number,
/// is left to the framework's scalar function.
/// </summary>
internal static class Transcendental
{
    private const double LargestExponent = 700;
    private const double LeastNormal = 2.2250738585072014e-308;

    // Up to here, the number of quarter turns times each short piece of π/2 is exact.
    private const double LargestAngle = 1e6;

    // Adding this rounds to a whole number, and leaves that number in the low bits.
    private const double Shifter = 6755399441055744.0;

    /// <summary>(sin r − r)/r³, in powers of r².</summary>
    private static ReadOnlySpan<double> SineSeries =>
        [
            -1 / 6.0,
            1 / 120.0,
            -1 / 5040.0,
            1 / 362880.0,
            -1 / 39916800.0,
            1 / 6227020800.0,
            -1 / 1307674368000.0,
            1 / 355687428096000.0,
        ];

    /// <summary>(cos r − 1)/r², in powers of r².</summary>
    private static ReadOnlySpan<double> CosineSeries =>
        [
            -1 / 2.0,
            1 / 24.0,
            -1 / 720.0,
            1 / 40320.0,
            -1 / 3628800.0,
            1 / 479001600.0,
            -1 / 87178291200.0,
            1 / 20922789888000.0,
        ];

    /// <summary>sin(x + quarters·π/2).</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Sine(Vector<double> x, long quarters)
    {
        // x = k·π/2 + r, with |r| ≤ π/4. The first two pieces of π/2 have 33 bits each.
        Vector<double> shifted = Pack.MultiplyAdd(x, Vector.Create(2 / Math.PI), Vector.Create(Shifter));
        Vector<double> k = shifted - Vector.Create(Shifter);
        Vector<double> r = x - k * 1.5707963267341256 - k * 6.077100506303966e-11 - k * 2.0222662487959506e-21;
        Vector<double> square = r * r;
        Vector<double> sine = r * Pack.MultiplyAdd(square, Series(square, SineSeries), Vector<double>.One);
        Vector<double> cosine = Pack.MultiplyAdd(square, Series(square, CosineSeries), Vector<double>.One);

        // An odd quadrant takes the cosine, and the last two change the sign.
        Vector<long> quadrant = Vector.AsVectorInt64(shifted) + Vector.Create(quarters);
        Vector<long> isEven = Vector.Equals(quadrant & Vector<long>.One, Vector<long>.Zero);
        return Vector.ConditionalSelect(isEven, sine, cosine) ^ Vector.AsVectorDouble(quadrant >>> 1 << 63);
    }

    /// <summary>Σ c_i x^i for eight coefficients.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Series(Vector<double> x, ReadOnlySpan<double> c)
    {
        Vector<double> square = x * x;
        Vector<double> low = Pack.MultiplyAdd(VectorMath.Line(x, c[2], c[3]), square, VectorMath.Line(x, c[0], c[1]));
        Vector<double> high = Pack.MultiplyAdd(VectorMath.Line(x, c[6], c[7]), square, VectorMath.Line(x, c[4], c[5]));
        return Pack.MultiplyAdd(high, square * square, low);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector<long> IsUnder(Vector<double> x, double size) =>
        Vector.LessThan(Vector.Abs(x), Vector.Create(size));

    /// <summary>The values where they hold, and the scalar function of x in the other lanes.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Where(
        Vector<long> holds,
        Vector<double> values,
        Vector<double> x,
        Func<double, double> scalar
    ) => Vector.EqualsAll(holds, Vector<long>.AllBitsSet) ? values : Mended(holds, values, x, scalar);

    [MethodImpl(NoInlining)]
    private static Vector<double> Mended(
        Vector<long> holds,
        Vector<double> values,
        Vector<double> x,
        Func<double, double> scalar
    )
    {
        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            values = holds[lane] == 0 ? values.WithElement(lane, scalar(x[lane])) : values;
        }

        return values;
    }

    public readonly struct Exp : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b) =>
            Where(IsUnder(a, LargestExponent), VectorMath.Exp(a).Value, a, Math.Exp);
    }

    public readonly struct Log : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b) =>
            Where(
                Vector.GreaterThan(a, Vector.Create(LeastNormal)) & IsUnder(a, 1e300),
                VectorMath.Log(a),
                a,
                Math.Log
            );
    }

    public readonly struct Sin : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b) =>
            Where(IsUnder(a, LargestAngle), Sine(a, quarters: 0), a, Math.Sin);
    }

    public readonly struct Cos : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b) =>
            Where(IsUnder(a, LargestAngle), Sine(a, quarters: 1), a, Math.Cos);
    }

    public readonly struct Cosh : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b)
        {
            Vector<double> growth = VectorMath.Exp(Vector.Abs(a)).Value;
            return Where(IsUnder(a, LargestExponent), (growth + Vector<double>.One / growth) * 0.5, a, Math.Cosh);
        }
    }

    public readonly struct Sinh : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b)
        {
            Vector<double> lessOne = VectorMath.Exp(Vector.Abs(a)).LessOne;
            Vector<double> size = (lessOne + lessOne / (lessOne + Vector<double>.One)) * 0.5;
            return Where(IsUnder(a, LargestExponent), Vector.CopySign(size, a), a, Math.Sinh);
        }
    }

    public readonly struct Tanh : ILaneRule
    {
        [MethodImpl(AggressiveInlining)]
        public Vector<double> Of(Vector<double> a, Vector<double> b)
        {
            // With m = e^2|x| − 1 it is m/(m + 2), or 1 − 2/(m + 2), which rounds less near 1. Past 20 it is 1.
            Vector<double> two = Vector.Create(2.0);
            Vector<double> lessOne = VectorMath.Exp(2 * Vector.MinNative(Vector.Abs(a), Vector.Create(20.0))).LessOne;
            Vector<double> share = Vector.MinNative(lessOne, two) / (lessOne + two);
            Vector<double> size = Vector.ConditionalSelect(
                Vector.LessThan(lessOne, two),
                share,
                Vector<double>.One - share
            );
            return Vector.ConditionalSelect(Vector.IsNaN(a), a, Vector.CopySign(size, a));
        }
    }
}
