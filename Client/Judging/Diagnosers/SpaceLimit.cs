using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Client.Judging;

/// <summary>A series along N is held up by its spatial error.</summary>
internal static class SpaceLimit
{
    /// <summary>The share of the solution past which a table that cannot show its spatial error tells it.</summary>
    private const double Large = 0.01;

    public static Judgement Of(Evidence evidence) =>
        new(
            Verdict.SpaceLimited,
            Cause.Space,
            $"{Size(evidence)} spoils the finest orders; {Mend(evidence, AdvisedM(evidence))}."
        );

    /// <summary>For a series with another verdict: marked rows, or a large error that its table leaves out.</summary>
    public static string? Note(Judgement judgement, Evidence evidence)
    {
        if (judgement.Cause == Cause.Space || evidence is not { RefinesSpace: false, Cross: { } cross })
        {
            return null;
        }

        if (evidence.Samples.Any(sample => sample.IsCrossLimited))
        {
            return $"{Size(evidence)} spoils the marked rows; {Mend(evidence, AdvisedM(evidence))}.";
        }

        double share = cross.OfSolution * cross.At(evidence.Finest.Point.M) / cross.Error;
        if (evidence.Finest.Point.MeasuresOtherAxis(alongSpace: false) || !(share > Large))
        {
            return null;
        }

        return $"{Size(evidence)} is not small beside the solution, but cancels in this table; "
            + $"{Mend(evidence, Intervals(evidence, reduction: 5 * share / Large))}.";
    }

    /// <summary>An M that leaves a fifth of what would mark the finest row; null past the limits.</summary>
    public static int? AdvisedM(Evidence evidence) => Intervals(evidence, CrossError.Excess(evidence));

    private static string Size(Evidence evidence)
    {
        double scale = evidence.Measure.Scale(evidence.Finest.Result, evidence.Measure.Norm);
        return $"The spatial error, about {Wording.Number(evidence.Cross!.At(evidence.Finest.Point.M) / scale)},";
    }

    private static string Mend(Evidence evidence, int? intervals)
    {
        if (evidence.Spec is { Reference: ErrorReference.Fine, FineSteps: 0 })
        {
            return "the fine solve has the same steps, so give `reference` an N instead of an M";
        }

        Irregularity? rough = Interface(evidence);
        string cause = rough is null ? "" : $"{rough.Description}, between two nodes, so ";
        bool spectral = evidence.Spec.SpaceFamily.IsSpectral;
        string smaller =
            !spectral && rough?.NodePeriod() is { } period && 10 * period < intervals
                ? $", though a far smaller multiple of {period} may do"
                : "";

        // Spectral nodes converge no faster across a jump.
        Proposal otherSpace = spectral
            ? new()
            {
                Space = SpaceMethod.Differences,
                Intervals = [SpaceList.Of(SpaceMethod.Differences).DefaultSize(evidence.Spec.Dimension)],
            }
            : new()
            {
                Space = SpaceMethod.Spectral,
                Intervals = [SpaceList.Of(SpaceMethod.Spectral).DefaultSize(evidence.Spec.Dimension)],
            };
        string otherwise =
            (rough is null || spectral) && otherSpace.Overrides(evidence) is { } other
                ? $"take {other}, or a smaller N"
                : $"{Wording.NoRemedy} unless you {(rough is null ? "take a smaller N" : "smooth the jump")}";
        return intervals is { } m && new Proposal { Intervals = [m] }.Overrides(evidence) is { } finer
            ? $"{cause}take {finer}{smaller}"
            : $"{cause}no M within the limits would do: {otherwise}";
    }

    private static Irregularity? Interface(Evidence evidence) =>
        evidence.Breaks.FirstOrDefault(rough =>
            !rough.Along.IsTime && rough.Break.IsJump && !rough.IsOnNode(evidence.Finest.Point.M)
        );

    /// <summary>The M that divides the spatial error by a factor.</summary>
    public static int? Intervals(Evidence evidence, double reduction)
    {
        SolveSpec spec = evidence.Spec;
        CrossError cross = evidence.Cross!;

        // With its jumps on nodes, a grid has its own order again.
        int? period = !spec.SpaceFamily.IsSpectral ? Interface(evidence)?.NodePeriod() : null;
        double growth = Math.Pow(reduction, 1 / (period is null ? cross.Order : evidence.Prediction.InSpace));
        if (double.IsInfinity(cross.Order))
        {
            // Each degree gains the same number of digits.
            growth = Math.Max(1.25, 1 + Math.Log(reduction) / Math.Max(2, -Math.Log(cross.OfSolution)));
        }
        else if (spec.Intervals < 50)
        {
            growth = Math.Max(growth, 4); // So coarse a grid may not yet be of its order.
        }

        int multiple = period ?? 1;
        double needed = multiple * Math.Ceiling(Wording.RoundedUp(growth * spec.Intervals) / multiple);
        if (period is not null && (spec.Dimension == 2 || !IsAllowed(needed)))
        {
            // Nearly all of such an error is the misplaced jump, and a margin for the rest would cost too much.
            needed = multiple * Math.Ceiling(2.0 * spec.Intervals / multiple);
        }

        return IsAllowed(needed) ? (int)needed : null;

        bool IsAllowed(double m) => new Proposal { Intervals = [m] }.Applied(evidence, spec) is not null;
    }
}
