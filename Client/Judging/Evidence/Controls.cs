using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Judging;

/// <summary>
/// Small solves that the client runs while it judges one series, to see whether a suspected cause has its effect.
/// Their estimated time is bounded, so that the same sweep always gets the same verdicts.
/// </summary>
internal sealed class Controls(int seriesInSweep)
{
    private const double SecondsForASeries = 0.5;
    private const double SecondsForASweep = 30;

    // The series of a sweep share controls, and so do the diagnosers of one series.
    private static readonly Memo<string, SolveResult?> Solved = new();

    private readonly HashSet<string> _paidFor = [];
    private double _seconds = Math.Min(SecondsForASeries, SecondsForASweep / seriesInSweep);

    /// <summary>The same solve with nothing kept, on a grid that is no finer than a control needs.</summary>
    public static SolveSpec OnSmallGrid(SolveSpec spec)
    {
        int most = spec switch
        {
            { Problem.Formulas.Polygon: { } polygon } => (int)
                Math.Ceiling(Math.Sqrt(500.0 / polygon.Triangulation.Triangles.Length)),
            { Dimension: 2 } => 16,
            { SpaceFamily.IsSpectral: true } => 32,
            _ => 256,
        };
        return Probes.Plain(spec) with { Intervals = Math.Min(spec.Intervals, most) };
    }

    public bool Affords(SolveSpec spec) => Limits.Fault(spec) is null && SolveCost.Of(spec).Seconds <= _seconds;

    /// <summary>Null if it would take too long, or fails.</summary>
    public SolveResult? Solve(SolveSpec spec)
    {
        if (Limits.Fault(spec) is not null)
        {
            return null;
        }

        var item = WorkItem.Of(spec);
        if (!_paidFor.Contains(item.Id))
        {
            if (item.Seconds > _seconds)
            {
                return null;
            }

            _paidFor.Add(item.Id);
            _seconds -= item.Seconds;
        }

        return Solved.Of(item.Id, () => Run(spec));
    }

    private static SolveResult? Run(SolveSpec spec)
    {
        try
        {
            return Solver.Solve.Run(spec.ToRequest());
        }
        catch (SolveException)
        {
            return null;
        }
    }
}
