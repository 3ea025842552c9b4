using MathNet.Numerics;

namespace Subdiffusion.Solver.Special;

/// <summary>Functions that .NET lacks, or computes with cancellation.</summary>
internal static class Elementary
{
    /// <summary>e^x − 1 to a few ulps. <c>double.ExpM1</c> is the naive formula, and Math.NET's allocates on each call.</summary>
    public static double Expm1(double x)
    {
        // Kahan's device: the rounding error of u cancels in (u − 1) / log u.
        double u = Math.Exp(x);
        return u == 1 ? x
            : Math.Abs(x) > 1 ? u - 1
            : (u - 1) * x / Math.Log(u);
    }

    /// <summary>log(1 + x) to a few ulps, by the same device.</summary>
    public static double Log1p(double x)
    {
        double u = 1 + x;
        return u == 1 ? x
            : x > 1 ? Math.Log(u)
            : Math.Log(u) * x / (u - 1);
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

    /// <summary>ψ′(z) = Σ 1/(z + k)², which the second derivative of Γ needs.</summary>
    public static double Trigamma(double z)
    {
        if (z < 0)
        {
            return Math.Pow(Math.PI / double.SinPi(z), 2) - Trigamma(1 - z);
        }

        double sum = 0;
        for (; z < 25; z++)
        {
            sum += 1 / (z * z);
        }

        double w = 1 / (z * z);
        return sum + w / 2 + (1 + w * (1.0 / 6 - w * (1.0 / 30 - w * (1.0 / 42 - w / 30)))) / z;
    }
}
