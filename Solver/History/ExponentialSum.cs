namespace Subdiffusion.Solver.History;

/// <summary>
/// ω_{1−α}(t) ≈ Σ weight·e^(−rate·t) for gap ≤ t ≤ T, to a relative 5e-13.
/// It is the trapezoidal rule in log s for ω_{1−α}(t) = (sin πα / π) ∫ e^(−ts) s^(α−1) ds.
/// The infinitely many slow nodes, which look alike over [0, T], are replaced by their own Gauss rule.
/// </summary>
internal sealed class ExponentialSum
{
    // The Gauss rule takes over below SlowLimit/T.
    private const double SlowLimit = 3.1;
    private const int SlowModes = 8,
        SlowNodes = 130;

    public ExponentialSum(double alpha, double finalTime, int count)
    {
        (Rates, Weights) = (new double[count], new double[count]);
        CompressSlowModes(alpha);
        double growth = Math.Exp(Spacing(alpha)),
            scale = Spacing(alpha) * double.SinPi(Math.Min(alpha, 1 - alpha)) / Math.PI,
            unit = SlowLimit / finalTime;
        for (int j = 0; j < count; j++)
        {
            // Rates grow by multiplication: e^(j·Spacing) would carry the rounding of a large exponent.
            Rates[j] = j < SlowModes ? unit * Rates[j] : growth * (j == SlowModes ? unit : Rates[j - 1]);
            Weights[j] = scale * (j < SlowModes ? Weights[j] * Math.Pow(unit, alpha) : Math.Pow(Rates[j], alpha));
        }
    }

    /// <summary>In increasing order, so that the modes alive at any gap come first.</summary>
    public double[] Rates { get; }

    public double[] Weights { get; }

    /// <summary>How many modes are alive after <paramref name="gap"/>.</summary>
    public static int Count(double alpha, double gap, double finalTime) =>
        SlowModes
        + Math.Max(0, (int)((Math.Log(Cutoff(alpha) / SlowLimit * finalTime) - Math.Log(gap)) / Spacing(alpha)));

    // The rule's error is near (2π/h)^(α−½) e^(−π²/h)/Γ(α) for the spacing h, so a smaller α affords a wider one.
    private static double Spacing(double alpha) => 0.31 + 0.045 * (1 - alpha);

    // A mode is dead once rate·gap passes this.
    private static double Cutoff(double alpha) => 28.5 + 4 * alpha;

    /// <summary>The Gauss rule of the measure with mass s^α at s = e^(−j·Spacing), j = 0, 1, ….</summary>
    private void CompressSlowModes(double alpha)
    {
        Span<double> node = stackalloc double[SlowNodes],
            current = stackalloc double[SlowNodes],
            previous = stackalloc double[SlowNodes];
        double lost = -Special.Elementary.Expm1(-alpha * Spacing(alpha)),
            shrink = Math.Exp(-Spacing(alpha)),
            fade = Math.Exp(-alpha * Spacing(alpha) / 2);
        (node[0], current[0]) = (1, Math.Sqrt(lost));
        for (int j = 1; j < SlowNodes; j++)
        {
            (node[j], current[j]) = (node[j - 1] * shrink, current[j - 1] * fade);
        }

        // The last node is 0 to rounding, and takes the mass of all later ones.
        current[^1] /= Math.Sqrt(lost);

        // Lanczos's process gives the recurrence of the measure's orthonormal polynomials.
        Span<double> diagonal = stackalloc double[SlowModes],
            beside = stackalloc double[SlowModes + 1];
        for (int k = 0; k < SlowModes; k++)
        {
            for (int j = 0; j < SlowNodes; j++)
            {
                diagonal[k] += node[j] * current[j] * current[j];
            }

            double square = 0;
            for (int j = 0; j < SlowNodes; j++)
            {
                (previous[j], current[j]) = (
                    current[j],
                    (node[j] - diagonal[k]) * current[j] - beside[k] * previous[j]
                );
                square += current[j] * current[j];
            }

            beside[k + 1] = Math.Sqrt(square);
            for (int j = 0; j < SlowNodes; j++)
            {
                current[j] /= beside[k + 1];
            }
        }

        for (int i = 0; i < SlowModes; i++)
        {
            (Rates[i], Weights[i]) = NextRoot(diagonal, beside, Rates.AsSpan(0, i));
            Weights[i] /= lost;
        }
    }

    /// <summary>The least root not yet found, and its Christoffel weight. From the left of all roots, Newton's method cannot overshoot.</summary>
    private static (double Root, double Weight) NextRoot(
        ReadOnlySpan<double> diagonal,
        ReadOnlySpan<double> beside,
        ReadOnlySpan<double> found
    )
    {
        double x = -0.01,
            squares = 1;
        for (int iteration = 0, settled = 0; iteration < 100 && settled < 2; iteration++)
        {
            double p = 1,
                slope = 0,
                pBefore = 0,
                slopeBefore = 0,
                deflation = 0;
            squares = 0;
            for (int k = 0; k < SlowModes; k++)
            {
                squares += p * p;
                (slopeBefore, slope) = (
                    slope,
                    (p + (x - diagonal[k]) * slope - beside[k] * slopeBefore) / beside[k + 1]
                );
                (pBefore, p) = (p, ((x - diagonal[k]) * p - beside[k] * pBefore) / beside[k + 1]);
            }

            foreach (double root in found)
            {
                deflation += 1 / (x - root);
            }

            double step = p / (slope - p * deflation);
            x -= step;
            settled += Math.Abs(step) <= 1e-12 * Math.Abs(x) ? 1 : 0;
        }

        return (Math.Max(x, 0), 1 / squares);
    }
}
