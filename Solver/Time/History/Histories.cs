using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Time;

internal static class Histories
{
    /// <summary>
    /// The history of vectors of <paramref name="width"/> values, a multiple of <see cref="Pack.Count"/>.
    /// </summary>
    public static IHistory Create(TimeDerivative derivative, HistoryMethod method, int width, Workspace workspace) =>
        method == HistoryMethod.Direct || !derivative.Kernel.HasModes
            ? new DirectHistory(derivative.Kernel, width, workspace)
            : new FastHistory(derivative.Kernel, width, workspace);

    /// <summary>The most vectors that a history holds, if no step is under a seventh of the first.</summary>
    /// <remarks><paramref name="orders"/> has null for an order that varies in t.</remarks>
    public static int Vectors(
        TimeScheme scheme,
        IReadOnlyList<double?> orders,
        HistoryMethod method,
        int steps,
        double firstStep,
        double finalTime
    )
    {
        if (method == HistoryMethod.Direct || scheme.IsOwn)
        {
            return steps;
        }

        // Modes serve only gaps of three and a half steps or more.
        double gap = Math.Max(firstStep, TimeMesh.ShortestStep) / 2;
        return FastHistory.Vectors(scheme.Modes(orders, steps, gap, finalTime));
    }
}
