using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Looks for cells whose Péclet number |β| h/(2μ) is over 1, where central differences oscillate. β is the velocity,
/// less ∂g/∂u_x where g carries the solution along, as in Burgers's equation.
/// </summary>
internal sealed class PecletMonitor(BoundProblem problem, GridEquation equation)
{
    // A velocity that changes is looked at this often, and in the last step.
    private const int StepsBetweenLooks = 8;

    private readonly Grid _grid = equation.Operator.Grid;
    private readonly double[]?[] _carried = new double[equation.Operator.Grid.Dimension][];
    private int _steps;
    private double _largest;
    private int _worstNode;

    public IEnumerable<string> Warnings => _largest > 1 + 1e-12 ? [Warning] : [];

    private string Warning =>
        Invariant($"Convection makes the grid too coarse: the cell Péclet number |b|·h/(2μ) reaches {_largest:0.0}, ")
        + $"and over 1 the solution may oscillate. {Advice}";

    // Beside such a side μ shrinks with h, as in the Black–Scholes equation.
    private string Advice =>
        problem.Sides.FirstOrDefault(VanishesBesideWorstNode) is { } side
            ? $"That is at the {side.Name} side, where the diffusivity vanishes, and a larger M may not lower it."
            : Invariant($"M = {Math.Ceiling(_largest * _grid.Intervals):0} would do.");

    public void Observe(double[] u, in Level level)
    {
        NonlinearTerm? carrier = equation.Nonlinear is { HasSlopes: true } g ? g : null;
        bool changes = carrier is not null || !equation.Operator.IsSteady;
        bool due = _steps == 0 || (changes && (_steps % StepsBetweenLooks == 0 || level.Time == problem.FinalTime));
        _steps++;
        if (!due || _grid.Directions[0] is not DifferenceDirection)
        {
            return;
        }

        carrier?.SetVelocity(u, level.OffsetTime, _carried);
        double[]?[] velocity = carrier is null ? equation.Operator.Velocity : _carried;
        for (int axis = 0; axis < _grid.Dimension; axis++)
        {
            if (velocity[axis] is { } beta)
            {
                Observe(axis, beta, equation.Operator.Diffusivity[axis]);
            }
        }
    }

    /// <summary>Each inner node with the cell after it.</summary>
    private void Observe(int axis, double[] beta, double[] mu)
    {
        var line = (DifferenceDirection)_grid.Directions[axis];

        // Mostly no cell comes near 1.
        if (Vectors.MaxAbs(beta) * line.Spacing <= 2 * Vectors.Range(mu).Least)
        {
            return;
        }

        for (int node = 0; node < beta.Length; node++)
        {
            int along = Math.Min(_grid.IndexAlong(axis, node), line.Intervals - 1);
            int across = _grid.IndexAlong(1 - axis, node);
            int cell = axis == 0 ? across * line.Intervals + along : along * _grid.Columns + across;
            double peclet = Math.Abs(beta[node]) * line.Spacing / (2 * mu[cell]);

            // On a side, the slope comes from the boundary condition and not from a central difference.
            bool isInner = line.IsPeriodic || _grid.IndexAlong(axis, node) % line.Intervals != 0;
            if (peclet > _largest && mu[cell] > 0 && isInner && _grid.IsFree(node))
            {
                _largest = peclet;
                _worstNode = node;
            }
        }
    }

    private bool VanishesBesideWorstNode(BoundSide side)
    {
        Location node = _grid.PointsOf([_worstNode]).At(0);
        double x = side.Axis == 0 ? side.Position : node.X ?? 0;
        double y = side.Axis == 1 ? side.Position : node.Y ?? 0;
        int nodesAway = Math.Abs(_grid.IndexAlong(side.Axis, _worstNode) - (side.Outward < 0 ? 0 : _grid.Intervals));
        return nodesAway <= 1 && problem.Diffusivity.Any(mu => mu.At(x, y, problem.FinalTime) == 0);
    }
}
