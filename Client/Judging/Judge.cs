using Subdiffusion.Solver.Problems;
using static Subdiffusion.Client.Judging.Verdict;

namespace Subdiffusion.Client.Judging;

/// <summary>Takes the rule's verdict on a series to the diagnosers. The first that finds something has the last word.</summary>
internal static class Judge
{
    private static readonly string[] Short = [Below, Diverging];

    // The first two need no order, and the others at least two points.
    private static readonly Diagnoser[] Diagnosers =
    [
        new(InconsistentData.Find),
        new(UnresolvedData.Find),
        new(Unexplained.TooFewPoints),
        new(OverstatedSigma.Find),
        new(ShortBeforeLimit),
        new(Growth.Outruns) { Understands = IsParabolic },
        new(RoundingLimit.Of, RoundingLimited),
        new(RoughData.Withhold) { Understands = IsParabolic },
        new(SpaceLimit.Of, SpaceLimited),
        new(TimeLimit.Of, TimeLimited),
        new(Growth.Inflates, Above, Unknown) { Understands = IsParabolic },
        new(UsersMethod.Find, [.. Short, Approaching]),
        new(RoughData.Excuse, Short) { Understands = IsParabolic },
        new(Growth.Excuse, Short) { Understands = IsParabolic },
        new(LongSteps.Excuse, Short) { Understands = IsParabolic },
        new(ThinLayers.Excuse, Short) { Understands = IsParabolic },
        new(ExponentialConvergence.Excuse, Short),
        new(Settling.Late, [.. Short, Unknown]),
        new(UsersMethod.AsLate, Short),
        new(Settling.Approaching, Approaching),
        new(Unexplained.NoPrediction, Unknown),
        new(Unexplained.Shortfall, Short),
    ];

    /// <summary>For a series of which no point was solved.</summary>
    public static Judgement Unsolved { get; } =
        new(Unknown, Advice: "No point has an error; each one's message says why.");

    public static Judgement Of(Evidence evidence)
    {
        Judgement judgement = Diagnose(evidence);
        return judgement.Cause is Cause.InconsistentData or Cause.UnresolvedData
            ? judgement
            : RoughData
                .Explain(Corner.Explain(judgement, evidence), evidence)
                .Noting(judgement.Cause == Cause.OverstatedSigma ? null : OverstatedSigma.Note(evidence))
                .Noting(UsersMethod.Untested(evidence))
                .Noting(SpaceLimit.Note(judgement, evidence));
    }

    private static Judgement Diagnose(Evidence evidence)
    {
        string verdict = Rule.Of(evidence.Errors);
        IEnumerable<Judgement?> findings =
            from diagnoser in Diagnosers
            where
                (diagnoser.After is [] || diagnoser.After.Contains(verdict))
                && diagnoser.Understands(evidence.Problem.Equation)
            select diagnoser.Find(evidence);
        return findings.FirstOrDefault(found => found is not null) ?? new(verdict);
    }

    private static bool IsParabolic(Equation equation) => !equation.IsWave;

    /// <summary>A limit at the fine end does not excuse what three or more clean points show before it.</summary>
    private static Judgement? ShortBeforeLimit(Evidence evidence)
    {
        SolvedPoint[] clean = [.. evidence.Samples.TakeWhile(IsClean)];
        Judgement? early =
            clean.Length < 3 || IsClean(evidence.Finest) ? null : Diagnose(evidence with { Samples = clean });
        return early?.Verdict is Below or Diverging ? early : null;

        bool IsClean(Sample sample) => !(sample.IsRounding && evidence.Errors.EndsInRounding) && !sample.IsCrossLimited;
    }

    /// <param name="Find">A cause and its advice, or null.</param>
    /// <param name="After">The rule's verdicts that it may explain or overturn; all, if there are none.</param>
    private sealed record Diagnoser(Func<Evidence, Judgement?> Find, params string[] After)
    {
        /// <summary>It is silent on every other equation.</summary>
        public Func<Equation, bool> Understands { get; init; } = _ => true;
    }
}
