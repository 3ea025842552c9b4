using Subdiffusion.Client.Expansion;
using Subdiffusion.Grains.Solving;

namespace Subdiffusion.Client.Running;

/// <summary>
/// Uses the core that is idle while the embedded silo starts. One short solve of each kind, thrown away, compiles the
/// kernels and builds the shared basis, for which the first real solves would otherwise all wait.
/// </summary>
internal static class WarmUp
{
    private const double LongestSeconds = 0.05;
    private const int MostPointsLookedAt = 2000;

    public static void Run(SweepPlan plan, Task until, CancellationToken cancellation)
    {
        IEnumerable<Point> kinds = plan
            .Points.Take(MostPointsLookedAt)
            .Where(point => point.Spec.Program is null && point.Item.Seconds < LongestSeconds)
            .DistinctBy(point => (point.Spec.Problem, point.Spec.Scheme, point.Spec.Space, point.M));
        foreach (Point point in kinds.TakeWhile(_ => !until.IsCompleted))
        {
            SolveRunner.Solve(point.Spec, silo: "", cancellation);
        }
    }
}
