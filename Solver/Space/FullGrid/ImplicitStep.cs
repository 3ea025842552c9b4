using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Solves shift·v + L_h (u + v) = g(u + v) + forcing at the free nodes, for the change v = u^{n−ν} − u^{n−1}, where
/// shift = A₀/(1 − ν). Solving for the change, from a fresh residual, keeps rounding from adding up over the levels.
/// </summary>
internal sealed class ImplicitStep(BoundProblem problem, GridEquation equation)
{
    public const double LinearTolerance = 1e-13;

    private readonly Grid _grid = equation.Operator.Grid;
    private readonly ILinearSolver _solver = ILinearSolver.For(equation.Operator.Grid, problem.Cancellation);

    private readonly double[] _residual = new double[equation.Operator.Grid.Count];
    private readonly double[] _correction = new double[equation.Operator.Grid.Count];
    private NonlinearStep? _nonlinear;
    private double _leastDefiniteShift = double.PositiveInfinity;

    public long Iterations => _nonlinear?.Iterations ?? 0;

    /// <summary>Whether a step so far was too long for the solution's growth.</summary>
    public bool WasIndefinite { get; private set; }

    /// <summary>
    /// <paramref name="v"/> comes with its values at the fixed nodes, and 0 at the free ones. A g that is taken
    /// explicitly is in the forcing already.
    /// </summary>
    public void Solve(in Level level, Linearization linearization, double[] forcing, double[] u, double[] v)
    {
        if (equation.Nonlinear is { } g && linearization is Linearization.None or Linearization.Newton)
        {
            _nonlinear ??= new NonlinearStep(problem, equation, g, _solver, IsIndefinite);
            _nonlinear.Solve(level, linearization, forcing, u, v);
            WasIndefinite = WasIndefinite || _nonlinear.IsIndefinite;
            return;
        }

        // forcing − L_h (u + v), and then v ← v + (shift + L_h)⁻¹ of that.
        Vectors.Combine(_correction, 1, u, 1, v);
        equation.Operator.Apply(0, _correction, _residual, withData: true);
        Vectors.Difference(_residual, 1, forcing, _residual);
        _grid.ClearFixed(_residual);
        if (Vectors.FirstNotFinite(_residual) >= 0)
        {
            throw StepFailures.BlowUp(problem, level.Time);
        }

        if (!_solver.Solve(equation.Operator, level.Shift, _residual, _correction, LinearTolerance))
        {
            throw StepFailures.Unsolved(problem, level.Time, _solver.Failure);
        }

        Vectors.AddScaled(v, 1, _correction);
        WasIndefinite = WasIndefinite || IsIndefinite(equation.Operator, level.Shift);
    }

    /// <summary>
    /// While the matrix is definite, a positive load has a positive answer. That is tried only where κ, or a side that
    /// feeds the solution, could undo the shift.
    /// </summary>
    private bool IsIndefinite(GridOperator matrix, double shift)
    {
        bool isDominant = shift + Vectors.Range(matrix.Decay).Least > 0 && !matrix.HasNegativeTransfer;
        if (isDominant || (matrix.IsSteady && shift >= _leastDefiniteShift))
        {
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
