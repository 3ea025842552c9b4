using MathNet.Numerics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>erfcx(z) = e^(z²) erfc(z), which stays finite for large z where its factors do not.</summary>
internal static class Erfcx
{
    private static readonly double TwoOverRootPi = 2 / Math.Sqrt(Math.PI);

    public static double Evaluate(double z)
    {
        if (z > 4)
        {
            return ByContinuedFraction(0, z);
        }

        if (z < -27)
        {
            return double.PositiveInfinity;
        }

        // The exponential would magnify the rounding of z², so what was rounded off is put back.
        double square = z * z;
        double roundedOff = Math.FusedMultiplyAdd(z, z, -square);
        return Math.Exp(square) * (1 + roundedOff) * SpecialFunctions.Erfc(z);
    }

    /// <summary>The n-th derivative, by y⁽ⁿ⁺¹⁾ = 2z y⁽ⁿ⁾ + 2n y⁽ⁿ⁻¹⁾.</summary>
    public static double Derivative(int n, double z)
    {
        // Upward, the recurrence cancels for large z.
        if (z > 2)
        {
            return ByContinuedFraction(n, z);
        }

        double current = Evaluate(z);
        double lower = -TwoOverRootPi;
        for (int k = 0; k < n; k++)
        {
            double next = 2 * z * current + lower;
            lower = 2 * (k + 1) * current;
            current = next;
        }

        return current;
    }

    /// <summary>The same recurrence downward, for the ratios y⁽ᵏ⁾/y⁽ᵏ⁻¹⁾ = −2k/(2z − y⁽ᵏ⁺¹⁾/y⁽ᵏ⁾).</summary>
    private static double ByContinuedFraction(int n, double z)
    {
        int depth = 2 * n + 12 + (int)(300 / (z * z));
        double ratio = 0;
        double product = 1;
        for (int k = depth; k > 0; k--)
        {
            ratio = -2 * k / (2 * z - ratio);
            product *= k <= n ? ratio : 1;
        }

        return product * TwoOverRootPi / (2 * z - ratio);
    }
}
