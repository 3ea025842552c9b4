namespace Subdiffusion.Solver.Formulas;

/// <summary>The limit of a bound formula as t → 0⁺; NaN where none is found.</summary>
internal static class InitialLimit
{
    /// <summary>The limit of a function of t alone.</summary>
    public static double Of(Expr time) => Of(time, 0, 0);

    public static double Of(Expr formula, double x, double y)
    {
        var point = new PointValues(x, y, 0);
        if (double.IsFinite(point[formula]))
        {
            return point[formula];
        }

        // The formula may be singular in space as well, as sin(x*t)/(x*t) is at x = 0.
        AsymptoticSeries series = Singularity.Along(Ray.Later, formula, point);
        if (series == AsymptoticSeries.Undefined)
        {
            return Singularity.Limit(formula, x, y, 0);
        }

        return series.Converges ? series.Constant.Coefficient : double.NaN;
    }

    public static double At(Tape formula, double x)
    {
        double direct = formula.At(x, 0);
        return double.IsFinite(direct) ? direct : Of(formula.Expression, x, 0);
    }
}
