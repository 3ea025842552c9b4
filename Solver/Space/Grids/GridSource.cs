using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>What a step's right-hand side takes from the data: f, and the scheme's correction.</summary>
/// <param name="problem">The data.</param>
/// <param name="grid">The nodes.</param>
/// <param name="vectors">The vectors of the space.</param>
/// <param name="nodes">The nodes that those vectors hold.</param>
internal sealed class GridSource(BoundProblem problem, Grid grid, FieldVectors vectors, Range nodes)
{
    private readonly Action<Combination, double> _addSource = vectors.Sample(problem.Source);
    private Pinned? _initialRate;

    public void AddTo(Combination forcing, in Level level)
    {
        _addSource(forcing, level.OffsetTime);
        if (level.Correction != 0)
        {
            forcing.Add(level.Correction, _initialRate ??= vectors.Of(InitialRate().AsSpan(nodes)));
        }
    }

    /// <summary>f(0) + g(u⁰) − L_h(0) u⁰.</summary>
    private double[] InitialRate()
    {
        var equation = new GridEquation(problem, grid);
        var applied = new double[grid.Count];
        double[] initial = SampledField.Once(problem.Initial, grid.Nodes, 0, problem.Cancellation);
        double[] rate = SampledField.Once(problem.Source, grid.EquationPoints, 0, problem.Cancellation);
        equation.MoveTo(0);
        equation.Operator.Apply(0, initial, applied, withData: true);
        Vectors.AddScaled(rate, -1, applied);
        if (equation.Nonlinear is { } g)
        {
            Vectors.AddScaled(rate, 1, g.Evaluate(initial, 0));
        }

        return rate;
    }
}
