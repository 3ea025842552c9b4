namespace Subdiffusion.Client.Judging;

/// <summary>The rule of docs/verdicts.md: the first finding that applies gives the verdict.</summary>
internal static class Judge
{
    public static Judgement Of(Evidence evidence)
    {
        if ((InconsistentData.Find(evidence) ?? UnresolvedData.Find(evidence)) is { } untrusted)
        {
            return untrusted;
        }

        Judgement judgement = TooFewPoints(evidence) ?? OverstatedSigma.Find(evidence) ?? OfErrors(evidence);
        return RoughData
            .Explain(judgement, evidence)
            .Noting(judgement.Cause == Cause.OverstatedSigma ? null : OverstatedSigma.Note(evidence))
            .Noting(SpaceLimit.Note(judgement, evidence));
    }

    /// <summary>For a series of which no point was solved.</summary>
    public static Judgement Unsolved { get; } =
        new(Verdict.Unknown, Advice: "No point was solved; each one's message says why.");

    private static Judgement? TooFewPoints(Evidence evidence) =>
        evidence.Samples.Length < 2
            ? new(Verdict.Unknown, Advice: $"An order needs two solved points; give {evidence.Axis} a list of values.")
            : null;

    private static Judgement OfErrors(Evidence evidence) =>
        ShortBeforeLimit(evidence)
        ?? LongSteps.OutrunByGrowth(evidence)
        ?? RoundingLimit.Find(evidence)
        ?? RoughData.Withhold(evidence)
        ?? (IsHeldUp(evidence) ? AtCrossLimit(evidence) : OfOrders(evidence));

    // Along M, a part in time that leaves the order sharp holds nothing up. Along N, the rows are marked for theirs.
    private static bool IsHeldUp(Evidence evidence) =>
        evidence.Finest.IsCrossLimited
        && !(
            evidence is { Series.RefinesSpace: true, Finest.CrossShare: < 0.5 }
            && OfOrders(evidence).Verdict == Verdict.Sharp
        );

    /// <summary>A limit at the fine end does not excuse what three or more clean points show before it.</summary>
    private static Judgement? ShortBeforeLimit(Evidence evidence)
    {
        Sample[] clean = [.. evidence.Samples.TakeWhile(IsClean)];
        if (clean.Length < 3 || IsClean(evidence.Finest))
        {
            return null;
        }

        Judgement early = OfErrors(evidence with { Samples = clean });
        return Verdict.FailsCheck(early.Verdict) ? early : null;

        static bool IsClean(Sample sample) => !sample.IsRounding && !sample.IsCrossLimited;
    }

    private static Judgement AtCrossLimit(Evidence evidence) =>
        evidence.Series.RefinesSpace ? TimeLimit.Of(evidence) : SpaceLimit.Of(evidence);

    private static Judgement OfOrders(Evidence evidence)
    {
        if (ExponentialConvergence.Applies(evidence))
        {
            return ExponentialConvergence.Of(evidence);
        }

        double order = evidence.Order;
        double? predicted = evidence.Prediction.Order;
        if (Math.Abs(order - predicted ?? 1) <= Prediction.Sharpness && order >= 0)
        {
            return new(Verdict.Sharp);
        }

        if (order >= (predicted ?? 0))
        {
            return LongSteps.InflatedByGrowth(evidence)
                ?? (predicted is null ? NoPrediction(evidence) : new(Verdict.Above));
        }

        return Settling.Near(evidence)
            ?? (CrossErrorExplains(evidence) ? AtCrossLimit(evidence) : null)
            ?? RoughData.Excuse(evidence)
            ?? LongSteps.Excuse(evidence)
            ?? ThinLayers.Excuse(evidence)
            ?? Settling.Late(evidence)
            ?? Shortfall(evidence);
    }

    // Even a share under a tenth takes up to 0.15 off the order of a doubling.
    private static bool CrossErrorExplains(Evidence evidence)
    {
        double ratio = (double)evidence.Finest.Size / evidence.Previous.Size;
        double loss = -Math.Log(1 - evidence.Finest.CrossShare) / Math.Log(ratio);
        return loss > 0 && evidence.Order + loss >= evidence.Prediction.Order - Prediction.Sharpness;
    }

    private static Judgement NoPrediction(Evidence evidence)
    {
        string advice = evidence switch
        {
            { Finest.Point.Sigma: null, Prediction.ShownSigma: > 0 and var shown } =>
                $"No order is predicted without σ; the formulas suggest {Wording.Set("sigma", shown)}.",
            { Finest.Point.Sigma: null } =>
                "No order is predicted without `sigma`, the power of t with which the solution starts; declare it.",
            { Finest.Point.IsPredictable: false } =>
                "No order is predicted on a mapped mesh without the `gamma` that the map corresponds to; declare it.",
            _ => $"No order is known for {evidence.Prediction.Scheme.Caption} in this study; "
                + "compare the observed order with your own analysis.",
        };
        return new(Verdict.Unknown, Advice: advice);
    }

    private static Judgement Shortfall(Evidence evidence)
    {
        string found = evidence.Order < 0 ? "The error grows" : "The order falls short";
        string suspect = evidence switch
        {
            { RefinesTime: true, Prediction.IsBorneOut: false } =>
                "the solution may be rougher at t = 0 than σ says, so lower `sigma` or raise `gamma`",
            { RefinesTime: true, Finest.Point.Spec.Map: not null } =>
                "check that the map starts like s^γ and has no sudden change of step",
            _ => $"see where the error arises with `keep: errors`, and go on to a larger {evidence.Axis}",
        };
        return new(
            evidence.Order < 0 ? Verdict.Diverging : Verdict.Below,
            Advice: $"{found}, and the formulas show no cause; {suspect}."
        );
    }
}
