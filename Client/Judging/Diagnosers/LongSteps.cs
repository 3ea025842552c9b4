using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Client.Judging;

/// <summary>The steps do not yet resolve a pulse, the solution's decay or its graded start, so the order has not set in.</summary>
internal static class LongSteps
{
    // The levels that a graded start, a decay or a pulse must span before the error behaves as predicted.
    private const int Levels = 8;

    /// <summary>For a series that falls short.</summary>
    public static Judgement? Excuse(Evidence evidence) =>
        evidence.RefinesTime ? OfPulse(evidence) ?? OfDecay(evidence) ?? OfGradedStart(evidence) : null;

    private static Judgement? OfPulse(Evidence evidence)
    {
        double Coarseness(Peak peak) => UnresolvedData.Coarseness(peak, evidence.Previous);
        if (
            evidence.Peaks.Where(peak => peak.Along.IsTime).MaxBy(Coarseness) is not { } pulse
            || Coarseness(pulse) * Levels < 1
        )
        {
            return null;
        }

        return TooCoarse(
            $"the peak of {pulse.Subject} at {pulse.Along.Describe(pulse.Point.T)}",
            $"take {MoreSteps(evidence, Levels * Coarseness(pulse))?.Overrides(evidence) ?? "a shorter T"}"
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
        double z = evidence.Problem.Equation.Rate(decayTime, 0) / evidence.Problem.Equation.Rate(firstStep, 0);
        bool unresolved = z > 0.25 || firstStep * Math.Pow(Levels, gamma) > decayTime;

        // Where the formulas do not vouch for σ, no more is excused than that can take from the order.
        double predicted = evidence.Prediction.Order ?? 0;
        bool explained =
            evidence.Prediction.IsBorneOut || evidence.Order >= predicted - 2 * gamma * alpha * z / (1 + z);
        bool far = z > 1 || evidence.Order < predicted / 2;

        // That loss shrinks with z, so an order that stands still has another cause.
        double drift = (predicted - evidence.Order) * (1 - Math.Pow(2, -gamma * alpha)) / (1 + z);
        bool moves =
            evidence.Samples is not [.., var first, var second, _]
            || Math.Abs(evidence.Order - evidence.Errors.OrderBetween(first, second)) > drift / 4;
        if (!unresolved || !explained || !(moves || z > 10) || (evidence.Prediction.IsBorneOut && !far))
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
        if (needsEqualSteps && excess <= 256 && MoreSteps(evidence, excess)?.Overrides(evidence) is { } more)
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
        Proposal graded = ((steps > spec.Steps ? MoreSteps(evidence, 2 * steps / spec.Steps) : null) ?? new()) with
        {
            Gamma = Wording.RoundedUp(gradings.Max()),
            Scheme = needsEqualSteps ? Scheme.L1 : null,
            Mesh = MeshKind.Graded,
        };
        return graded.Overrides(evidence) is { } overrides
            ? $"grade the mesh more, with {overrides}"
            : $"{Wording.NoRemedy} within the limits, so take a shorter T";
    }

    /// <summary>Gives the last pair of points at least so many times the steps; null for a factor without bound.</summary>
    public static Proposal? MoreSteps(Evidence evidence, double factor)
    {
        double doublings = Math.Max(1, Math.Ceiling(Math.Log2(factor)));
        if (!double.IsFinite(doublings))
        {
            return null;
        }

        return evidence.RefinesTime
            ? Proposal.Doublings(evidence, evidence.Previous.Size * Math.Pow(2, doublings - 1))
            : new() { Steps = [evidence.Finest.Point.N * Math.Pow(2, doublings)] };
    }

    public static Judgement TooCoarse(string missed, string mend) =>
        new(Verdict.TooCoarse, Cause.LongSteps, $"The steps are too long for {missed}; {mend}.");
}
