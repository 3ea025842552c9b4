using System.Globalization;
using System.Numerics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Constants and special functions to any number of bits, by their series.</summary>
internal static class BigFunctions
{
    private const int MostTerms = 20_000;

    private static readonly Memo<int, BigBall> Pis = new();
    private static readonly Memo<int, BigBall[]> StirlingSeries = new();
    private static readonly Memo<BigBall, BigBall> ReciprocalGammas = new();

    /// <summary>The decimal number that a double was read from: 0.1 is a tenth.</summary>
    public static BigBall Decimal(double value, int bits)
    {
        if (!double.IsFinite(value) || double.IsInteger(value * 1024))
        {
            return BigBall.Exactly(value, bits);
        }

        string[] parts = value.ToString("R", CultureInfo.InvariantCulture).Split('E');
        int point = parts[0].IndexOf('.', StringComparison.Ordinal);
        int places = point < 0 ? 0 : parts[0].Length - 1 - point;
        places -= parts is [_, var exponent] ? int.Parse(exponent, CultureInfo.InvariantCulture) : 0;
        var digits = BigInteger.Parse(
            parts[0].Replace(".", "", StringComparison.Ordinal),
            CultureInfo.InvariantCulture
        );
        BigBall scale = BigBall.Whole(BigInteger.Pow(10, Math.Abs(places)), bits);
        return places > 0 ? BigBall.Whole(digits, bits) / scale : BigBall.Whole(digits, bits) * scale;
    }

    public static BigBall Pi(int bits) => Pis.Of(bits, () => 4 * Atan(BigBall.Exactly(1, bits)));

    /// <summary>x^p, for a ball x that holds 0.</summary>
    public static BigBall PowerNearZero(BigBall x, BigBall p) =>
        p.Sign > 0 && p.RelativeRadius < 0.01 && x.LogReach < 0
            ? BigBall.Exactly(0, x.Bits).Widened(x.IsZero ? x.LogReach : 0.99 * p.Value * x.LogReach)
            : BigBall.Unknown;

    public static BigBall Sin(BigBall x)
    {
        double halfTurns = Math.Round(x.Value / Math.PI);
        BigBall r = x - Pi(x.Bits) * halfTurns;
        BigBall sine = r.LogReach < 2 ? Sum(r, (term, j) => -term * r * r / (2.0 * j * (2 * j + 1))) : BigBall.Unknown;
        return double.IsOddInteger(halfTurns) ? -sine : sine;
    }

    public static BigBall Atan(BigBall x)
    {
        const int Halvings = 3;
        for (int i = 0; i < Halvings; i++)
        {
            x /= 1 + ((1 + x * x).Log() / 2).Exp();
        }

        return (1 << Halvings) * Sum(x, (term, j) => -term * x * x * (2 * j - 1) / (2 * j + 1));
    }

    public static BigBall Erf(BigBall x)
    {
        BigBall square = x * x;
        if (square.Value > x.Bits && x.RelativeRadius < 0.01)
        {
            return BigBall.Exactly(x.Sign, x.Bits).Widened(-x.Bits);
        }

        BigBall series = Sum(x, (term, j) => term * square / (j + 0.5));
        return 2 * series * (-square - Pi(x.Bits).Log() / 2).Exp();
    }

    /// <summary>1/Γ(x), by Stirling's series at an argument that is raised until the series is short.</summary>
    public static BigBall ReciprocalGamma(BigBall x)
    {
        if (!(x.Value > -MostTerms && x.Radius < 1))
        {
            return BigBall.Unknown;
        }

        BigBall product = 1;
        for (; x.Value < x.Bits / 2; x += 1)
        {
            product *= x;
        }

        int bits = x.Bits;
        BigBall log = (x - 0.5) * x.Log() - x + (2 * Pi(bits)).Log() / 2;
        BigBall power = 1 / x;
        BigBall overSquare = power * power;
        BigBall term = 0;
        foreach (BigBall coefficient in StirlingSeries.Of(bits, () => StirlingCoefficients(bits)))
        {
            term = coefficient * power;
            log += term;
            power *= overSquare;
        }

        return product * (-log.Widened(term.LogReach)).Exp();
    }

    /// <summary>E_{α,β}(z), for α &gt; 0.</summary>
    public static BigBall MittagLeffler(BigBall alpha, BigBall beta, BigBall z, CancellationToken cancellation)
    {
        // Terms are skipped until the poles of Γ are past, since one that vanishes there does not end the series.
        BigBall sum = 0;
        BigBall power = 1;
        int j = 0;
        for (; (alpha * j + beta).Value <= 0 && j < MostTerms; j++)
        {
            sum += Term();
        }

        return alpha.Sign > 0 && j < MostTerms ? sum + Sum(Term(), (_, _) => Next()) : BigBall.Unknown;

        BigBall Next()
        {
            j++;
            return Term();
        }

        BigBall Term()
        {
            cancellation.ThrowIfCancellationRequested();
            BigBall argument = alpha * j + beta;
            BigBall term = power * ReciprocalGammas.Of(argument, () => ReciprocalGamma(argument));
            power *= z;
            return term;
        }
    }

    /// <summary>A series whose terms, once they fall, go on falling at least about as fast.</summary>
    private static BigBall Sum(BigBall first, Func<BigBall, int, BigBall> next)
    {
        BigBall sum = first;
        BigBall term = first;
        double largest = first.LogReach;
        for (int j = 1; j < MostTerms && largest < double.PositiveInfinity; j++)
        {
            double before = term.LogReach;
            term = next(term, j);
            sum += term;
            largest = Math.Max(largest, term.LogReach);
            if (term.IsZero || (term.LogReach < largest - sum.Bits && term.LogReach < before - 0.1))
            {
                return sum.Widened(term.LogReach + 5);
            }
        }

        return BigBall.Unknown;
    }

    /// <summary>B_2j/(2j(2j − 1)) for j = 1, 2, …, from the tangent numbers, which are whole.</summary>
    private static BigBall[] StirlingCoefficients(int bits)
    {
        var tangent = new BigInteger[bits / 10 + 2];
        tangent[0] = 1;
        for (int j = 1; j < tangent.Length; j++)
        {
            tangent[j] = j * tangent[j - 1];
        }

        for (int pass = 1; pass < tangent.Length; pass++)
        {
            for (int j = pass; j < tangent.Length; j++)
            {
                tangent[j] = (j - pass) * tangent[j - 1] + (j - pass + 2) * tangent[j];
            }
        }

        return [.. tangent.Select((number, i) => Coefficient(number, i + 1))];

        BigBall Coefficient(BigInteger number, int j)
        {
            BigInteger fours = BigInteger.One << (2 * j);
            return BigBall.Whole(j % 2 == 1 ? number : -number, bits)
                / BigBall.Whole(fours * (fours - 1) * (2 * j - 1), bits);
        }
    }
}
