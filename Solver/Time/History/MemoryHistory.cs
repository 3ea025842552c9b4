using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Time;

/// <summary>I^β u at t_{n−ν}, as ω_{1+β}(t) u⁰ plus a history of the values u^{k−1} − u⁰.</summary>
internal sealed class MemoryHistory(
    double beta,
    DiscreteKernel kernel,
    IHistory history,
    Pinned initial,
    Workspace workspace
)
{
    private readonly Pinned _change = workspace.Rent(initial.Length);
    private readonly Combination _sum = new();

    /// <summary>−I^β u, but for the part of the coming increment.</summary>
    public Pinned Past { get; } = workspace.Rent(initial.Length);

    /// <summary>Fills <see cref="Past"/> for level n, and returns the weight of u^n − u^{n−1}.</summary>
    public double Recall(int n)
    {
        _sum.Clear();
        Span<double> leading = [0];
        kernel.Row(n, n + 1, leading);
        double last = history.Recall(n, _sum);
        _sum.Add(-(last + leading[0]), _change);
        _sum.Add(-Elementary.Omega(1 + beta, kernel.Levels.Time(n)), initial);
        _sum.Evaluate(Past.Span);
        _change.Span.CopyTo(history.Increment.Span);
        return leading[0];
    }

    /// <summary>Takes in u^n − u^{n−1}.</summary>
    public void Record(Pinned increment) => Vectors.AddScaled(_change.Span, 1, increment.Span);
}
