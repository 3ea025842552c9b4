using MathNet.Numerics;

namespace Subdiffusion.Solver.Formulas;

/// <summary>Functions that .NET lacks, or computes with cancellation.</summary>
internal static class Elementary
{
    // B₂, B₄, …
    private static readonly double[] Bernoulli = [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730];

    /// <summary>e^x − 1 to a few ulps. <c>double.ExpM1</c> is the naive formula, and Math.NET's allocates.</summary>
    public static double Expm1(double x)
    {
        // Kahan's device: the rounding error of u cancels in (u − 1) / log u.
        double u = Math.Exp(x);
        if (u == 1)
        {
            return x;
        }

        return Math.Abs(x) > 1 ? u - 1 : (u - 1) * x / Math.Log(u);
    }

    /// <summary>log(1 + x) to a few ulps, by the same device.</summary>
    public static double Log1p(double x)
    {
        double u = 1 + x;
        if (u == 1)
        {
            return x;
        }

        return x > 1 ? Math.Log(u) : Math.Log(u) * x / (u - 1);
    }

    /// <summary>1/Γ(z): entire, and zero at the poles of Γ.</summary>
    public static double ReciprocalGamma(double z) =>
        z switch
        {
            1 or 2 => 1,
            < 0.5 => double.SinPi(z) * SpecialFunctions.Gamma(1 - z) / Math.PI,
            > 172 => 0,
            _ => 1 / SpecialFunctions.Gamma(z),
        };

    /// <summary>ω_β(t) = t^(β−1)/Γ(β).</summary>
    public static double Omega(double beta, double t) => Math.Pow(t, beta - 1) * ReciprocalGamma(beta);

    /// <summary>ψ⁽ⁿ⁾(z), the derivatives of Γ′/Γ: (−1)ⁿ⁺¹ n! Σ (z + k)^−(n+1) for n > 0.</summary>
    public static double Polygamma(int n, double z)
    {
        if (n == 0)
        {
            return SpecialFunctions.DiGamma(z);
        }

        // Γ has underflowed long before, and the sum would take too long.
        if (z < -1000)
        {
            return double.NaN;
        }

        double sum = 0;
        for (; z < 25 + 2 * n; z++)
        {
            sum += Math.Pow(z, -n - 1);
        }

        // The rest of the sum, by Euler and Maclaurin.
        double tail = 1.0 / n + 0.5 / z;
        double factor = (n + 1) / (2 * z * z);
        for (int j = 1; j <= Bernoulli.Length; j++)
        {
            tail += Bernoulli[j - 1] * factor;
            factor *= (n + 2.0 * j) * (n + 2 * j + 1) / ((2 * j + 1) * (2 * j + 2) * z * z);
        }

        return (int.IsOddInteger(n) ? 1 : -1) * SpecialFunctions.Factorial(n) * (sum + tail * Math.Pow(z, -n));
    }
}
