using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// Exponentials and logarithms of normal numbers, to a few ulps. <c>Vector.Exp</c> and its kin would do, but their last
/// bit changes when the runtime recompiles them. No lane depends on another.
/// </summary>
internal static class VectorMath
{
    private const double Log2 = 0.6931471805599453;

    // Log2High has so few digits that a whole number times it is exact.
    private const double Log2High = 0.693359375;
    private const double Log2Low = -2.1219444005469058e-4;

    // Adding this rounds to a whole number k, and leaves k + 1023, the exponent field of 2^k, in the low bits.
    private const double Shifter = 6755399441055744.0 + 1023;

    /// <summary>1/(i + 3)!.</summary>
    private static ReadOnlySpan<double> ExponentialSeries =>
        [
            1 / 6.0,
            1 / 24.0,
            1 / 120.0,
            1 / 720.0,
            1 / 5040.0,
            1 / 40320.0,
            1 / 362880.0,
            1 / 3628800.0,
            1 / 39916800.0,
            1 / 479001600.0,
            1 / 6227020800.0,
            1 / 87178291200.0,
        ];

    /// <summary>2/(2i + 1).</summary>
    private static ReadOnlySpan<double> LogarithmSeries =>
        [2.0, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23];

    /// <summary>
    /// Σ c_i x^i for twelve coefficients, by Estrin's scheme, whose chain is a third as long as Horner's.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Polynomial(Vector<double> x, ReadOnlySpan<double> c)
    {
        Vector<double> square = x * x;
        Vector<double> fourth = square * square;
        Vector<double> low = Pack.MultiplyAdd(Line(x, c[2], c[3]), square, Line(x, c[0], c[1]));
        Vector<double> middle = Pack.MultiplyAdd(Line(x, c[6], c[7]), square, Line(x, c[4], c[5]));
        Vector<double> high = Pack.MultiplyAdd(Line(x, c[10], c[11]), square, Line(x, c[8], c[9]));
        return Pack.MultiplyAdd(Pack.MultiplyAdd(high, fourth, middle), fourth, low);
    }

    /// <summary>e^x in parts, for |x| &lt; 700.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Exponential Exp(Vector<double> x)
    {
        Vector<double> shifted = Line(x, Shifter, 1 / Log2);
        Vector<double> k = shifted - Vector.Create(Shifter);
        Vector<double> r = Pack.MultiplyAdd(k, Vector.Create(-Log2High), x);
        r = Pack.MultiplyAdd(k, Vector.Create(-Log2Low), r);
        Vector<double> tail = Polynomial(r, ExponentialSeries);
        Vector<double> excess = Pack.MultiplyAdd(r * r, Pack.MultiplyAdd(r, tail, Vector.Create(0.5)), r);
        return new(PowerOfTwo(shifted), excess, tail);
    }

    /// <summary>log(1 + x), for x ≥ 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Log1p(Vector<double> x)
    {
        Vector<double> excess = Split(Vector<double>.One + x, out Vector<double> exponent);

        // Near 1, the sum 1 + x has lost digits that x still has.
        excess = Vector.ConditionalSelect(Vector.Equals(exponent, Vector<double>.Zero), x, excess);
        return Pack.MultiplyAdd(exponent, Vector.Create(Log2), SmallLog1p(excess));
    }

    /// <summary>log x, for x &gt; 0.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Log(Vector<double> x)
    {
        Vector<double> excess = Split(x, out Vector<double> exponent);
        return Pack.MultiplyAdd(exponent, Vector.Create(Log2), SmallLog1p(excess));
    }

    /// <summary>x^p, for x &gt; 0 and |p| ≤ 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Power(Vector<double> x, double p)
    {
        // p·log x may be in the hundreds, and would round away digits. So its whole powers of 2 are taken out exactly.
        double shortP = (float)p;
        Vector<double> excess = Split(x, out Vector<double> exponent);
        Vector<double> shifted = exponent * shortP + Vector.Create(Shifter);
        Vector<double> fraction = exponent * shortP - (shifted - Vector.Create(Shifter)) + exponent * (p - shortP);
        return Exp(fraction * Log2 + SmallLog1p(excess) * p).Value * PowerOfTwo(shifted);
    }

    [MethodImpl(AggressiveInlining)]
    public static Vector<double> Line(Vector<double> x, double intercept, double slope) =>
        Pack.MultiplyAdd(x, Vector.Create(slope), Vector.Create(intercept));

    [MethodImpl(AggressiveInlining)]
    private static Vector<double> PowerOfTwo(Vector<double> shifted) =>
        Vector.AsVectorDouble(Vector.AsVectorInt64(shifted) << 52);

    /// <summary>The f with x = 2^exponent·(1 + f) and √½ ≤ 1 + f &lt; √2.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> Split(Vector<double> x, out Vector<double> exponent)
    {
        const long One = 0x3FF0000000000000;
        const long RootOfHalf = 0x3FE6A09E667F3BCD;
        const long TwoToThe52 = 0x4330000000000000;
        Vector<long> bits = Vector.AsVectorInt64(x);
        Vector<long> biased = (bits + Vector.Create(One - RootOfHalf)) >>> 52;
        exponent = Vector.AsVectorDouble(biased | Vector.Create(TwoToThe52)) - Vector.Create(4503599627370496.0 + 1023);
        return Vector.AsVectorDouble(bits - (biased << 52) + Vector.Create(One)) - Vector<double>.One;
    }

    /// <summary>log(1 + f) = 2 artanh(f/(2 + f)), for an f from <see cref="Split"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<double> SmallLog1p(Vector<double> f)
    {
        Vector<double> s = f / (f + Vector.Create(2.0));
        return s * Polynomial(s * s, LogarithmSeries);
    }

    /// <summary>e^x = 2^k·e^r, with |r| ≤ ½ log 2.</summary>
    /// <param name="Scale">2^k.</param>
    /// <param name="Excess">e^r − 1.</param>
    /// <param name="Tail">(e^r − 1 − r − r²/2)/r³.</param>
    internal readonly record struct Exponential(Vector<double> Scale, Vector<double> Excess, Vector<double> Tail)
    {
        /// <summary>Up to this |x|, k is 0 and r is x.</summary>
        public const double Unreduced = 0.346;

        public Vector<double> Value => Pack.MultiplyAdd(Scale, Excess, Scale);

        /// <summary>e^x − 1.</summary>
        public Vector<double> LessOne => Pack.MultiplyAdd(Scale, Excess, Scale - Vector<double>.One);
    }
}
