using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics;
using MathNet.Numerics.Integration;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// What one step gives to the Caputo derivative of order α, for each shape that an interpolant is made of there. With y
/// running from 0 at t_k to 1 at t_{k−1}, these are the line 1 − y and the four bubbles y^(p+1) (y − 1). A bubble vanishes
/// at both ends, so by parts its integrand has one sign, and nothing cancels.
/// </summary>
internal sealed class StepMoments
{
    // Up to this τ/gap the kernel is expanded in it, to at most so many terms.
    private const double SeriesLimit = 0.125;
    private const int Terms = 21;

    // On a panel over which the distance at most doubles, this is exact to rounding.
    private static readonly GaussLegendreRule Rule = new(0, 1, 16);

    private readonly double _overGamma2;
    private readonly double[] _ofLine = new double[Terms];
    private readonly Vector256<double>[] _ofBubbles = new Vector256<double>[Terms];

    public StepMoments(double alpha)
    {
        Alpha = alpha;
        _overGamma2 = Elementary.ReciprocalGamma(2 - alpha);

        // The binomial coefficients of (1 + ρy)^−α and (1 + ρy)^(−α−1), times the integrals of the powers of y.
        double line = 1;
        double bubble = 1;
        for (int m = 0; m < Terms; m++)
        {
            Vector256<double> degree = Vector256.CreateSequence(m + 2.0, 1);
            _ofLine[m] = line / (m + 1);
            _ofBubbles[m] = Vector256.Create(bubble) / (degree * (degree + Vector256<double>.One));
            line *= -(alpha + m) / (m + 1);
            bubble *= -(alpha + m + 1) / (m + 1);
        }
    }

    public double Alpha { get; }

    /// <summary>For a step that ends a gap before t_{n−ν}.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Line, Vector256<double> Bubbles) Past(double tau, double gap)
    {
        double ratio = tau / gap;
        (double line, Vector256<double> bubbles) = ratio <= SeriesLimit ? BySeries(ratio) : ByPanels(ratio);
        double kernel = Math.Pow(gap, -Alpha) * (1 - Alpha) * _overGamma2;
        return (kernel * line, bubbles * (kernel * Alpha * ratio));
    }

    /// <summary>For step n, where the integral ends at y = ν.</summary>
    public (double Line, Vector256<double> Bubbles) Last(double tau, double nu)
    {
        double scale = Math.Pow((1 - nu) * tau, -Alpha) * _overGamma2;
        return (scale * (1 - nu), scale * Vector256.Create(Bubble(1), Bubble(2), Bubble(3), Bubble(4)));

        // Its value at ν, which is all that order 0 takes, and a share of each further power of y − ν.
        double Bubble(int degree)
        {
            double sum = Math.Pow(nu, degree) * (nu - 1);
            for (int j = 2; j <= degree + 1; j++)
            {
                double coefficient = Taylor(degree + 1, j) - Taylor(degree, j);
                sum += coefficient * Math.Pow(1 - nu, j) * Alpha * (j - 1) / (j - Alpha);
            }

            return sum;
        }

        double Taylor(int power, int j) =>
            j > power ? 0 : SpecialFunctions.Binomial(power, j) * Math.Pow(nu, power - j);
    }

    /// <summary>∫ (1 + ρy)^−α dy, and ∫ y^(p+1) (1 − y) (1 + ρy)^(−α−1) dy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double, Vector256<double>) BySeries(double ratio)
    {
        double line = 0;
        Vector256<double> bubbles = default;
        double power = 1;
        for (int m = 0; m < Terms && power > 1e-18; m++, power *= ratio)
        {
            line += _ofLine[m] * power;
            bubbles += _ofBubbles[m] * power;
        }

        return (line, bubbles);
    }

    private (double, Vector256<double>) ByPanels(double ratio)
    {
        double line = 0;
        Vector256<double> bubbles = default;
        for (double from = 0, to; from < 1; from = to)
        {
            to = Math.Min(1, 2 * from + 1 / ratio);
            for (int i = 0; i < Rule.Order; i++)
            {
                double y = from + (to - from) * Rule.GetAbscissa(i);
                double mass = (to - from) * Rule.GetWeight(i) * Math.Pow(1 + ratio * y, -Alpha);
                line += mass;
                bubbles += Vector256.Create(1, y, y * y, y * y * y) * (mass * y * (1 - y) / (1 + ratio * y));
            }
        }

        return (line, bubbles);
    }
}
