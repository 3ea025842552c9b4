namespace Subdiffusion.Solver.Formulas;

/// <summary>How a function behaves as h → 0⁺: Σ c·h^p·log(1/h)^q, largest term first, + O(Remainder).</summary>
internal sealed class Series
{
    /// <summary>0 for all small h.</summary>
    public static readonly Series Zero = new([], Magnitude.Zero, 1);

    public static readonly Series Flat = Bounded(Magnitude.Flat);

    /// <summary>Not a real number for small h.</summary>
    public static readonly Series Undefined = Bounded(new(double.NegativeInfinity));

    /// <summary>Past every power of 1/h, or past what a double holds.</summary>
    public static readonly Series Huge = Bounded(new(double.NegativeInfinity));

    /// <summary>Too few terms were kept to tell, or the function has no such series.</summary>
    public static readonly Series Unknown = Bounded(new(double.NegativeInfinity));

    private readonly SeriesTerm[] _terms;

    // The most terms to keep. A result keeps as many as the longer of its operands may.
    private readonly int _length;

    private Series(SeriesTerm[] terms, Magnitude remainder, int length)
    {
        _terms = terms;
        Remainder = remainder;
        _length = length;
    }

    public IReadOnlyList<SeriesTerm> Terms => _terms;

    public Magnitude Remainder { get; }

    public bool IsProper => !double.IsNegativeInfinity(Remainder.Power);

    public bool IsZero => _terms.Length == 0 && Remainder == Magnitude.Zero;

    public bool IsConstant => Remainder == Magnitude.Zero && _terms.All(term => term.Size.Matches(Magnitude.One));

    /// <summary>The size of the whole.</summary>
    public Magnitude Size => _terms.Length > 0 ? _terms[0].Size : Remainder;

    public bool Diverges => _terms.Length > 0 && Size.Exceeds(Magnitude.One);

    public bool Converges => !Diverges && Magnitude.One.Exceeds(Remainder);

    /// <summary>The term that is free of h.</summary>
    public SeriesTerm Constant => _terms.FirstOrDefault(term => term.Size.Matches(Magnitude.One));

    /// <summary>What tends to 0.</summary>
    public Series Vanishing => new([.. _terms.Where(term => Magnitude.One.Exceeds(term.Size))], Remainder, _length);

    /// <summary>The sign for small h; null where no term is left to tell.</summary>
    public int? Sign =>
        _terms switch
        {
            [var first, ..] => Math.Sign(first.Coefficient),
            _ => IsZero ? 0 : null,
        };

    // The δ of first·(1 + δ).
    private Series Relative =>
        new Series(_terms[1..], Remainder, _length)
        * Of(_terms[0].Scaled(1 / _terms[0].Coefficient, _terms[0].Size.Pow(-1)));

    public static implicit operator Series(double value) =>
        value switch
        {
            double.NaN => Undefined,
            double.PositiveInfinity or double.NegativeInfinity => Huge,
            _ => Of(SeriesTerm.Of(value)),
        };

    public static Series operator -(Series a) =>
        a._terms.Length == 0
            ? a
            : new([.. a._terms.Select(term => term with { Coefficient = -term.Coefficient })], a.Remainder, a._length);

    public static Series operator -(Series a, Series b) => a + -b;

    public static Series operator +(Series a, Series b)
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

    public static Series operator *(Series a, Series b)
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
        var products = new List<SeriesTerm>();
        foreach (SeriesTerm first in a._terms)
        {
            foreach (SeriesTerm second in b._terms)
            {
                SeriesTerm product = first * second;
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
    public static Series Bounded(Magnitude size) => new([], size, 1);

    public static Series Of(SeriesTerm term) =>
        double.IsFinite(term.Coefficient) ? Of([term], Magnitude.Zero, 1) : Huge;

    /// <summary>value + slope·h, and all that is computed from it, to <paramref name="length"/> terms.</summary>
    public static Series Line(double value, double slope, int length) =>
        Of([SeriesTerm.Of(value), SeriesTerm.Of(slope, new(1))], Magnitude.Zero, length);

    public Series Pow(double exponent)
    {
        if (exponent == 0)
        {
            return 1;
        }

        if (this == Huge)
        {
            return exponent > 0 ? Huge : Flat;
        }

        if (!IsProper)
        {
            return this;
        }

        if (_terms is not [var first, ..])
        {
            Series reciprocal = IsZero ? Undefined : Unknown;
            return exponent > 0 ? Bounded(Remainder.Pow(exponent)) : reciprocal;
        }

        double coefficient = Math.Pow(first.Coefficient, exponent);
        if (coefficient is double.NaN or 0)
        {
            return coefficient == 0 ? Flat : Undefined;
        }

        Series binomial = Relative.PowerSeries(n => (exponent - n + 1) / n);
        return Only(first.Scaled(coefficient, first.Size.Pow(exponent), exponent)) * binomial;
    }

    public Series Exp()
    {
        if (Size.Exceeds(Magnitude.Logarithm) && Diverges)
        {
            return Sign > 0 ? Huge : Flat;
        }

        // exp(c·log(1/h)) = h^−c
        if (Diverges && Size.Matches(Magnitude.Logarithm))
        {
            Series power = Only(SeriesTerm.Of(1, new(-_terms[0].Coefficient)));
            return power * new Series(_terms[1..], Remainder, _length).Exp();
        }

        if (!Converges)
        {
            return this == Undefined ? Undefined : Unknown;
        }

        double value = Math.Exp(Constant.Coefficient);
        var factor = new SeriesTerm(value, Magnitude.One, value * (Constant.Error + SeriesTerm.Rounding));
        return value == 0 ? Flat : Only(factor) * Vanishing.PowerSeries(n => 1.0 / n);
    }

    public Series Log()
    {
        if (Sign is not > 0)
        {
            return Sign is not null || this == Undefined ? Undefined : Unknown;
        }

        SeriesTerm first = _terms[0];
        double log = Math.Log(first.Coefficient);
        double error = first.Error / first.Coefficient + SeriesTerm.Rounding * Math.Abs(log);
        Series ofPower = Only(SeriesTerm.Of(-first.Size.Power, Magnitude.Logarithm));

        // log log(1/h) is no term of a series, but lies below every power of log(1/h).
        Series ofLog = first.Size.Log == 0 ? Zero : Bounded(new(0, 0.01));
        Series delta = Relative;
        return ofPower + ofLog + Of(new(log, Magnitude.One, error)) + delta * delta.PowerSeries(n => -n / (n + 1.0));
    }

    /// <summary>h·d/dh.</summary>
    public Series Rate()
    {
        var terms = new List<SeriesTerm>();
        foreach (SeriesTerm term in _terms.Where(term => !term.Size.Matches(Magnitude.One)))
        {
            terms.Add(term * SeriesTerm.Of(term.Size.Power));
            terms.Add(term * SeriesTerm.Of(-term.Size.Log, new(0, -1)));
        }

        return Of(terms, Remainder, _length);
    }

    /// <summary>The series that tends to 0 and has this <see cref="Rate"/>.</summary>
    public Series FromRate()
    {
        if (!IsProper || !new Magnitude(0, -1).Exceeds(Size))
        {
            return this == Undefined ? Undefined : Unknown;
        }

        Magnitude remainder = Remainder.Power == 0 ? Remainder * Magnitude.Logarithm : Remainder;
        var terms = new List<SeriesTerm>();
        foreach (SeriesTerm term in _terms)
        {
            (double p, double q) = term.Size;
            if (p == 0)
            {
                terms.Add(term * SeriesTerm.Of(-1 / (q + 1), Magnitude.Logarithm));
                continue;
            }

            // By parts, which lowers the power of the logarithm each time.
            SeriesTerm part = term * SeriesTerm.Of(1 / p);
            for (int n = 0; n <= _length; n++)
            {
                terms.Add(part);
                part *= SeriesTerm.Of(part.Size.Log / p, new(0, -1));
            }
        }

        return Of(terms, remainder, _length);
    }

    private Series Only(SeriesTerm term) =>
        double.IsFinite(term.Coefficient) ? Of([term], Magnitude.Zero, _length) : Huge;

    /// <summary>Σ aₙ·δⁿ for this vanishing δ, where a₀ = 1 and aₙ/aₙ₋₁ is <paramref name="ratio"/>(n).</summary>
    private Series PowerSeries(Func<int, double> ratio)
    {
        if (!Magnitude.One.Exceeds(Size))
        {
            return Unknown;
        }

        Series sum = Bounded(Magnitude.One);
        for (int n = _length; n > 0; n--)
        {
            sum = 1 + ratio(n) * this * sum;
        }

        return sum;
    }

    private static Series Failure(Series a, Series b, bool staysHuge)
    {
        if (a == Undefined || b == Undefined)
        {
            return Undefined;
        }

        return staysHuge && a != Unknown && b != Unknown ? Huge : Unknown;
    }

    /// <summary>Gathers like terms, and drops those that cancel or that the remainder hides.</summary>
    private static Series Of(List<SeriesTerm> terms, Magnitude remainder, int length)
    {
        var gathered = new List<SeriesTerm>();
        foreach (SeriesTerm term in terms.Where(term => term.Size.Exceeds(remainder)))
        {
            int i = gathered.Count;
            while (i > 0 && !gathered[i - 1].Size.Exceeds(term.Size))
            {
                i--;
            }

            if (i < gathered.Count && gathered[i].Size.Matches(term.Size))
            {
                double sum = gathered[i].Coefficient + term.Coefficient;
                double error = gathered[i].Error + term.Error + SeriesTerm.Rounding * Math.Abs(sum);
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
