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

    /// <summary>The most vectors that a history holds, on a mesh with no step under <paramref name="firstStep"/>.</summary>
    /// <remarks><paramref name="orders"/> has null for an order that varies in t.</remarks>
    public static int Vectors(
        Scheme scheme,
        IReadOnlyList<double?> orders,
        HistoryMethod method,
        int steps,
        double firstStep,
        double finalTime
    ) =>
        method == HistoryMethod.Direct
            ? steps
            : FastHistory.Block
                + (scheme == Scheme.L1 ? 10 : 26)
                + ExponentialSum.Count(orders.Max(order => order ?? 1), firstStep / 2, finalTime);
}
