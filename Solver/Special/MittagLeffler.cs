using System.Numerics;
using Subdiffusion.Solver.Special;

namespace Subdiffusion.Solver;

/// <summary>The Mittag-Leffler function E_{α,β}(z) = Σ z^k / Γ(αk + β) on the real line.</summary>
public static class MittagLeffler
{
    // The integrand is analytic within 0.3 of the contour's parameter, so this step leaves e^(−2π·0.3/Step) = 4e-17.
    private const double Step = 0.05;

    /// <summary>E_{α,β}(z), to about 1e-12 relative or 1e-15 absolute, in bounded time at every argument.</summary>
    /// <param name="alpha">0 &lt; α ≤ 1.</param>
    /// <param name="beta">−10 ≤ β ≤ 100.</param>
    /// <param name="z">Any real number.</param>
    /// <returns>The value; +∞ where it overflows, and NaN where α or β is out of range.</returns>
    public static double Evaluate(double alpha, double beta, double z)
    {
        if (!(alpha is > 0 and <= 1 && beta is >= -10 and <= 100) || double.IsNaN(z))
        {
            return double.NaN;
        }

        if (alpha == 1 && beta == 1)
        {
            return Math.Exp(z);
        }

        if (Series(alpha, beta, z) is { } sum)
        {
            return sum;
        }

        // Far out, the leading term is taken exactly: it vanishes for β = α, and would leave only the contour's rounding.
        return z < -10 && beta < 2
            ? (Contour(alpha, beta - alpha, z) - Elementary.ReciprocalGamma(beta - alpha)) / z
            : Contour(alpha, beta, z);
    }

    /// <summary>The defining series, where it converges soon and does not cancel.</summary>
    private static double? Series(double alpha, double beta, double z)
    {
        if (z < -0.5 || z > 0.5 * Math.Pow(Math.Max(1, 4 * beta), alpha) + 0.25)
        {
            return null;
        }

        double sum = 0,
            power = 1;
        for (int k = 0; k < 400 && alpha * k + beta < 170; k++, power *= z)
        {
            double term = power * Elementary.ReciprocalGamma(alpha * k + beta);
            sum += term;
            if (power == 0 || (term != 0 && Math.Abs(term) < 1e-18 * Math.Abs(sum) && k > 1))
            {
                return sum;
            }
        }

        return null;
    }

    /// <summary>(1/2πi) ∫ e^s s^(α−β) / (s^α − z) ds along the parabola s = μ(1 + iu)², by the trapezoidal rule.</summary>
    private static double Contour(double alpha, double beta, double z)
    {
        if (double.IsInfinity(z))
        {
            return Math.Max(z, 0);
        }

        // The parabola passes through the saddle point of e^s s^−β, unless the pole s = z^(1/α) lies too near it.
        double mu = Math.Max(1, beta),
            pole = z > 0 ? Math.Pow(z, 1 / alpha) : 0,
            residue = 0;
        if (pole > 0.49 * mu)
        {
            mu = Math.Min(mu, pole / 1.69);
            residue = double.IsInfinity(pole) ? pole : Math.Exp(pole + (1 - beta) * Math.Log(pole)) / alpha;
        }

        double sum = 0,
            step = Step / Math.Sqrt(Math.Max(1, mu / 4)),
            end = Math.Sqrt(1 + (42 + 5 * Math.Max(0, -beta)) / mu);
        for (int k = (int)(end / step); k >= 0; k--)
        {
            var root = new Complex(1, k * step);
            Complex s = mu * root * root,
                log = Complex.Log(s);
            Complex value = Complex.Exp(s + (alpha - beta) * log) * root / (Expm1(alpha * log) + (1 - z));
            sum += (k == 0 ? 1 : 2) * value.Real;
        }

        return residue + mu * step / Math.PI * sum;
    }

    // s^α − z cancels for small α and z near 1 unless s^α − 1 is computed as such.
    private static Complex Expm1(Complex w)
    {
        double half = Math.Sin(w.Imaginary / 2),
            grown = Elementary.Expm1(w.Real);
        return new Complex(grown * Math.Cos(w.Imaginary) - 2 * half * half, (1 + grown) * Math.Sin(w.Imaginary));
    }
}
