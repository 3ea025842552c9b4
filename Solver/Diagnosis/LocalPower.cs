namespace Subdiffusion.Solver.Diagnosis;

/// <summary>A quantity that behaves like w^Power as w → 0, with Power known to within Doubt.</summary>
/// <param name="Power">Infinite where the quantity is nothing but rounding.</param>
/// <param name="Doubt">How far the reading may be off.</param>
/// <param name="Scale">The w at which it was read.</param>
internal readonly record struct LocalPower(double Power, double Doubt, double Scale)
{
    private const double Ratio = 2;
    private const double MostDoubt = 0.15;

    // Binary exponents, so that adding a scale to a place does not round.
    private static readonly int[] Ladder =
    [
        -600,
        -300,
        -150,
        -100,
        -70,
        -55,
        -44,
        -36,
        -30,
        -25,
        -21,
        -17,
        -14,
        -11,
        -8,
    ];

    /// <summary>What the power law gives at the full length.</summary>
    public double Amplitude { get; init; }

    public bool Vanishes => double.IsPositiveInfinity(Power);

    /// <summary>The power, without the digits that are noise.</summary>
    public double Rounded => Math.Round(Power, Doubt < 0.03 ? 3 : 2) + 0.0;

    /// <summary>
    /// Reads the power at the least scale where the quantity stands clear of rounding and keeps a steady slope; null
    /// if it never does.
    /// </summary>
    /// <param name="quantity">Of w, for w up to 1/16 of the length.</param>
    /// <param name="length">The range of the coordinate.</param>
    /// <param name="noise">Values under this may be rounding.</param>
    /// <param name="least">No shorter w can be told from 0.</param>
    public static LocalPower? Read(Func<double, double> quantity, double length, double noise, double least = 0)
    {
        bool vanishes = true;
        foreach (int exponent in Ladder)
        {
            double w = Math.ScaleB(1, Math.ILogB(length) + exponent);
            double near = w < least ? 0 : quantity(w);
            if (!(Math.Abs(near) > noise && double.IsFinite(near)))
            {
                continue;
            }

            vanishes = false;
            double middle = quantity(Ratio * w);
            double slope = Math.Log(middle / near, Ratio);
            double nextSlope = Math.Log(quantity(Ratio * Ratio * w) / middle, Ratio);

            // A second power, or a logarithm, moves the slope by at most the root of the rate at which it drifts.
            double doubt = 0.002 + 1.5 * Math.Sqrt(Math.Abs(nextSlope - slope) / Math.Log(Ratio));
            if (doubt <= MostDoubt)
            {
                return new(slope, doubt, w)
                {
                    Amplitude = Math.Exp(Math.Log(Math.Abs(near)) + slope * (Math.Log(length) - Math.Log(w))),
                };
            }
        }

        return vanishes && double.IsFinite(quantity(length / 16)) ? new(double.PositiveInfinity, 0, length / 16) : null;
    }
}
