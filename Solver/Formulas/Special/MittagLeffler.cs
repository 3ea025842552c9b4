using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver;

/// <summary>The Mittag-Leffler function E_{α,β}(z) = Σ z^k / Γ(αk + β) on the real line.</summary>
public static class MittagLeffler
{
    // Enough for the few pairs (α, β) of a formula and its derivatives.
    private const int MostKept = 32;

    [ThreadStatic]
    private static List<MittagLefflerFunction>? _kept;

    /// <summary>E_{α,β}(z), to about 1e-12 relative or 1e-15 absolute, in bounded time at every argument.</summary>
    /// <param name="alpha">0 &lt; α ≤ 2.</param>
    /// <param name="beta">−10 ≤ β ≤ 100.</param>
    /// <param name="z">Any real number.</param>
    /// <returns>The value; +∞ where it overflows, and NaN where α or β is out of range.</returns>
    public static double Evaluate(double alpha, double beta, double z)
    {
        if (!(alpha is > 0 and <= 2 && beta is >= -10 and <= 100) || double.IsNaN(z))
        {
            return double.NaN;
        }

        return alpha == 1 && beta == 1 ? Math.Exp(z) : Function(alpha, beta).At(z);
    }

    // What is kept saves time, and changes no bit of a value.
    private static MittagLefflerFunction Function(double alpha, double beta)
    {
        List<MittagLefflerFunction> kept = _kept ??= [];
        foreach (MittagLefflerFunction function in kept)
        {
            if (function.Alpha == alpha && function.Beta == beta)
            {
                return function;
            }
        }

        if (kept.Count == MostKept)
        {
            kept.Clear();
        }

        kept.Add(new MittagLefflerFunction(alpha, beta));
        return kept[^1];
    }
}
