using Subdiffusion.Solver.Algebra;

namespace Subdiffusion.Solver.Time;

/// <summary>
/// One term q D^α u with 1 &lt; α ≤ 2, as a derivative of a derivative v. By symmetric order reduction,
/// ν v^{n−1} + (1 − ν) v^n = D_τ^{α/2} (u − tψ) with v⁰ = 0. In Sun and Wu's scheme, v^n = (u^n − u^{n−1})/τ with v⁰ = ψ.
/// Either way, v^n − v^{n−1} = gain·(u^n − u^{n−1}) − known.
/// </summary>
internal sealed class WaveHistory : IHistory
{
    private readonly Levels _levels;
    private readonly IHistory? _inner;
    private readonly IHistory _outer;
    private readonly Pinned _initialRate;
    private readonly Pinned _v;
    private readonly Pinned _known;
    private readonly Combination _sum = new();
    private double _gain;

    public WaveHistory(
        WaveKernels kernels,
        Func<DiscreteKernel, IHistory> historyOf,
        Pinned initialRate,
        Workspace workspace
    )
    {
        _levels = kernels.Outer.Levels;
        _inner = kernels.Inner is null ? null : historyOf(kernels.Inner);
        _outer = historyOf(kernels.Outer);
        _initialRate = initialRate;
        _v = workspace.Rent(initialRate.Length);
        _known = workspace.Rent(initialRate.Length);
        if (_inner is null)
        {
            initialRate.Span.CopyTo(_v.Span);
            Increment = workspace.Rent(initialRate.Length);
        }
    }

    public Pinned Increment { get; private set; }

    public double Recall(int n, Combination forcing)
    {
        if (n > 1)
        {
            Record(_levels.Mesh.Step(n - 1));
        }

        double tau = _levels.Mesh.Step(n);
        double theta = 1 - _levels.Offset(n);
        _sum.Clear();
        _sum.Add(1, _v);
        if (_inner is null)
        {
            _gain = 1 / tau;
        }
        else
        {
            double leading = _inner.Recall(n, _sum);
            _sum.Add(leading * tau, _initialRate);
            _gain = leading / theta;
            Increment = _inner.Increment;
        }

        // It holds (1 − ν)·known.
        _sum.Evaluate(_known.Span);
        double outer = _outer.Recall(n, forcing);
        forcing.Add(outer / theta, _known);
        return outer * _gain;
    }

    /// <summary>Passes the last step's increment of u on to both histories.</summary>
    private void Record(double tau)
    {
        Span<double> change = _outer.Increment.Span;
        Vectors.Combine(change, _gain, Increment.Span, -1 / (1 - _levels.Offset(1)), _known.Span);
        Vectors.AddScaled(_v.Span, 1, change);
        if (_inner is not null)
        {
            Vectors.AddScaled(Increment.Span, -tau, _initialRate.Span);
        }
    }
}
