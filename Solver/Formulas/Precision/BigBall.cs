using System.Numerics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>
/// A ball of any number of bits, around mantissa·2^exponent. A result has as many bits as the longer operand.
/// Sizes and radii are held as logarithms to base 2, since they pass the range of doubles.
/// </summary>
internal readonly struct BigBall : IBall<BigBall>
{
    public const int FewestBits = 192;
    public const int MostBits = 16 * FewestBits;

    private const double Never = double.NegativeInfinity;
    private const double LargestLogSize = 1e9;

    private static readonly double[] LogsOfOnePlus =
    [
        .. Enumerable.Range(0, 30 * 64).Select(i => Math.Log2(1 + double.Exp2(-i / 64.0))),
    ];

    private readonly BigInteger _mantissa;
    private readonly int _exponent;

    private BigBall(BigInteger mantissa, int exponent, double logSize, double logRadius, int bits)
    {
        _mantissa = mantissa;
        _exponent = exponent;
        LogSize = logSize;
        LogRadius = logRadius;
        Bits = bits;
    }

    public static BigBall Unknown => new(0, 0, Never, double.PositiveInfinity, FewestBits);

    public int Bits { get; }

    public double LogSize { get; }

    public double LogRadius { get; }

    /// <summary>The logarithm of the largest size in the ball.</summary>
    public double LogReach => LogSum(LogSize, LogRadius);

    public bool IsZero => _mantissa.IsZero && LogRadius == Never;

    public int Sign => _mantissa.Sign;

    public double Radius => double.Exp2(LogRadius);

    public double RelativeRadius => LogRadius == Never ? 0 : double.Exp2(LogRadius - LogSize);

    public double Value
    {
        get
        {
            int dropped = Math.Max(0, (int)_mantissa.GetBitLength() - 62);
            return Math.ScaleB((long)(_mantissa >> dropped), _exponent + dropped);
        }
    }

    private bool IsUnknown => !(LogRadius < double.PositiveInfinity);

    public static implicit operator BigBall(double value) => Exactly(value, FewestBits);

    public static BigBall operator +(BigBall a, BigBall b)
    {
        int bits = Math.Max(a.Bits, b.Bits);
        double logRadius = LogSum(a.LogRadius, b.LogRadius);
        (a, b) = a.LogSize >= b.LogSize ? (a, b) : (b, a);
        if (b._mantissa.IsZero || b.LogSize < a.LogSize - bits)
        {
            return new(a._mantissa, a._exponent, a.LogSize, LogSum(logRadius, b.LogSize), bits);
        }

        int exponent = Math.Min(a._exponent, b._exponent);
        return Rounded(a.InUnitsOf(exponent) + b.InUnitsOf(exponent), exponent, logRadius, bits);
    }

    public static BigBall operator -(BigBall a) => new(-a._mantissa, a._exponent, a.LogSize, a.LogRadius, a.Bits);

    public static BigBall operator -(BigBall a, BigBall b) => a + -b;

    public static BigBall operator *(BigBall a, BigBall b)
    {
        double logRadius = LogSum(a.LogSize + b.LogRadius, b.LogReach + a.LogRadius);
        return a.IsUnknown || b.IsUnknown
            ? Unknown
            : Rounded(a._mantissa * b._mantissa, a._exponent + b._exponent, logRadius, Math.Max(a.Bits, b.Bits));
    }

    public static BigBall operator /(BigBall a, BigBall b)
    {
        if (a.IsUnknown || !(b.LogRadius < b.LogSize - 1))
        {
            return Unknown;
        }

        int bits = Math.Max(a.Bits, b.Bits);
        int shift = bits + 1 + (int)(b._mantissa.GetBitLength() - a._mantissa.GetBitLength());
        int exponent = a._exponent - b._exponent - shift;
        (BigInteger quotient, BigInteger rest) = BigInteger.DivRem(a._mantissa << shift, b._mantissa);
        double logRadius = LogSum(a.LogRadius, a.LogSize - b.LogSize + b.LogRadius) - b.LogSize + 1;
        return Rounded(quotient, exponent, LogSum(logRadius, rest.IsZero ? Never : exponent), bits);
    }

    public static BigBall Exactly(double value, int bits)
    {
        if (!double.IsFinite(value))
        {
            return Unknown;
        }

        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        long mantissa = (long)Math.ScaleB(value, -exponent);
        int zeros = value == 0 ? 0 : BitOperations.TrailingZeroCount(mantissa);
        return new(mantissa >> zeros, exponent + zeros, Math.Log2(Math.Abs(value)), Never, bits);
    }

    public static BigBall Whole(BigInteger value, int bits) => Rounded(value, 0, Never, bits);

    public static BigBall Of(BigBall number) => number;

    public BigBall ToBig() => this;

    /// <summary>The same with 2^<paramref name="logMore"/> added to its radius.</summary>
    public BigBall Widened(double logMore) => new(_mantissa, _exponent, LogSize, LogSum(LogRadius, logMore), Bits);

    public BigBall Exp()
    {
        if (IsZero)
        {
            return Exactly(1, Bits);
        }

        if (!(LogRadius < -2 && LogSize < 28))
        {
            return Sign < 0 && LogSize >= 28 && RelativeRadius < 0.5 ? Exactly(0, Bits).Widened(-1e8) : Unknown;
        }

        var fixedPoint = FixedPoint.For(Bits);
        (BigInteger mantissa, int twos) = fixedPoint.Exp(InUnitsOf(-fixedPoint.Places));
        double logRadius = twos + 1 + LogSum(LogRadius + 1, LogRounding(twos));
        return Rounded(mantissa, twos - fixedPoint.Places, logRadius, Bits);
    }

    public BigBall Log()
    {
        if (Sign <= 0 || !(LogRadius < LogSize - 1))
        {
            return Unknown;
        }

        var fixedPoint = FixedPoint.For(Bits);
        int twos = (int)_mantissa.GetBitLength() + _exponent;
        BigInteger log = fixedPoint.Log(InUnitsOf(twos - fixedPoint.Places), twos);
        double logRounding = _mantissa.IsOne && _exponent == 0 ? Never : LogRounding(twos);
        return Rounded(log, -fixedPoint.Places, LogSum(LogRadius - LogSize + 1, logRounding), Bits);
    }

    public bool Equals(BigBall other) =>
        _exponent == other._exponent
        && Bits == other.Bits
        && LogRadius == other.LogRadius
        && _mantissa == other._mantissa;

    public override bool Equals(object? obj) => obj is BigBall other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(_mantissa, _exponent);

    private static BigBall Rounded(BigInteger mantissa, int exponent, double logRadius, int bits)
    {
        if (mantissa.IsZero)
        {
            return new(0, 0, Never, logRadius, bits);
        }

        int dropped = (int)mantissa.GetBitLength() - bits;
        if (dropped > 0)
        {
            mantissa >>= dropped;
            exponent += dropped;
            logRadius = LogSum(logRadius, exponent);
        }

        double logSize = BigInteger.Log(BigInteger.Abs(mantissa)) * 1.4426950408889634 + exponent;
        return Math.Abs(logSize) < LargestLogSize ? new(mantissa, exponent, logSize, logRadius, bits) : Unknown;
    }

    /// <summary>The logarithm of 2^a + 2^b, rounded up.</summary>
    private static double LogSum(double a, double b)
    {
        double larger = Math.Max(a, b);
        double apart = Math.Abs(a - b);
        return apart < 30 ? larger + LogsOfOnePlus[(int)(64 * apart)] : larger;
    }

    /// <summary>That of <see cref="FixedPoint"/>, which grows with the multiple of log 2 that it takes out.</summary>
    private int LogRounding(int twos) => Math.Max(0, int.Log2(Math.Abs(twos)) - 15) - Bits;

    private BigInteger InUnitsOf(int exponent) => _mantissa << (_exponent - exponent);
}
