using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Judging;

/// <summary>The order falls short only because terms of higher order have not yet died away.</summary>
internal static class Settling
{
    /// <summary>
    /// Where the formulas bear out all that the theorem assumes, the order will come. Parts of the error may cancel
    /// at one size and bend any single order, so it is enough that the error falls from some coarser point.
    /// </summary>
    public static Judgement? Late(Evidence evidence)
    {
        if (evidence.Prediction.Order is not { } predicted || (evidence.RefinesTime && !IsProved(evidence)))
        {
            return null;
        }

        if (
            evidence.Samples[..^1].Any(sample => evidence.Errors.OrderBetween(sample, evidence.Finest) >= predicted / 4)
        )
        {
            return Approaching(evidence);
        }

        // Two points cannot tell a cancellation from a fault.
        return evidence.Samples.Length == 2
            ? new(
                Verdict.Unknown,
                Advice: $"The error has hardly fallen, and two points cannot tell why; {GoOn(evidence)}."
            )
            : null;
    }

    // A map is taken on trust for its γ, so its first steps must shrink as that says.
    private static bool IsProved(Evidence evidence)
    {
        SolveSpec coarse = evidence.Previous.Point.Spec;
        SolveSpec fine = evidence.Spec;
        double grading = Math.Log(
            evidence.Previous.FirstStep / evidence.Finest.FirstStep,
            (double)fine.Steps / coarse.Steps
        );
        return evidence.Prediction.IsBorneOut && (fine.Map is null || grading > 0.98 * evidence.Finest.Point.Gamma);
    }

    public static Judgement Approaching(Evidence evidence) =>
        new(Verdict.Approaching, Advice: $"The order has not yet settled; {GoOn(evidence)}.");

    private static string GoOn(Evidence evidence)
    {
        string? sizes = Wording.Doublings(evidence.Axis, 4.0 * evidence.Finest.Size, Limits.MaxIntervals);
        return $"go on to {sizes ?? $"a larger {evidence.Axis}"}";
    }
}
