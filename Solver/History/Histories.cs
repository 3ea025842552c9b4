using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.History;

internal static class Histories
{
    /// <summary>The history of vectors of <paramref name="width"/> values, a multiple of <see cref="Pack.Count"/>.</summary>
    public static IHistory Create(TimeDerivative derivative, HistoryMethod method, int width, Workspace workspace) =>
        method == HistoryMethod.Direct
            ? new DirectHistory(derivative.Kernel, width, workspace)
            : new FastHistory(derivative.Kernel, width, workspace);
}
