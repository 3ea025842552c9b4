using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Solves shift·v + L_h (u + v) = g(u + v) + forcing at the free nodes, for the change v = u^{n−ν} − u^{n−1}, where
/// shift = A₀/(1 − ν). Solving for the change, from a fresh residual, keeps rounding from adding up over the levels.
/// </summary>
internal sealed class ImplicitStep(BoundProblem problem, GridEquation equation, Predictor? predictor = null)
{
    public const double LinearTolerance = 1e-13;

    private readonly Grid _grid = equation.Operator.Grid;
    private readonly ILinearSolver _solver = ILinearSolver.For(equation.Operator.Grid, problem.Cancellation);

    private readonly double[] _residual = new double[equation.Operator.Grid.Count];
    private readonly double[] _correction = new double[equation.Operator.Grid.Count];
    private readonly (double U, double V)[] _atFixed = new (double, double)[equation.Operator.Grid.FixedNodes.Length];
    private NonlinearStep? _nonlinear;
    private double _leastDefiniteShift = double.PositiveInfinity;

    public long Iterations => _nonlinear?.Iterations ?? 0;

    /// <summary>Whether a step so far was too long for the solution's growth.</summary>
    public bool WasIndefinite { get; private set; }

    /// <summary>
    /// <paramref name="v"/> comes with its values at the fixed nodes. A g that is taken
    /// explicitly is in the forcing already.
    /// </summary>
    public void Solve(in Level level, Linearization linearization, double[] forcing, double[] u, double[] v)
    {
        if (equation.Nonlinear is { } g && linearization is Linearization.None or Linearization.Newton)
        {
            _nonlinear ??= new NonlinearStep(problem, equation, g, _solver, IsIndefinite, predictor);
            _nonlinear.Solve(level, linearization, forcing, u, v);
            WasIndefinite = WasIndefinite || _nonlinear.IsIndefinite;
            return;
        }

        // v ← v + (shift + L_h)⁻¹ (forcing − L_h (u + v)). Only the fixed nodes have a v so far, which u takes for a while.
        int[] fixedNodes = _grid.FixedNodes;
        for (int i = 0; i < fixedNodes.Length; i++)
        {
            _atFixed[i] = (u[fixedNodes[i]], v[fixedNodes[i]]);
            u[fixedNodes[i]] += v[fixedNodes[i]];
        }

        equation.Operator.Apply(0, u, _residual, withData: true);
        bool isFinite = Vectors.Residual(_residual, forcing);
        _grid.ClearFixed(_residual);
        if (!isFinite && Vectors.FirstNotFinite(_residual) >= 0)
        {
            throw StepFailures.BlowUp(problem, level.Time);
        }

        if (!_solver.Solve(equation.Operator, level.Shift, _residual, v, LinearTolerance))
        {
            throw StepFailures.Unsolved(problem, level.Time, _solver.Failure);
        }

        for (int i = 0; i < fixedNodes.Length; i++)
        {
            (u[fixedNodes[i]], v[fixedNodes[i]]) = _atFixed[i];
        }

        WasIndefinite = WasIndefinite || IsIndefinite(equation.Operator, level.Shift);
    }

    /// <summary>
    /// While the matrix is definite, a positive load has a positive answer. That is tried only where κ, or a side that
    /// feeds the solution, could undo the shift.
    /// </summary>
    private bool IsIndefinite(GridOperator matrix, double shift)
    {
        if (matrix.IsSteady && shift >= _leastDefiniteShift)
        {
            return false;
        }

        double leastDecay = Vectors.Range(matrix.Decay).Least;
        if (shift + leastDecay > 0 && !matrix.HasNegativeTransfer)
        {
            _leastDefiniteShift = Math.BitIncrement(-leastDecay);
            return false;
        }

        Array.Fill(_residual, 1);
        _grid.ClearFixed(_residual);
        if (!_solver.Solve(matrix, shift, _residual, _correction, 1e-4))
        {
            return true;
        }

        (double least, double greatest) = Vectors.Range(_correction);
        _leastDefiniteShift = shift;
        return least < -0.01 * greatest;
    }
}
