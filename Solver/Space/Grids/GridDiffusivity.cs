using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>μ at the flux points of each axis, at one time.</summary>
internal sealed class GridDiffusivity
{
    private readonly BoundProblem _problem;
    private readonly Grid _grid;
    private readonly SampledField[]? _unsteady;

    public GridDiffusivity(BoundProblem problem, Grid grid)
    {
        _problem = problem;
        _grid = grid;
        Values = new double[grid.Dimension][];
        _unsteady = problem.Diffusivity.Any(mu => mu.Has(Variables.T)) ? new SampledField[grid.Dimension] : null;
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            Points points = grid.FluxPoints(axis);
            var sampled = new SampledField(problem.Diffusivity[axis], points, problem.Cancellation);
            Values[axis] = new double[points.Count];
            if (_unsteady is null)
            {
                sampled.Evaluate(problem.FinalTime, Values[axis]);
                RequirePositive(axis, null);
            }
            else
            {
                _unsteady[axis] = sampled;
            }
        }

        Stencil = DifferenceStencil.Of(
            grid,
            Values,
            isUniform: !problem.Diffusivity.Any(mu => mu.Has(Variables.Space))
        );
    }

    public double[][] Values { get; }

    /// <summary>The quick way with these values, on a grid of differences.</summary>
    public DifferenceStencil? Stencil { get; }

    public static SolveException NotPositive(BoundProblem problem, int axis, double mu, Location place) =>
        new(
            FormattableString.Invariant(
                $"{problem.Equation.DiffusivityAlong(axis).Quoted.Capitalized()} is {mu:G6} at {place}; it must be positive."
            )
        );

    public void MoveTo(double t)
    {
        for (int axis = 0; axis < _unsteady?.Length; axis++)
        {
            _unsteady[axis].Evaluate(t, Values[axis]);
            RequirePositive(axis, t);
        }
    }

    /// <summary>
    /// On the boundary itself μ may vanish, as x² does in the Black–Scholes equation; and so it may at t = 0.
    /// </summary>
    private void RequirePositive(int axis, double? t)
    {
        double[] mu = Values[axis];
        if (Vectors.Range(mu).Least > 0)
        {
            return;
        }

        Points points = _grid.FluxPoints(axis);
        for (int i = 0; i < mu.Length; i++)
        {
            Location place = points.At(i, t);
            bool mayVanish =
                t == 0 || _problem.Sides.Any(side => side.Position == (side.Axis == 0 ? place.X : place.Y));
            if (mu[i] < 0 || (mu[i] == 0 && !mayVanish))
            {
                throw NotPositive(_problem, axis, mu[i], place);
            }
        }
    }
}
