using Subdiffusion.Client.Expansion;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Judging;

/// <summary>The error is no more than the rounding of the solution.</summary>
internal static class RoundingLimit
{
    // The history is good to 5e-13 of the solution.
    private const double OfHistory = 5e-12;

    /// <summary>The absolute error that rounding may leave, in the units of the norm.</summary>
    public static double Floor(Point point, SolveResult result, ErrorScale scale)
    {
        // A derivative magnifies each value's own rounding.
        double steepness = 1 + 1e-15 / OfHistory * point.Spec.SpaceFamily.InverseConstant(point.M);
        return scale.InNorm(OfHistory * Math.Max(result.SolutionSize, scale.Problem.ExactSize), steepness);
    }

    public static Judgement Of(Evidence evidence)
    {
        SolvedPoint finest = evidence.Finest;
        double nodal = evidence.Measure.Absolute(finest.Result, Norm.Max);
        if (
            evidence.Measure.Norm is Norm.H1 or Norm.Energy
            && nodal > 100 * Floor(finest.Point, finest.Result, evidence.Scale with { Norm = Norm.Max })
        )
        {
            return new(
                Verdict.Unknown,
                Advice: $"The error is a constant in space, about {Wording.Number(nodal)}, which a norm of its slope cannot see; take `norm=l2`."
            );
        }

        double[] clean = [.. evidence.Samples.TakeWhile(sample => !sample.IsRounding).Select(sample => sample.Size)];
        string advice =
            clean.Length >= 2 && Proposal.Sizes(evidence, clean).Overrides(evidence) is { } keep
                ? $"The finest errors are only rounding; keep to {keep}."
                : $"The errors are only rounding, and {Wording.NoRemedy}; an order needs a smaller {evidence.Axis}, or a harder solution.";
        return new(Verdict.RoundingLimited, Cause.Rounding, advice);
    }
}
