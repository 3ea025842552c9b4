using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Formulas;

/// <summary>A ball of about 31 digits. Near the ends of the range of doubles it gives up.</summary>
internal readonly record struct QuickBall(DoubleDouble Midpoint, double Radius) : IBall<QuickBall>
{
    // 2^−103, which bounds the relative rounding of a sum or a product.
    private const double Rounding = 9.87e-32;

    // What underflow may take from a result.
    private const double Underflow = 1e-305;

    private const double LargestLog = 650;

    private static QuickBall Unknown => new(0, double.PositiveInfinity);

    public double Value => Midpoint.High;

    public int Sign =>
        Value > 0 ? 1
        : Value < 0 ? -1
        : 0;

    public double RelativeRadius => Radius == 0 ? 0 : Radius / Size;

    private double Size => Math.Abs(Midpoint.High);

    private bool IsZero => Radius == 0 && Value == 0;

    [MethodImpl(AggressiveInlining)]
    public static QuickBall operator +(QuickBall a, QuickBall b)
    {
        DoubleDouble sum = a.Midpoint + b.Midpoint;
        return new(sum, a.Radius + b.Radius + RoundingOf(a, b) * Math.Abs(sum.High));
    }

    [MethodImpl(AggressiveInlining)]
    public static QuickBall operator -(QuickBall a) => new(-a.Midpoint, a.Radius);

    [MethodImpl(AggressiveInlining)]
    public static QuickBall operator *(QuickBall a, QuickBall b)
    {
        DoubleDouble product = a.Midpoint * b.Midpoint;
        double size = Math.Abs(product.High);
        double radius = a.Size * b.Radius + (b.Size + b.Radius) * a.Radius + RoundingOf(a, b) * size;
        return new(product, size > 1e-270 || a.IsZero || b.IsZero ? radius : radius + Underflow);
    }

    [MethodImpl(AggressiveInlining)]
    public static QuickBall operator /(QuickBall a, QuickBall b)
    {
        if (!(b.Radius < b.Size / 2))
        {
            return Unknown;
        }

        DoubleDouble quotient = a.Midpoint / b.Midpoint;
        double size = Math.Abs(quotient.High);
        double radius = (a.Radius + size * b.Radius) / (b.Size - b.Radius) + 4 * Rounding * size;
        bool underflows = (size < 1e-270 || a.Size < 1e-270) && !a.IsZero;
        return new(quotient, underflows ? radius + Underflow + Underflow / b.Size : radius);
    }

    [MethodImpl(AggressiveInlining)]
    public static QuickBall Exactly(double value, int bits) => double.IsFinite(value) ? new(value, 0) : Unknown;

    public static QuickBall Of(BigBall number)
    {
        if (!double.IsFinite(number.Value) || !double.IsFinite(number.Radius))
        {
            return Unknown;
        }

        var midpoint = DoubleDouble.Of(number);
        BigBall rest = number - midpoint.High - midpoint.Low;
        return new(midpoint, rest.IsZero ? 0 : Math.Abs(rest.Value) + rest.Radius + Underflow);
    }

    public BigBall ToBig() =>
        (BigBall.Exactly(Midpoint.High, BigBall.FewestBits) + Midpoint.Low).Widened(Math.Log2(Radius));

    [MethodImpl(AggressiveOptimization)]
    public QuickBall Exp()
    {
        if (!(Size <= LargestLog && Radius < 1e-3))
        {
            return Unknown;
        }

        DoubleDouble power = Midpoint.Exp();
        return new(power, IsZero ? 0 : power.High * (1.001 * Radius + Rounding * (4 + Size)));
    }

    [MethodImpl(AggressiveOptimization)]
    public QuickBall Log()
    {
        if (!(Value is > 1e-270 and < 1e270 && Radius < 1e-3 * Value))
        {
            return Unknown;
        }

        DoubleDouble log = Midpoint.Log();
        double rounding = Midpoint == 1 ? 0 : Rounding * (8 + 2 * Math.Abs(log.High));
        return new(log, 1.001 * Radius / Value + rounding);
    }

    [MethodImpl(AggressiveInlining)]
    public bool Equals(QuickBall other) =>
        Value == other.Value && Midpoint.Low == other.Midpoint.Low && Radius == other.Radius;

    [MethodImpl(AggressiveInlining)]
    public override int GetHashCode() =>
        (int)((BitConverter.DoubleToUInt64Bits(Value + 1e15 * Midpoint.Low) * 0x9E3779B97F4A7C15) >> 32);

    // The sum and the product of two plain doubles are exact.
    [MethodImpl(AggressiveInlining)]
    private static double RoundingOf(QuickBall a, QuickBall b) =>
        a.Midpoint.Low == 0 && b.Midpoint.Low == 0 ? 0 : Rounding;
}
