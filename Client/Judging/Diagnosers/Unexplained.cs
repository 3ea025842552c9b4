namespace Subdiffusion.Client.Judging;

/// <summary>What is left to say where no cause was found.</summary>
internal static class Unexplained
{
    public static Judgement? TooFewPoints(Evidence evidence) =>
        evidence.Samples.Length < 2
            ? new(Verdict.Unknown, Advice: $"An order needs two solved points; give {evidence.Axis} a list of values.")
            : null;

    public static Judgement NoPrediction(Evidence evidence)
    {
        string advice = evidence switch
        {
            { Prediction.Order: not null } =>
                $"The order is a little short, and two points show no trend; give {evidence.Axis} a third value.",
            { IsUsers: true }
                when evidence.Prediction.Scheme.BestOrder(evidence.Prediction.Alpha) is null
                    || evidence.Finest.Point.Problem is null =>
                "No order is expected of this method; give it an `order`.",

            { Finest.Point.Sigma: null, Prediction.ShownSigma: > 0 and var shown } =>
                $"No order is predicted without σ; the formulas suggest {Wording.Set("sigma", shown)}{(shown < Prediction.Ample ? "" : ", or more")}.",
            { Finest.Point.Sigma: null } =>
                "No order is predicted without `sigma`, the power of t with which the solution starts; declare it.",
            { Finest.Point.IsPredictable: false } =>
                "No order is predicted on a mapped mesh without the `gamma` that the map corresponds to; declare it.",
            _ => $"No order is known for {evidence.Prediction.Scheme.Caption} in this study; "
                + "compare the observed order with your own analysis.",
        };
        return new(Verdict.Unknown, Advice: advice);
    }

    public static Judgement Shortfall(Evidence evidence)
    {
        string found = evidence.Order < 0 ? "The error grows" : "The order falls short";
        string suspect = evidence switch
        {
            { RefinesTime: true, Prediction.IsBorneOut: false } =>
                "the solution may be rougher at t = 0 than σ says, so lower `sigma` or raise `gamma`",
            { RefinesTime: true, Spec.Map: not null } =>
                "check that the map starts like s^γ and has no sudden change of step",
            _ => $"see where the error arises with `keep: errors`, and go on to a larger {evidence.Axis}",
        };
        return new(
            evidence.Order < 0 ? Verdict.Diverging : Verdict.Below,
            Advice: $"{found}, and the formulas show no cause; {suspect}."
        );
    }
}
