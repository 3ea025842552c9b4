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

    /// <summary>The formula with each switch in t set as it is just after t = 0, so that <c>t &gt; 0</c> is 1 at t = 0 too.</summary>
    public static Expr JustAfterStart(Expr formula) =>
        formula switch
        {
            Call { HasT: true } call
                when Piecewise.IsComparison(call) || call.Function.Name is "step" or "sign" or "floor" or "ceil" =>
                call.Substitute(name => name == "t" ? (Expr)1e-150 : null),
            Call { HasT: true } call => call.Function.Simplified(Array.ConvertAll(call.Arguments, JustAfterStart)),
            _ => formula,
        };
}
