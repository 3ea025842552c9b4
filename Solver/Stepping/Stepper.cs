using Subdiffusion.Solver.History;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// The time-weighted scheme (2.3), one level at a time:
/// A₀ (u^n − u^{n−1}) + L_h u^{n−ν} = g + f(t_{n−ν}) − Σ_{k&lt;n} A_{n−k} (u^k − u^{k−1}).
/// </summary>
internal sealed class Stepper(ISpace space, TimeDerivative derivative, HistoryMethod method, Workspace workspace)
{
    private readonly IHistory _history = Histories.Create(derivative, method, space.Width, workspace);
    private readonly Combination _forcing = new();

    public ISpace Space => space;

    public TimeMesh Mesh => derivative.Mesh;

    /// <summary>n, the last level reached.</summary>
    public int Level { get; private set; }

    public void Advance()
    {
        int n = ++Level;
        double offsetTime = derivative.OffsetTime(n);

        _forcing.Clear();
        space.AddSource(_forcing, offsetTime);
        if (n == 1 && derivative.StartCorrection != 0)
        {
            space.AddInitialRate(_forcing, derivative.StartCorrection);
        }

        double leading = _history.Recall(n, _forcing);
        space.Step(new Level(Mesh[n], derivative.Offset(n), offsetTime, leading), _forcing, _history.Increment);
    }
}
