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
        Peak? worst = evidence.Problem.Peaks.Where(peak => !IsTransient(peak)).MaxBy(peak => Coarseness(peak, finest));
        if (worst is null || Coarseness(worst, finest) <= 1)
        {
            return null;
        }

        string advice =
            $"{worst.Datum.Name.Capitalized()} has a peak or a wave {Wording.Number(worst.Width)} wide at "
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

    private static string Mend(Peak peak, Evidence evidence)
    {
        SolveSpec spec = evidence.Spec;
        bool inTime = peak.Along.IsTime;
        string axis = inTime ? "N" : "M";
        bool refined = axis == evidence.Axis;
        int size = inTime ? spec.Steps : spec.Intervals;
        double needed = Math.Ceiling(Wording.RoundedUp(Gaps * Coarseness(peak, evidence.Finest) * size));
        int largest = (int)Math.Min(int.MaxValue, refined ? 4 * needed : needed);
        if (Limits.Fault(inTime ? spec with { Steps = largest } : spec with { Intervals = largest }) is not null)
        {
            return $"no {axis} within the limits resolves it, so widen it or shorten {(inTime ? "T" : "the domain")}";
        }

        return $"resolve it with {Wording.Set(axis, refined ? [needed, 2 * needed, 4 * needed] : [needed])}";
    }
}
