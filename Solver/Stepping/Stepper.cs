using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// The time-weighted scheme (2.3), one level at a time:
/// A₀ (u^n − u^{n−1}) + L_h u^{n−ν} = g + f(t_{n−ν}) − Σ_{k&lt;n} A_{n−k} (u^k − u^{k−1}).
/// </summary>
internal sealed class Stepper(ISpace space, TimeDerivative derivative, HistoryMethod method, Workspace workspace)
{
    private readonly IHistory _history = Histories.Create(derivative, method, space.Width, workspace);
    private readonly Combination _past = new();

    public TimeMesh Mesh => derivative.Mesh;

    /// <summary>n, the last level reached.</summary>
    public int Level { get; private set; }

    public void Advance()
    {
        int n = ++Level;
        _past.Clear();
        double leading = _history.Recall(n, _past);
        var level = new Level(Mesh[n], derivative.Offset(n), derivative.OffsetTime(n), leading)
        {
            Correction = derivative.Correction(n),
            EarlierSourceTime = derivative.SourceAtLevels ? Mesh[n - 1] : null,
        };
        space.Step(level, _past, _history.Increment);
    }
}
