namespace Subdiffusion.Solver.Formulas;

/// <summary>Powers, exponentials, logarithms and calculus of series.</summary>
internal sealed partial class AsymptoticSeries
{
    // The δ of first·(1 + δ).
    private AsymptoticSeries Relative =>
        new AsymptoticSeries(_terms[1..], Remainder, _length)
        * Of(_terms[0].Scaled(1 / _terms[0].Coefficient, _terms[0].Size.Pow(-1)));

    public AsymptoticSeries Pow(double exponent)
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
            AsymptoticSeries reciprocal = IsZero ? Undefined : Unknown;
            return exponent > 0 ? Bounded(Remainder.Pow(exponent)) : reciprocal;
        }

        double coefficient = Math.Pow(first.Coefficient, exponent);
        if (coefficient is double.NaN or 0)
        {
            return coefficient == 0 ? Flat : Undefined;
        }

        AsymptoticSeries binomial = Relative.PowerSeries(n => (exponent - n + 1) / n);
        return Only(first.Scaled(coefficient, first.Size.Pow(exponent), exponent)) * binomial;
    }

    public AsymptoticSeries Exp()
    {
        if (Size.Exceeds(Magnitude.Logarithm) && Diverges)
        {
            return Sign > 0 ? Huge : Flat;
        }

        // exp(c·log(1/h)) = h^−c
        if (Diverges && Size.Matches(Magnitude.Logarithm))
        {
            AsymptoticSeries power = Only(AsymptoticTerm.Of(1, new(-_terms[0].Coefficient)));
            return power * new AsymptoticSeries(_terms[1..], Remainder, _length).Exp();
        }

        if (!Converges)
        {
            return this == Undefined ? Undefined : Unknown;
        }

        double value = Math.Exp(Constant.Coefficient);
        var factor = new AsymptoticTerm(value, Magnitude.One, value * (Constant.Error + AsymptoticTerm.Rounding));
        return value == 0 ? Flat : Only(factor) * Vanishing.PowerSeries(n => 1.0 / n);
    }

    public AsymptoticSeries Log()
    {
        if (Sign is not > 0)
        {
            return Sign is not null || this == Undefined ? Undefined : Unknown;
        }

        AsymptoticTerm first = _terms[0];
        double log = Math.Log(first.Coefficient);
        double error = first.Error / first.Coefficient + AsymptoticTerm.Rounding * Math.Abs(log);
        AsymptoticSeries ofPower = Only(AsymptoticTerm.Of(-first.Size.Power, Magnitude.Logarithm));

        // log log(1/h) is no term of a series, but lies below every power of log(1/h).
        AsymptoticSeries ofLog = first.Size.Log == 0 ? Zero : Bounded(new(0, 0.01));
        AsymptoticSeries delta = Relative;
        return ofPower + ofLog + Of(new(log, Magnitude.One, error)) + delta * delta.PowerSeries(n => -n / (n + 1.0));
    }

    /// <summary>h·d/dh.</summary>
    public AsymptoticSeries Rate()
    {
        var terms = new List<AsymptoticTerm>();
        foreach (AsymptoticTerm term in _terms.Where(term => !term.Size.Matches(Magnitude.One)))
        {
            terms.Add(term * AsymptoticTerm.Of(term.Size.Power));
            terms.Add(term * AsymptoticTerm.Of(-term.Size.Log, new(0, -1)));
        }

        return Of(terms, Remainder, _length);
    }

    /// <summary>The series that tends to 0 and has this <see cref="Rate"/>.</summary>
    public AsymptoticSeries FromRate()
    {
        if (!IsProper || !new Magnitude(0, -1).Exceeds(Size))
        {
            return this == Undefined ? Undefined : Unknown;
        }

        Magnitude remainder = Remainder.Power == 0 ? Remainder * Magnitude.Logarithm : Remainder;
        var terms = new List<AsymptoticTerm>();
        foreach (AsymptoticTerm term in _terms)
        {
            (double p, double q) = term.Size;
            if (p == 0)
            {
                terms.Add(term * AsymptoticTerm.Of(-1 / (q + 1), Magnitude.Logarithm));
                continue;
            }

            // By parts, which lowers the power of the logarithm each time.
            AsymptoticTerm part = term * AsymptoticTerm.Of(1 / p);
            for (int n = 0; n <= _length; n++)
            {
                terms.Add(part);
                part *= AsymptoticTerm.Of(part.Size.Log / p, new(0, -1));
            }
        }

        return Of(terms, remainder, _length);
    }

    private AsymptoticSeries Only(AsymptoticTerm term) =>
        double.IsFinite(term.Coefficient) ? Of([term], Magnitude.Zero, _length) : Huge;

    /// <summary>Σ aₙ·δⁿ for this vanishing δ, where a₀ = 1 and aₙ/aₙ₋₁ is <paramref name="ratio"/>(n).</summary>
    private AsymptoticSeries PowerSeries(Func<int, double> ratio)
    {
        if (!Magnitude.One.Exceeds(Size))
        {
            return Unknown;
        }

        AsymptoticSeries sum = Bounded(Magnitude.One);
        for (int n = _length; n > 0; n--)
        {
            sum = 1 + ratio(n) * this * sum;
        }

        return sum;
    }
}
