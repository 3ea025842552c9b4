using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Diagnosis;

namespace Subdiffusion.Client.Judging;

/// <summary>The steps do not yet resolve the solution's growth or decay, so the order has not set in.</summary>
internal static class LongSteps
{
    // The levels that a graded start, a decay or a pulse must span before the error behaves as predicted.
    private const int Levels = 8;

    // The square of a solution that has grown by e to this power overflows, however short the steps.
    private const double LargestExponent = 350;

    /// <summary>A step longer than the time of growth turns the mode's sign, so no error can be believed.</summary>
    public static Judgement? OutrunByGrowth(Evidence evidence) =>
        evidence.Problem.Equation.Nonlinear is null && evidence.Finest.Outcome.MaxStep > evidence.Problem.GrowthTime
            ? OfGrowth(evidence)
            : null;

    /// <summary>An order that is high only because the coarser solve blew up.</summary>
    public static Judgement? InflatedByGrowth(Evidence evidence) =>
        evidence.Previous.Result.Worst.Max > 0.1 * evidence.Finest.Result.SolutionSize && MissesGrowth(evidence)
            ? OfGrowth(evidence)
            : null;

    /// <summary>For a series that falls short.</summary>
    public static Judgement? Excuse(Evidence evidence)
    {
        if (!evidence.RefinesTime)
        {
            return null;
        }

        return MissesGrowth(evidence)
            ? OfGrowth(evidence)
            : OfPulse(evidence) ?? OfDecay(evidence) ?? OfGradedStart(evidence);
    }

    private static bool MissesGrowth(Evidence evidence) =>
        evidence.RefinesTime && GrowthError(evidence, evidence.Previous) > 0.3;

    private static double GrowthError(Evidence evidence, SolvedPoint sample) =>
        evidence.Problem.GrowthError(sample.Outcome.MaxStep, BestOrder(evidence));

    private static double BestOrder(Evidence evidence) =>
        evidence.Prediction.Scheme.BestOrder(evidence.Prediction.Alpha) ?? 1;

    private static Judgement OfGrowth(Evidence evidence)
    {
        double growthTime = evidence.Problem.GrowthTime;
        double order = BestOrder(evidence);
        double excess = GrowthError(evidence, evidence.Previous) / 0.1;
        double finalTime = evidence.Previous.Point.Spec.FinalTime;

        // With as many steps, the error goes as T^(1 + order).
        string shorter = $"a T of at most {Wording.Number(finalTime / Math.Pow(Math.Max(2, excess), 1 / (1 + order)))}";
        bool overflows = evidence.Problem.Equation.Nonlinear is null && finalTime / growthTime > LargestExponent;
        string? steps = overflows ? null : MoreSteps(evidence, Math.Pow(excess, 1 / order));
        return TooCoarse(
            $"the solution's growth, by a factor e in a time of {Wording.Number(growthTime)}",
            steps is null ? $"take {shorter}" : $"take {steps}, or {shorter}"
        );
    }

    private static Judgement? OfPulse(Evidence evidence)
    {
        double Coarseness(Peak peak) => UnresolvedData.Coarseness(peak, evidence.Previous);
        if (
            evidence.Problem.Peaks.Where(peak => peak.Along.IsTime).MaxBy(Coarseness) is not { } pulse
            || Coarseness(pulse) * Levels < 1
        )
        {
            return null;
        }

        return TooCoarse(
            $"the peak of {pulse.Datum.Name} at {pulse.Along.Describe(pulse.Point.T)}",
            $"take {MoreSteps(evidence, Levels * Coarseness(pulse)) ?? "a shorter T"}"
        );
    }

    private static Judgement? OfGradedStart(Evidence evidence)
    {
        SolveSpec spec = evidence.Previous.Point.Spec;
        if (spec is not { GradedUntil: > 0, Gamma: > 1 } || !evidence.Prediction.IsBorneOut)
        {
            return null;
        }

        double graded = Math.Pow(spec.GradedUntil / evidence.Previous.FirstStep, 1 / spec.Gamma);
        return graded < 4 * Levels && spec.GradedUntil < spec.FinalTime
            ? TooCoarse(
                $"the start, whose graded part has only {Math.Round(graded)} of the {spec.Steps}",
                "take `mesh=graded`, or a larger `T0`"
            )
            : null;
    }

    private static Judgement? OfDecay(Evidence evidence)
    {
        // With z = λτ₁^α, the error of the first step is its limit for z → 0 over (1 + z), or over (1 + z)² if free.
        double decayTime = evidence.Problem.DecayTime;
        double firstStep = evidence.Previous.FirstStep;
        double alpha = evidence.Problem.StartOrder;
        double gamma = evidence.Finest.Point.Gamma;
        double z = Math.Pow(firstStep / decayTime, alpha);
        bool unresolved = z > 0.25 || firstStep * Math.Pow(Levels, gamma) > decayTime;

        // Where the formulas do not vouch for σ, no more is excused than that can take from the order.
        double predicted = evidence.Prediction.Order ?? 0;
        bool explained =
            evidence.Prediction.IsBorneOut || evidence.Order >= predicted - 2 * gamma * alpha * z / (1 + z);
        bool far = z > 1 || evidence.Order < predicted / 2;
        if (!unresolved || !explained || (evidence.Prediction.IsBorneOut && !far))
        {
            return null;
        }

        return TooCoarse(
            $"the solution's decay, which sets in at t = {Wording.Number(decayTime)}",
            DecayMend(evidence, decayTime)
        );
    }

    private static string DecayMend(Evidence evidence, double decayTime)
    {
        SolveSpec spec = evidence.Previous.Point.Spec;
        double longest = decayTime * Math.Pow(0.02, 1 / evidence.Problem.StartOrder);
        double excess = evidence.Previous.FirstStep / longest;
        bool needsEqualSteps = evidence.Prediction.Scheme.RefuseUnequalSteps() is not null;
        if (needsEqualSteps && excess <= 256 && MoreSteps(evidence, excess) is { } more)
        {
            return $"take {more}";
        }

        // Enough to shorten the first step, and to put a good share of the levels before the decay.
        double steps = Math.Max(spec.Steps, 4 * Levels);
        double[] gradings =
        [
            Math.Log(spec.FinalTime / longest, steps),
            Math.Log(spec.FinalTime / decayTime, steps / Levels),
            1.25 * evidence.Finest.Point.Gamma,
        ];
        string?[] overrides =
        [
            Wording.Set("gamma", Wording.RoundedUp(gradings.Max())),
            needsEqualSteps ? "`scheme=l1`" : null,
            spec.Map is null && spec.GradedUntil == 0 ? null : "`mesh=graded`",
            steps > spec.Steps ? MoreSteps(evidence, 2 * steps / spec.Steps) : null,
        ];
        return $"grade the mesh more, with {string.Join(" and ", overrides.OfType<string>())}";
    }

    /// <summary>The override that gives the last pair of points at least so many times the steps.</summary>
    private static string? MoreSteps(Evidence evidence, double factor)
    {
        double doublings = Math.Max(1, Math.Ceiling(Math.Log2(factor)));
        if (!evidence.RefinesTime)
        {
            double steps = evidence.Finest.Point.N * Math.Pow(2, doublings);
            return steps <= Limits.MaxSteps ? Wording.Set("N", steps) : null;
        }

        return Wording.Doublings(
            evidence.Axis,
            evidence.Previous.Size * Math.Pow(2, doublings - 1),
            Limits.MaxIntervals
        );
    }

    private static Judgement TooCoarse(string missed, string mend) =>
        new(Verdict.TooCoarse, Cause.LongSteps, $"The steps are too long for {missed}; {mend}.");
}
