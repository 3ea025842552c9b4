using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>What stands in for a value that is not finite: the limit there, or else the reason why there is none.</summary>
internal static class Limit
{
    /// <summary>The limit of the formula at a place; not finite where it has none.</summary>
    public static double Of(Expr formula, double x, double y, double t)
    {
        if (t == 0 && formula.HasT)
        {
            return InitialLimit.Of(
                formula.Substitute(name =>
                    name switch
                    {
                        "x" => x,
                        "y" => y,
                        _ => (Expr?)null,
                    }
                )
            );
        }

        return double.NaN;
    }

    /// <summary>The limit, or an error that names the field, the place and the part of the formula at fault.</summary>
    public static double Required(string name, Expr formula, Place place)
    {
        double limit = Of(formula, place.X ?? 0, place.Y ?? 0, place.T ?? 0);
        return double.IsFinite(limit) ? limit : throw NotFinite(name, formula, place);
    }

    public static SolveException NotFinite(string name, Expr? formula, Place place)
    {
        if (place.T == 0 && formula is not { HasT: false })
        {
            string where = place.X is null ? "" : $" at {place with { T = null }}";
            return new(
                $"No finite limit as t → 0 was found for {name}{where}. "
                    + "If it has one, write it so that it does not cancel there, as with expm1 and log1p."
            );
        }

        return new($"{char.ToUpperInvariant(name[0])}{name[1..]} is not finite at {place}.");
    }
}
