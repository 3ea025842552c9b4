using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>The doubts about its data that one solve reports.</summary>
internal static class DataCheck
{
    public static IEnumerable<string> Warnings(Equation equation, bool isSpectral)
    {
        IEnumerable<string?> warnings =
        [
            .. Inconsistencies.Of(equation).Select(misfit => misfit.Finding),
            .. equation.Boundary.Select(side => equation.Exact is null ? Disagreement(equation, side) : null),
            isSpectral ? TooRoughForSpectral(equation) : null,
        ];
        return warnings.OfType<string>();
    }

    private static string? Disagreement(Equation equation, BoundSide side)
    {
        if (!side.IsDirichlet || InitialCompatibility.Gap(equation, side) is not ({ Rounded: <= 0 } gap, var point))
        {
            return null;
        }

        double initial = point.LimitOf(new Tape(equation.Initial ?? 0));
        double value = (point with { T = gap.Scale }).ValueOf(new Tape(side.ValueOnSide));
        return Invariant($"The initial value {initial:G6} and the boundary value {value:G6} disagree at ")
            + $"{equation.Region.DescribeSpace(point)}, so the error near t = 0 will not fall; "
            + "consider `measure: final`.";
    }

    private static string? TooRoughForSpectral(Equation equation) =>
        new DataFeatures(
            equation.Formulas.Where(datum => datum.Formula.HasSpace && !datum.Formula.Has(Variables.State)),
            equation.Region
        )
            .Breaks.Where(rough => !rough.Along.IsTime)
            .MinBy(rough => rough.Break.Order)
            is { } roughest
            ? $"Spectral space converges exponentially only for smooth data, but {roughest.Description}; "
                + "consider `space: differences`."
            : null;
}
