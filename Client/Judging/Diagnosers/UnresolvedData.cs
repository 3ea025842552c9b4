using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Judging;

/// <summary>A peak of the data is narrower than the gap between its nodes, so another problem is solved.</summary>
internal static class UnresolvedData
{
    /// <summary>The gaps to a peak's width that advice asks for. Two give a Gaussian's integral to 1e-6.</summary>
    private const double Gaps = 4;

    public static Judgement? Find(Evidence evidence)
    {
        SolvedPoint finest = evidence.Finest;
        Peak? worst = evidence
            .Peaks.Where(peak => !IsTransient(peak) && Coarseness(peak, finest) > 1)
            .OrderByDescending(peak => Coarseness(peak, finest))
            .DistinctBy(peak => peak.Datum)
            .FirstOrDefault(peak => IsFelt(peak, evidence));
        if (worst is null)
        {
            return null;
        }

        string advice =
            $"{worst.Subject.Capitalized()} has a peak or a wave {Wording.Number(worst.Width)} wide at "
            + $"{worst.Along.Describe(worst.Point[worst.Along])}, which falls between the "
            + $"{(worst.Along.IsTime ? "time levels" : "nodes")}; {Mend(worst, evidence)}.";
        return new(Verdict.Untrusted, Cause.UnresolvedData, advice);
    }

    /// <summary>The gap between the nodes or levels at a peak, in widths of the peak.</summary>
    public static double Coarseness(Peak peak, SolvedPoint sample) =>
        (peak.Along.IsTime ? Step(peak, sample) : Spacing(peak, sample.Point.Spec)) / peak.Width;

    /// <summary>Whether it is a rise and fall straight from t = 0, which a graded mesh is made to follow.</summary>
    private static bool IsTransient(Peak peak) => peak.Along.IsTime && peak.Point.T < peak.Width;

    private static double Spacing(Peak peak, SolveSpec spec) =>
        spec.SpaceFamily.Spacing(peak.Along, peak.Point[peak.Along], spec.Intervals);

    private static double Step(Peak peak, SolvedPoint sample)
    {
        if (sample.Outcome.MaxStep < peak.Width / 100)
        {
            return sample.Outcome.MaxStep; // That is short enough, and a long mesh need not be built.
        }

        TimeMesh mesh = sample.Point.Spec.ToRequest().Mesh;
        return mesh.Step(Enumerable.Range(1, mesh.Steps).FirstOrDefault(k => mesh[k] >= peak.Point.T, mesh.Steps));
    }

    /// <summary>
    /// Whether the solution feels a peak of the source or of a coefficient: a grid that resolves it then moves the solution
    /// far more than one doubling does. Where no control can tell, it is taken to.
    /// </summary>
    private static bool IsFelt(Peak peak, Evidence evidence)
    {
        if (peak.Along.IsTime || Effect.IsSolution(evidence.Problem.Equation, peak.Datum.Name))
        {
            return true;
        }

        SolveSpec spec = Probes.Plain(evidence.Spec) with
        {
            Steps = Math.Min(evidence.Spec.Steps, 4),
            Reference = ErrorReference.Fine,
            Program = null,
        };
        double resolving = Math.Ceiling(Gaps * Coarseness(peak, evidence.Finest));

        // Every finer grid sees more of a layer at a side, so there one that does not resolve it will do.
        bool atSide = peak.Point[peak.Along] == peak.Along.From || peak.Point[peak.Along] == peak.Along.To;
        return Gap(atSide ? Math.Min(resolving, spec.Dimension == 1 ? 64 : 4) : resolving) is not { } resolved
            || !(resolved <= 4 * Gap(2));

        double? Gap(double factor) =>
            evidence
                .Controls.Solve(spec with { FineIntervals = (int)Math.Min(int.MaxValue, factor * spec.Intervals) })
                ?.Worst.Max;
    }

    private static string Mend(Peak peak, Evidence evidence)
    {
        bool inTime = peak.Along.IsTime;
        int size = inTime ? evidence.Spec.Steps : evidence.Spec.Intervals;
        double needed = Math.Ceiling(Wording.RoundedUp(Gaps * Coarseness(peak, evidence.Finest) * size));
        double[] sizes = inTime != evidence.Series.RefinesSpace ? [needed, 2 * needed, 4 * needed] : [needed];
        Proposal finer = inTime ? new() { Steps = sizes } : new() { Intervals = sizes };
        return finer.Overrides(evidence) is { } overrides
            ? $"resolve it with {overrides}"
            : $"{Wording.NoRemedy} by any {(inTime ? "N" : "M")} within the limits, so widen it or shorten {(inTime ? "T" : "the domain")}";
    }
}
