using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Diagnosis;

/// <summary>The doubts about its data that one solve reports.</summary>
internal static class DataCheck
{
    /// <summary>How a warning ends that does not concern the error at T.</summary>
    public const string OfTheStart = "consider `measure: final`.";

    public static IEnumerable<string> Warnings(Equation equation, bool isSpectral, SolveResult result)
    {
        IEnumerable<string?> warnings =
        [
            .. Inconsistencies.Of(equation).Select(misfit => misfit.Finding),
            .. equation
                .Boundary.Where(_ => equation is { Exact: null, IsWave: false })
                .GroupBy(side => side.Name)
                .Select(edges =>
                    edges
                        .Select(side => Disagreement(equation, side, result.Worst.Max))
                        .FirstOrDefault(found => found is not null)
                ),
            isSpectral ? TooRoughForSpectral(equation, result) : null,
        ];
        return warnings.OfType<string>();
    }

    private static string? Disagreement(Equation equation, BoundSide side, double error)
    {
        if (
            !side.IsDirichlet
            || InitialCompatibility.Gap(equation, side) is not ({ Rounded: <= 0 } gap, var point)
            || gap.Amplitude < Effect.Noticeable * error
        )
        {
            return null;
        }

        double initial = point.LimitOf(new Tape(equation.Initial ?? 0));
        double value = (point with { T = gap.Scale }).ValueOf(
            new Tape(side.Edge is null ? side.ValueOnSide : side.Value!.Formula)
        );
        return Invariant($"The initial value {initial:G6} and the boundary value {value:G6} disagree at ")
            + $"{equation.Region.DescribeSpace(point)}, so the error near t = 0 will not fall; "
            + OfTheStart;
    }

    private static string? TooRoughForSpectral(Equation equation, SolveResult result) =>
        new DataFeatures(
            equation.Formulas.Where(datum => datum.Formula.HasSpace && !datum.Formula.Has(Variables.State)),
            equation.Region
        )
            .Breaks.Where(rough =>
                !rough.Along.IsTime
                && rough.EffectIn(equation).On(result.SolutionSize) > Effect.Noticeable * result.Worst.Max
            )
            .MinBy(rough => rough.Break.Order)
            is { } roughest
            ? $"Spectral space converges exponentially only for smooth data, but {roughest.Description}; "
                + "consider `space: differences`."
            : null;
}
