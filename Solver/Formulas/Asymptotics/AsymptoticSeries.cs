namespace Subdiffusion.Solver.Formulas;

/// <summary>How a function behaves as h → 0⁺: Σ c·h^p·log(1/h)^q, largest term first, + O(Remainder).</summary>
internal sealed partial class AsymptoticSeries
{
    /// <summary>0 for all small h.</summary>
    public static readonly AsymptoticSeries Zero = new([], Magnitude.Zero, 1);

    public static readonly AsymptoticSeries Flat = Bounded(Magnitude.Flat);

    /// <summary>Not a real number for small h.</summary>
    public static readonly AsymptoticSeries Undefined = Bounded(new(double.NegativeInfinity));

    /// <summary>Past every power of 1/h, or past what a double holds.</summary>
    public static readonly AsymptoticSeries Huge = Bounded(new(double.NegativeInfinity));

    /// <summary>Too few terms were kept to tell, or the function has no such series.</summary>
    public static readonly AsymptoticSeries Unknown = Bounded(new(double.NegativeInfinity));

    private readonly AsymptoticTerm[] _terms;

    // The most terms to keep. A result keeps as many as the longer of its operands may.
    private readonly int _length;

    private AsymptoticSeries(AsymptoticTerm[] terms, Magnitude remainder, int length)
    {
        _terms = terms;
        Remainder = remainder;
        _length = length;
    }

    public IReadOnlyList<AsymptoticTerm> Terms => _terms;

    public Magnitude Remainder { get; }

    public bool IsProper => !double.IsNegativeInfinity(Remainder.Power);

    public bool IsZero => _terms.Length == 0 && Remainder == Magnitude.Zero;

    public bool IsConstant => Remainder == Magnitude.Zero && _terms.All(term => term.Size.Matches(Magnitude.One));

    /// <summary>The size of the whole.</summary>
    public Magnitude Size => _terms.Length > 0 ? _terms[0].Size : Remainder;

    public bool Diverges => _terms.Length > 0 && Size.Exceeds(Magnitude.One);

    public bool Converges => !Diverges && Magnitude.One.Exceeds(Remainder);

    /// <summary>The term that is free of h.</summary>
    public AsymptoticTerm Constant => _terms.FirstOrDefault(term => term.Size.Matches(Magnitude.One));

    /// <summary>What tends to 0.</summary>
    public AsymptoticSeries Vanishing =>
        new([.. _terms.Where(term => Magnitude.One.Exceeds(term.Size))], Remainder, _length);

    /// <summary>The sign for small h; null where no term is left to tell.</summary>
    public int? Sign =>
        _terms switch
        {
            [var first, ..] => Math.Sign(first.Coefficient),
            _ => IsZero ? 0 : null,
        };

    public static implicit operator AsymptoticSeries(double value) =>
        value switch
        {
            double.NaN => Undefined,
            double.PositiveInfinity or double.NegativeInfinity => Huge,
            _ => Of(AsymptoticTerm.Of(value)),
        };

    public static AsymptoticSeries operator -(AsymptoticSeries a) =>
        a._terms.Length == 0
            ? a
            : new([.. a._terms.Select(term => term with { Coefficient = -term.Coefficient })], a.Remainder, a._length);

    public static AsymptoticSeries operator -(AsymptoticSeries a, AsymptoticSeries b) => a + -b;

    public static AsymptoticSeries operator +(AsymptoticSeries a, AsymptoticSeries b)
    {
        if (!a.IsProper || !b.IsProper)
        {
            // As in arithmetic, where ∞ − ∞ is no number.
            return a == Huge && b == Huge ? Undefined : Failure(a, b, staysHuge: true);
        }

        return Of(
            [.. a._terms, .. b._terms],
            Magnitude.Larger(a.Remainder, b.Remainder),
            Math.Max(a._length, b._length)
        );
    }

    public static AsymptoticSeries operator *(AsymptoticSeries a, AsymptoticSeries b)
    {
        // A factor that is switched off silences the other, as in step(t - 1)*sqrt(t - 1).
        if (a.IsZero || b.IsZero)
        {
            return Zero;
        }

        if (!a.IsProper || !b.IsProper)
        {
            return Failure(a, b, staysHuge: (a == Huge || a.Sign is not null) && (b == Huge || b.Sign is not null));
        }

        Magnitude remainder = Magnitude.Larger(a.Size * b.Remainder, b.Size * a.Remainder);
        var products = new List<AsymptoticTerm>();
        foreach (AsymptoticTerm first in a._terms)
        {
            foreach (AsymptoticTerm second in b._terms)
            {
                AsymptoticTerm product = first * second;
                if (product.Coefficient != 0 && double.IsFinite(product.Coefficient))
                {
                    products.Add(product);
                }
                else if (products.Count == 0)
                {
                    return product.Coefficient == 0 ? Flat : Huge;
                }
                else
                {
                    remainder = Magnitude.Larger(remainder, product.Size);
                }
            }
        }

        return Of(products, remainder, Math.Max(a._length, b._length));
    }

    /// <summary>O(size).</summary>
    public static AsymptoticSeries Bounded(Magnitude size) => new([], size, 1);

    public static AsymptoticSeries Of(AsymptoticTerm term) =>
        double.IsFinite(term.Coefficient) ? Of([term], Magnitude.Zero, 1) : Huge;

    /// <summary>value + slope·h, and all that is computed from it, to <paramref name="length"/> terms.</summary>
    public static AsymptoticSeries Line(double value, double slope, int length) =>
        Of([AsymptoticTerm.Of(value), AsymptoticTerm.Of(slope, new(1))], Magnitude.Zero, length);

    private static AsymptoticSeries Failure(AsymptoticSeries a, AsymptoticSeries b, bool staysHuge)
    {
        if (a == Undefined || b == Undefined)
        {
            return Undefined;
        }

        return staysHuge && a != Unknown && b != Unknown ? Huge : Unknown;
    }

    /// <summary>Gathers like terms, and drops those that cancel or that the remainder hides.</summary>
    private static AsymptoticSeries Of(List<AsymptoticTerm> terms, Magnitude remainder, int length)
    {
        var gathered = new List<AsymptoticTerm>();
        foreach (AsymptoticTerm term in terms.Where(term => term.Size.Exceeds(remainder)))
        {
            int i = gathered.Count;
            while (i > 0 && !gathered[i - 1].Size.Exceeds(term.Size))
            {
                i--;
            }

            if (i < gathered.Count && gathered[i].Size.Matches(term.Size))
            {
                double sum = gathered[i].Coefficient + term.Coefficient;
                double error = gathered[i].Error + term.Error + AsymptoticTerm.Rounding * Math.Abs(sum);
                gathered[i] = new(sum, gathered[i].Size, error);
            }
            else
            {
                gathered.Insert(i, term);
            }
        }

        if (gathered.Any(term => !double.IsFinite(term.Coefficient)))
        {
            return Unknown;
        }

        gathered.RemoveAll(term => term.IsNoise);
        return gathered.Count > length
            ? new([.. gathered.Take(length)], gathered[length].Size, length)
            : new([.. gathered], remainder, length);
    }
}
