using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>What stands in for a value that is not finite: the limit there, or else why there is none.</summary>
internal static class Limit
{
    /// <summary>The limit of the formula at a place; not finite where it has none.</summary>
    public static double Of(Expr formula, double x, double y, double t)
    {
        if (t != 0 || !formula.HasT)
        {
            return Singularity.Limit(formula, x, y, t);
        }

        double limit = InitialLimit.Of(formula, x, y);
        return IsLostToRounding(formula, x, y, limit) ? double.NaN : limit;
    }

    /// <summary>The limit, or an error that names the field, the place and the part of the formula at fault.</summary>
    public static double Required(string name, Expr formula, Location place)
    {
        double limit = Of(formula, place.X ?? 0, place.Y ?? 0, place.T ?? 0);
        return double.IsFinite(limit) ? limit : throw NotFinite(name, formula, place);
    }

    public static SolveException NotFinite(string name, Expr? formula, Location place)
    {
        double x = place.X ?? 0;
        double y = place.Y ?? 0;
        string cause = formula is null ? "" : $": {Singularity.Explain(formula, x, y, place.T ?? 0)}";
        if (place.T != 0 || formula is { HasT: false })
        {
            return new($"{name.Capitalized()} is not finite at {place}{cause}.");
        }

        string where = place.X is null ? "" : $" at {place with { T = null }}";
        return formula is not null && double.IsFinite(InitialLimit.Of(formula, x, y))
            ? new(
                $"The limit as t → 0 of {name} is lost to rounding{where}. "
                    + "Write it so that it does not cancel there, as with expm1, log1p or 2*sin(z/2)^2 for 1 - cos(z)."
            )
            : new($"No finite limit as t → 0 was found for {name}{where}{cause}.");
    }

    /// <summary>Whether the values just after 0 settle elsewhere, so that the first steps would sample noise.</summary>
    private static bool IsLostToRounding(Expr formula, double x, double y, double limit)
    {
        // Powers of t may underflow at the nearer time.
        foreach (double t in (ReadOnlySpan<double>)[1e-140, 1e-40])
        {
            double near = new PointValues(x, y, t)[formula];
            if (double.IsFinite(near))
            {
                bool settled = Math.Abs(new PointValues(x, y, t * 1e10)[formula] - near) <= 1e-9 * Math.Abs(near);
                return settled && Math.Abs(near - limit) > 1e-6 * Math.Abs(near);
            }
        }

        return false;
    }
}
