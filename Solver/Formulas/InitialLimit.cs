namespace Subdiffusion.Solver.Formulas;

/// <summary>The limit of a formula as t → 0⁺; NaN where none is found.</summary>
internal static class InitialLimit
{
    /// <summary>The limit of a function of t alone.</summary>
    public static double Of(Expr time)
    {
        double direct = new Tape(time).At(0, 0);
        return double.IsFinite(direct)
            ? direct
            : At(
                new Tape(
                    PowerTerm
                        .Expand(time)
                        .Where(term => !term.VanishesAtZero)
                        .Aggregate((Expr)0, (sum, term) => sum + term.Expression)
                ),
                0
            );
    }

    public static double At(Tape formula, double x)
    {
        double direct = formula.At(x, 0);
        if (double.IsFinite(direct))
        {
            return direct;
        }

        // 0·∞ or 0/0: take the value just after 0, provided that it has settled. Powers of t may underflow at the nearest times.
        foreach (double t in (ReadOnlySpan<double>)[1e-300, 1e-100, 1e-30])
        {
            double near = formula.At(x, t),
                farther = formula.At(x, t * 1e10);
            if (Math.Abs(near - farther) <= 1e-12 * Math.Max(1, Math.Abs(farther)) && double.IsFinite(farther))
            {
                // (e^t − 1)/t has settled here too, but on 0, by rounding. Its true limit shows at moderate times.
                double moderate = formula.At(x, 1e-5),
                    gap = Math.Abs(moderate - near);
                return gap > 1e-6 * Math.Abs(moderate) && gap > 100 * Math.Abs(moderate - formula.At(x, 1e-4))
                    ? double.NaN
                    : near;
            }
        }

        return double.NaN;
    }
}
