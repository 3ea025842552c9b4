namespace Subdiffusion.Solver.Formulas;

/// <summary>The size h^Power · log(1/h)^Log, as h → 0⁺.</summary>
internal readonly record struct Magnitude(double Power, double Log = 0)
{
    public static readonly Magnitude One = new(0);

    public static readonly Magnitude Zero = new(double.PositiveInfinity);

    /// <summary>Below every power that a formula can undo, as exp(−1/h) is.</summary>
    public static readonly Magnitude Flat = new(1e9);

    public static readonly Magnitude Logarithm = new(0, 1);

    // Exponents such as α + (1 − α) carry rounding.
    private const double Tolerance = 1e-12;

    public static Magnitude operator *(Magnitude a, Magnitude b) => new(a.Power + b.Power, a.Log + b.Log);

    public static Magnitude Larger(Magnitude a, Magnitude b) => a.Exceeds(b) ? a : b;

    public Magnitude Pow(double exponent) => new(Power * exponent, Log * exponent);

    public bool Exceeds(Magnitude other) =>
        Power < other.Power - Tolerance || (Power <= other.Power + Tolerance && Log > other.Log + Tolerance);

    public bool Matches(Magnitude other) => !Exceeds(other) && !other.Exceeds(this);
}

/// <summary>One term of a <see cref="AsymptoticSeries"/>. <paramref name="Error"/> bounds its coefficient's rounding.</summary>
internal readonly record struct AsymptoticTerm(double Coefficient, Magnitude Size, double Error)
{
    public const double Rounding = 1.2e-16;

    /// <summary>Whether the coefficient is what rounding leaves of 0, as sin(π) is.</summary>
    public bool IsNoise => Math.Abs(Coefficient) <= 4 * Error;

    public static AsymptoticTerm operator *(AsymptoticTerm a, AsymptoticTerm b)
    {
        double product = a.Coefficient * b.Coefficient;
        double error = Math.Abs(a.Coefficient) * b.Error + Math.Abs(b.Coefficient) * a.Error;
        return new(product, a.Size * b.Size, error + Rounding * Math.Abs(product));
    }

    public static AsymptoticTerm Of(double coefficient, Magnitude size = default) =>
        new(coefficient, size, Rounding * Math.Abs(coefficient));

    /// <summary>The same term with another coefficient, as uncertain in proportion.</summary>
    public AsymptoticTerm Scaled(double coefficient, Magnitude size, double sensitivity = 1) =>
        new(coefficient, size, Math.Abs(coefficient) * (Math.Abs(sensitivity * Error / Coefficient) + Rounding));
}
