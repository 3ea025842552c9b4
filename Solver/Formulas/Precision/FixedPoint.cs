using System.Collections.Concurrent;
using System.Numerics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>The exponential and the logarithm of whole numbers that count units of 2^−<see cref="Places"/>.</summary>
internal sealed class FixedPoint
{
    // They take up the rounding of each term, and that of log 2 times an exponent of up to 16 bits.
    private const int GuardBits = 30;

    // The head of an argument is looked up byte by byte, which leaves a short series.
    private const int HeadBytes = 4;
    private const int HeadBits = 8 * HeadBytes;

    private static readonly ConcurrentDictionary<int, FixedPoint> Known = new();

    private readonly BigInteger _one;
    private readonly BigInteger _logOfTwo;
    private readonly ConcurrentDictionary<long, BigInteger> _ofBytes = new();

    // Arguments that need many digits are nearly equal, and so have one head.
    private readonly Tuple<long, BigInteger>?[] _ofHeads = new Tuple<long, BigInteger>[251];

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

        long head = (long)(rest >> (Places - HeadBits));
        return (Times(ExpOfHead(head), SeriesOfExp(rest - FromHead(head))), (int)twos);
    }

    /// <summary>log(x·2^twos), for x from ½ to 1.</summary>
    public BigInteger Log(BigInteger x, int twos)
    {
        // Times e^head, x is so near 1 that each term of the series gains as many bits as a head has.
        double rough = -Math.Log(Math.ScaleB((long)(x >> (Places - 60)), -60));
        long head = Math.Max(0, (long)Math.ScaleB(rough, HeadBits));
        return SeriesOfLog(Times(x, ExpOfHead(head)) - _one) - FromHead(head) + twos * _logOfTwo;
    }

    private BigInteger FromHead(long head) => (BigInteger)head << (Places - HeadBits);

    private BigInteger ExpOfHead(long head)
    {
        ref Tuple<long, BigInteger>? place = ref _ofHeads[head % _ofHeads.Length];
        if (place is { } known && known.Item1 == head)
        {
            return known.Item2;
        }

        BigInteger power = _one;
        for (int i = 0; i < HeadBytes; i++)
        {
            long part = head & (0xFFL << (8 * i));
            power = Times(power, _ofBytes.GetOrAdd(part, static (x, self) => self.SeriesOfExp(self.FromHead(x)), this));
        }

        place = new(head, power);
        return power;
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
