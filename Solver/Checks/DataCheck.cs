using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Checks;

/// <summary>The doubts about its data that one solve reports.</summary>
internal static class DataCheck
{
    public static IEnumerable<string> Warnings(BoundProblem bound, SpaceMethod space)
    {
        var equation = new Equation(bound);
        IEnumerable<string?> warnings =
        [
            .. Misfits.Of(equation, () => bound).Select(misfit => misfit.Finding),
            .. equation.Walls.Select(wall => equation.Exact is null ? Disagreement(equation, wall) : null),
            space == SpaceMethod.Spectral ? TooRoughForSpectral(equation) : null,
        ];
        return warnings.OfType<string>();
    }

    private static string? Disagreement(Equation equation, Wall wall)
    {
        if (!wall.IsDirichlet || RoughStart.Gap(equation, wall) is not ({ Rounded: <= 0 } gap, var spot))
        {
            return null;
        }

        double initial = spot.LimitOf(new Tape(equation.Initial ?? 0));
        double value = (spot with { T = gap.Scale }).ValueOf(new Tape(wall.Value ?? 0));
        return Invariant($"The initial value {initial:G6} and the boundary value {value:G6} disagree at ")
            + $"{equation.Region.DescribeSpace(spot)}, so the error near t = 0 will not fall; "
            + "consider `measure: final`.";
    }

    private static string? TooRoughForSpectral(Equation equation) =>
        new Survey(equation.Data.Where(datum => datum.Formula.HasSpace), equation.Region)
            .Breaks.Where(rough => !rough.Along.IsTime)
            .MinBy(rough => rough.Break.Order)
            is { } roughest
            ? $"Spectral space converges exponentially only for smooth data, but {roughest.Description}; "
                + "consider `space: differences`."
            : null;
}
