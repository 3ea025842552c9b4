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
    private readonly AddField _addSource = vectors.Sample(problem.Source);
    private AddField? _addEarlierSource;
    private Pinned? _initialRate;

    public void AddTo(Combination forcing, in Level level)
    {
        if (level.EarlierSourceTime is { } earlier)
        {
            _addEarlierSource ??= vectors.Sample(problem.Source);
            _addEarlierSource(forcing, earlier, level.Offset);
            _addSource(forcing, level.Time, 1 - level.Offset);
        }
        else
        {
            _addSource(forcing, level.OffsetTime, 1);
        }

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

        // Where the initial value jumps against a Dirichlet side, every later level has the side's value.
        new DirichletData(problem, grid, problem.StartValueOn).Impose(0, initial);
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
