using System.Collections.Concurrent;
using System.Numerics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The exponential and the logarithm of whole numbers that count units of 2^−<see cref="Places"/>.</summary>
internal sealed class FixedPoint
{
    // They take up the rounding of each term, and that of log 2 times an exponent of up to 30 bits.
    private const int GuardBits = 60;

    // The first bytes of an argument are looked up, which leaves a short series.
    private const int TabledBytes = 3;

    private static readonly ConcurrentDictionary<int, FixedPoint> Known = new();

    private readonly BigInteger _one;
    private readonly BigInteger _logOfTwo;
    private readonly ConcurrentDictionary<int, BigInteger> _tabled = new();

    private FixedPoint(int bits)
    {
        Places = bits + GuardBits;
        _one = BigInteger.One << Places;
        _logOfTwo = -SeriesOfLog(-(_one >> 1));
    }

    public int Places { get; }

    public static FixedPoint For(int bits) => Known.GetOrAdd(bits, static bits => new(bits));

    /// <summary>e^x = mantissa·2^twos, with a mantissa from 1 to 2.</summary>
    public (BigInteger Mantissa, int Twos) Exp(BigInteger x)
    {
        (BigInteger twos, BigInteger rest) = BigInteger.DivRem(x, _logOfTwo);
        if (rest.Sign < 0)
        {
            (twos, rest) = (twos - 1, rest + _logOfTwo);
        }

        int untabled = Places - 8 * TabledBytes;
        int head = (int)(rest >> untabled);
        BigInteger power = SeriesOfExp(rest - ((BigInteger)head << untabled));
        for (int i = 0; i < TabledBytes; i++)
        {
            BigInteger factor = _tabled.GetOrAdd(
                head & (0xFF << (8 * i)),
                static (part, self) => self.SeriesOfExp((BigInteger)part << (self.Places - 8 * TabledBytes)),
                this
            );
            power = Times(power, factor);
        }

        return (power, (int)twos);
    }

    /// <summary>log(x·2^twos), for x from ½ to 2.</summary>
    public BigInteger Log(BigInteger x, int twos)
    {
        // A double's logarithm leaves a factor so near 1 that each term of its series gains 50 bits.
        double rough = Math.Log(Math.ScaleB((long)(x >> (Places - 60)), -60));
        BigInteger guess = (BigInteger)(long)Math.ScaleB(rough, 60) << (Places - 60);
        (BigInteger inverse, int shift) = Exp(-guess);
        return guess + SeriesOfLog(((x * inverse) >> (Places - shift)) - _one) + twos * _logOfTwo;
    }

    private BigInteger Times(BigInteger a, BigInteger b) => (a * b) >> Places;

    /// <summary>e^x, for 0 ≤ x &lt; 1.</summary>
    private BigInteger SeriesOfExp(BigInteger x)
    {
        BigInteger sum = _one;
        BigInteger term = x;
        for (int j = 2; term.GetBitLength() > 8; j++)
        {
            sum += term;
            term = Times(term, x) / j;
        }

        return sum;
    }

    /// <summary>log(1 + x), for |x| ≤ ½.</summary>
    private BigInteger SeriesOfLog(BigInteger x)
    {
        BigInteger sum = 0;
        BigInteger power = x;
        for (int j = 1; power.GetBitLength() > 8; j++)
        {
            sum += power / j;
            power = -Times(power, x);
        }

        return sum;
    }
}
