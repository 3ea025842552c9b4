namespace Subdiffusion.Client.Judging;

/// <summary>A spectral series along M whose error does not yet fall like e^−cM.</summary>
internal static class ExponentialConvergence
{
    public static Judgement? Excuse(Evidence evidence)
    {
        if (!evidence.Errors.IsExponential)
        {
            return null;
        }

        int degree = evidence.Finest.Point.M;
        string goOn = $"go on to {Wording.Set("M", degree, degree * 3 / 2, degree * 2)}";
        return Rule.Of(evidence.Errors) == Verdict.Below
            ? new(Verdict.Approaching, Advice: $"The error falls, but not yet exponentially; {goOn}.")
            : new(
                Verdict.Diverging,
                Advice: $"The error does not fall with the degree; {goOn}, or take `space=differences`."
            );
    }
}
