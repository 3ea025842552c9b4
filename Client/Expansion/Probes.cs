using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Expansion;

/// <summary>Plans the extra solves that estimate the error along the axis that a series does not refine.</summary>
internal static class Probes
{
    /// <summary>Gives each series its probes, and adds those that are not yet among the plan's work.</summary>
    public static void AddTo(SweepPlan plan)
    {
        HashSet<string> planned = [.. plan.Work.Select(item => item.Id)];
        foreach (Series series in plan.Series.Where(one => one is { RefinesSpace: false, Rows.Count: > 1 }))
        {
            series.SpatialProbe = Spatial(plan.Points[series.Rows[0]]);
            if (series.SpatialProbe is { Item: var item } && planned.Add(item.Id))
            {
                plan.Work.Add(item);
            }
        }
    }

    private static (WorkItem Item, int Intervals)? Spatial(Point coarsest)
    {
        SolveSpec spec = coarsest.Item.ReadSpec() with
        {
            Intervals = Math.Max(2, coarsest.M / 2),
            Reference = ErrorReference.FinerInSpace,
            Diagnostics = false,
            DiagnosticSigma = null,
            KeepErrors = false,
            KeepSolution = false,
        };
        return Limits.Fault(spec) is null ? (WorkItem.Of(spec, isPoint: false), spec.Intervals) : null;
    }
}
