using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>What a solution is measured against at one level. This base is zero everywhere.</summary>
internal class Target
{
    public Combination Inner { get; } = new();

    public double Left { get; protected set; }

    public double Right { get; protected set; }

    /// <summary>Moves on to the next level, at time t.</summary>
    public virtual void Advance(double t) { }
}

internal sealed class ExactTarget(Field exact, Stepper stepper) : Target
{
    private readonly SampledField _inner = stepper.Sampler.Sample(exact);

    public override void Advance(double t)
    {
        Inner.Clear();
        _inner.AddTo(Inner, t);
        (Left, Right) = (exact.FiniteAt(stepper.Grid.Nodes[0], t), exact.FiniteAt(stepper.Grid.Nodes[^1], t));
    }
}

/// <summary>A solve on a nested, finer mesh. It keeps in step with the coarse one, so that neither needs its past levels.</summary>
internal sealed class FinerTarget : Target
{
    private readonly Stepper _fine;
    private readonly (int Coarse, int Fine)[] _places = [];
    private readonly int _substeps;
    private readonly Pinned _restricted;
    private readonly Target _none = new();

    public FinerTarget(Stepper fine, int substeps, Grid coarse, Workspace workspace)
    {
        (_fine, _substeps, _restricted) = (fine, substeps, fine.Solution);
        if (fine.Grid.Intervals != coarse.Intervals)
        {
            (_restricted, _places) = (workspace.Rent(coarse.Width), new (int, int)[coarse.Intervals - 1]);
            for (int i = 1; i < coarse.Intervals; i++)
            {
                _places[i - 1] = (coarse.Place(i), fine.Grid.Place(2 * i));
            }
        }

        Inner.Add(1, _restricted);
    }

    public override void Advance(double t)
    {
        for (int step = 0; step < _substeps; step++)
        {
            _fine.Advance(_none);
        }

        (Left, Right) = (_fine.Left, _fine.Right);
        Span<double> restricted = _restricted.Span,
            solution = _fine.Solution.Span;
        foreach ((int coarse, int fine) in _places)
        {
            restricted[coarse] = solution[fine];
        }
    }
}
