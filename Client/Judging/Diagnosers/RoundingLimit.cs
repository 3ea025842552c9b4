using Subdiffusion.Client.Expansion;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Judging;

/// <summary>The error is no more than the rounding of the solution.</summary>
internal static class RoundingLimit
{
    /// <summary>The absolute error that rounding may leave, in the units of the norm.</summary>
    public static double Floor(Point point, SolveResult result, Norm norm, Examination problem)
    {
        // The history is good to 5e-13 of the solution, and a derivative magnifies each value's own rounding.
        const double OfHistory = 5e-12;
        double magnified = point.Spec.SpaceFamily.InverseConstant(point.M);
        Region region = problem.Region;
        double ofValues = Math.Max(result.SolutionSize, problem.ExactSize) * Math.Sqrt(region.Measure);
        double ofSlopes = ofValues * (OfHistory + 1e-15 * magnified) / region.Space.Min(side => side.Length);
        return norm switch
        {
            Norm.Max => OfHistory * Math.Max(result.SolutionSize, problem.ExactSize),
            Norm.L2 => OfHistory * ofValues,
            Norm.H1 => ofSlopes,
            _ => ofSlopes * Math.Sqrt(region.SizeOf(problem.Equation.Diffusivity)),
        };
    }

    public static Judgement Of(Evidence evidence)
    {
        double[] clean = [.. evidence.Samples.TakeWhile(sample => !sample.IsRounding).Select(sample => sample.Size)];
        string advice =
            clean.Length >= 2
                ? $"The finest errors are only rounding; keep to {Wording.Set(evidence.Axis, clean)}."
                : $"The errors are only rounding; take a smaller {evidence.Axis}, or a harder solution.";
        return new(Verdict.RoundingLimited, Cause.Rounding, advice);
    }
}
