using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace Subdiffusion.Solver.Formulas;

/// <summary>A number of about 31 digits, as the unrounded sum of two doubles.</summary>
internal readonly record struct DoubleDouble(double High, double Low)
{
    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble highs = Sum(a.High, b.High);
        DoubleDouble lows = Sum(a.Low, b.Low);
        DoubleDouble most = OrderedSum(highs.High, highs.Low + lows.High);
        return OrderedSum(most.High, most.Low + lows.Low);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a) => new(-a.High, -a.Low);

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + -b;

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        double product = a.High * b.High;
        double cross = Math.FusedMultiplyAdd(a.Low, b.High, a.High * b.Low);
        return OrderedSum(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + cross);
    }

    [MethodImpl(AggressiveInlining)]
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        return OrderedSum(quotient, (a - b * quotient).High / b.High);
    }

    public static DoubleDouble Of(BigBall number)
    {
        double high = number.Value;
        return OrderedSum(high, (number - high).Value);
    }

    /// <summary>e^x for |x| ≤ 650, within 2^−101 (1 + |x|/4) of its size.</summary>
    [MethodImpl(AggressiveOptimization)]
    public DoubleDouble Exp()
    {
        // x = j log(2)/Parts + r, and r is so small that only the first terms of its series need both doubles.
        double j = Math.Round(High * (Tables.Parts / 0.6931471805599453));
        DoubleDouble r = this - Tables.Spacing * j;
        double h = r.High;
        double tail = h * (1 / 120.0 + h * (1 / 720.0 + h * (1 / 5040.0 + h * (1 / 40320.0))));
        DoubleDouble square = r * r;
        DoubleDouble rest = Led(Led(0.5, r * Tables.Sixth), square * Led(Tables.TwentyFourth, tail));
        DoubleDouble excess = Led(r, square * rest);
        DoubleDouble root = Tables.RootsOfTwo[(int)j & (Tables.Parts - 1)];
        DoubleDouble result = Led(root, root * excess);
        double scale = BitConverter.Int64BitsToDouble((long)(((int)j >> Tables.PartBits) + 1023) << 52);
        return new(result.High * scale, result.Low * scale);
    }

    /// <summary>log x for |log x| ≤ 650, within 2^−100 (1 + |log x|/4).</summary>
    [MethodImpl(AggressiveOptimization)]
    public DoubleDouble Log()
    {
        double guess = Math.Log(High);
        DoubleDouble excess = this * new DoubleDouble(-guess, 0).Exp() - 1;
        return excess - excess.High * excess.High / 2 + guess;
    }

    [MethodImpl(AggressiveInlining)]
    private static DoubleDouble Sum(double a, double b)
    {
        double sum = a + b;
        double ofB = sum - a;
        return new(sum, a - (sum - ofB) + (b - ofB));
    }

    /// <summary>A quicker sum, for |b| far under |a|.</summary>
    [MethodImpl(AggressiveInlining)]
    private static DoubleDouble Led(DoubleDouble a, DoubleDouble b)
    {
        DoubleDouble highs = OrderedSum(a.High, b.High);
        return OrderedSum(highs.High, highs.Low + (a.Low + b.Low));
    }

    /// <summary>For |a| ≥ |b|.</summary>
    [MethodImpl(AggressiveInlining)]
    private static DoubleDouble OrderedSum(double a, double b)
    {
        double sum = a + b;
        return new(sum, b - (sum - a));
    }

    private static class Tables
    {
        public const int PartBits = 10;
        public const int Parts = 1 << PartBits;

        private static readonly BigBall One = BigBall.Exactly(1, BigBall.FewestBits);
        private static readonly BigBall Part = (One + One).Log() / Parts;

        public static readonly DoubleDouble Spacing = Of(Part);
        public static readonly DoubleDouble Sixth = Of(One / 6);
        public static readonly DoubleDouble TwentyFourth = Of(One / 24);
        public static readonly DoubleDouble[] RootsOfTwo = Powers(Part.Exp());

        private static DoubleDouble[] Powers(BigBall root)
        {
            var powers = new DoubleDouble[Parts];
            BigBall power = One;
            for (int j = 0; j < Parts; j++, power *= root)
            {
                powers[j] = Of(power);
            }

            return powers;
        }
    }
}
