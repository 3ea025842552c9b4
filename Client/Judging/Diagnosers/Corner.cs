namespace Subdiffusion.Client.Judging;

/// <summary>A re-entrant corner holds elements under their order.</summary>
internal static class Corner
{
    public static Judgement Explain(Judgement judgement, Evidence evidence)
    {
        double usual = evidence.Spec.SpaceFamily.Order(evidence.Measure.Norm);
        if (
            !evidence.RefinesSpace
            || judgement.Withholds
            || evidence.Prediction.InSpace >= usual
            || evidence.Problem.ReentrantCorner is not { } corner
        )
        {
            return judgement;
        }

        string note =
            $"The solution is singular at the re-entrant corner {corner.Place}, of {Wording.Number(double.RadiansToDegrees(corner.Angle))}°, "
            + $"so the order along M falls from {Wording.Order(usual)} toward {Wording.Order(evidence.Prediction.InSpace)}; "
            + $"{Wording.NoRemedy} by M, but triangles that shrink toward the corner put it off.";
        return judgement.Noting(note) with { Cause = judgement.Cause ?? Cause.Corner };
    }
}
