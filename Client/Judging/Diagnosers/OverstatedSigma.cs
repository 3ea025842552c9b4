namespace Subdiffusion.Client.Judging;

/// <summary>The formulas show a solution that is rougher at t = 0 than the declared σ says.</summary>
internal static class OverstatedSigma
{
    /// <summary>A prediction that cannot be met fails, even while a smoother part of the error hides that.</summary>
    public static Judgement? Find(Evidence evidence)
    {
        Prediction prediction = evidence.Prediction;
        if (
            !prediction.IsOverstated
            || prediction.IsClaimed
            || !evidence.RefinesTime
            || prediction.Order is not { } predicted
        )
        {
            return null;
        }

        double reachable = prediction.OrderAt(prediction.ShownSigma) ?? 0;
        if (predicted - reachable <= Rule.Sharpness)
        {
            return null;
        }

        string verdict = evidence.Order switch
        {
            < 0 => Verdict.Diverging,
            var order when order >= predicted - Rule.Sharpness => Verdict.Untrusted,
            _ => Verdict.Below,
        };
        string limit = reachable > 0 ? $", so the order tends to {Wording.Order(reachable)}" : "";
        return new(verdict, Cause.OverstatedSigma, Advice(evidence, limit));
    }

    /// <summary>For a series whose prediction is not harmed by it.</summary>
    public static string? Note(Evidence evidence) =>
        evidence is { RefinesTime: true, Prediction.IsOverstated: true, Finest.Point.Sigma: not null }
            ? Advice(evidence, "")
            : null;

    private static string Advice(Evidence evidence, string consequence)
    {
        double shown = evidence.Prediction.ShownSigma!.Value;
        string subject = evidence.Problem.Equation.Exact is null ? "By its data, the solution" : "The exact solution";
        string found =
            $"{subject} starts like t^{Wording.Number(shown)}, which is rougher than the declared "
            + $"σ = {Wording.Number(evidence.Finest.Point.Sigma ?? shown)}{consequence}";
        if (shown <= 0)
        {
            return $"{found}; it is unbounded at t = 0, so weaken the singularity.";
        }

        return evidence.Spec.Values?.ContainsKey("sigma") == true
            ? $"{found}; write the formulas so that `sigma` is their least power of t."
            : $"{found}; declare {Wording.Set("sigma", shown)}, and grade the mesh for that.";
    }
}
