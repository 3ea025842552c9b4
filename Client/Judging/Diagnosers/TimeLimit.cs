using Subdiffusion.Grains.Work;

namespace Subdiffusion.Client.Judging;

/// <summary>A series along M is held up by its error in time.</summary>
internal static class TimeLimit
{
    public static Judgement Of(Evidence evidence)
    {
        SolvedPoint finest = evidence.Finest;
        CrossError cross = evidence.Cross!;
        double error = cross.At(finest.Point.N) / evidence.Measure.Scale(finest.Result, evidence.Measure.Norm);
        string found = $"The error in time, about {Wording.Number(error)}, spoils the finest orders";
        return new(Verdict.TimeLimited, Cause.Time, $"{found}; {Mend(evidence, cross)}.");
    }

    private static string Mend(Evidence evidence, CrossError cross)
    {
        SolveSpec spec = evidence.Spec;
        double needed = Math.Ceiling(
            Wording.RoundedUp(spec.Steps * Math.Pow(CrossError.Excess(evidence), 1 / cross.Order))
        );

        // No N keeps up with an error that falls exponentially.
        bool reachable = !evidence.Errors.IsExponential && needed <= Limits.MaxSteps / 10;
        if (reachable && new Proposal { Steps = [needed] }.Overrides(evidence) is { } more)
        {
            return $"take {more}";
        }

        double[] clean =
        [
            .. evidence.Samples.TakeWhile(sample => !sample.IsCrossLimited).Select(sample => sample.Size),
        ];
        string keep =
            clean.Length >= 3 && Proposal.Sizes(evidence, clean).Overrides(evidence) is { } fewer
                ? $"keep to {fewer}, or "
                : "";
        return $"{keep}take `reference=two-mesh`, in which it cancels";
    }
}
