namespace Subdiffusion.Client.Judging;

/// <summary>A spectral series along M whose error does not fall like e^−cM.</summary>
internal static class ExponentialConvergence
{
    public static Judgement? Excuse(Evidence evidence)
    {
        if (!evidence.Errors.IsExponential)
        {
            return null;
        }

        int degree = evidence.Finest.Point.M;
        string? goOn = Proposal.Sizes(evidence, degree, degree * 3 / 2, degree * 2).Overrides(evidence);
        if (evidence.Errors.FallsSteadily || (goOn is null && evidence.Order > 0))
        {
            return new(
                Verdict.Unknown,
                Cause.RoughData,
                $"The error falls like M^-{Wording.Order(evidence.Order)} and not exponentially, so the solution is not analytic, "
                    + $"and {Wording.NoRemedy} by a higher degree."
            );
        }

        return Rule.Of(evidence.Errors) == Verdict.Below
            ? new(Verdict.Approaching, Advice: $"The error falls, but not yet exponentially; go on to {goOn}.")
            : new(
                Verdict.Diverging,
                Advice: $"The error does not fall with the degree; {(goOn is null ? "" : $"go on to {goOn}, or ")}try differences."
            );
    }
}
