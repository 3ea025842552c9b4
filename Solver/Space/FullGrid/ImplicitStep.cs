using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Solves shift·v + L_h (u + v) = g(u + v) + forcing at the free nodes, for the change v = u^{n−ν} − u^{n−1}, where
/// shift = A₀/(1 − ν). Solving for the change, from a fresh residual, keeps rounding from adding up over the levels.
/// </summary>
internal sealed class ImplicitStep(BoundProblem problem, GridEquation equation)
{
    private const int MostNewtonIterations = 50;
    private const double LinearTolerance = 1e-13;

    // Newton's method corrects what its linear solves leave, so they need not be as tight.
    private const double NewtonSolveTolerance = 1e-6;

    // Newton's method ends when what is left of the error is this share of the solution.
    private const double Rounding = 1e-15;

    // Or when its corrections have stopped falling, at no more than this share.
    private const double RoundingFloor = 1e-11;

    private readonly Grid _grid = equation.Operator.Grid;
    private readonly ILinearSolver _solver = ILinearSolver.For(equation.Operator.Grid, problem.Cancellation);
    private readonly double[] _state = new double[equation.Operator.Grid.Count];
    private readonly double[] _residual = new double[equation.Operator.Grid.Count];
    private readonly double[] _correction = new double[equation.Operator.Grid.Count];
    private double _leastDefiniteShift = double.PositiveInfinity;

    public long Iterations { get; private set; }

    /// <summary>Whether a step so far was too long for the solution's growth.</summary>
    public bool WasIndefinite { get; private set; }

    /// <summary>
    /// <paramref name="v"/> comes with its values at the fixed nodes, and 0 at the free ones. A g that is taken
    /// explicitly is in the forcing already.
    /// </summary>
    public void Solve(in Level level, Linearization linearization, double[] forcing, double[] u, double[] v)
    {
        GridOperator matrix = equation.Operator;
        if (equation.Nonlinear is not { } g || linearization is Linearization.Extrapolated or Linearization.Lagged)
        {
            Vectors.Combine(_state, 1, u, 1, v);
            SetResidual(forcing, _state);
            Correct(matrix, level, LinearTolerance, v);
        }
        else if (linearization == Linearization.Newton)
        {
            matrix = LinearisedStep(g, level, LinearTolerance, forcing, u, v);
        }
        else
        {
            LinearisedStep(g, level, NewtonSolveTolerance, forcing, u, v);
            matrix = Iterate(g, level, forcing, u, v);
        }

        WasIndefinite = WasIndefinite || IsIndefinite(matrix, level.Shift);
    }

    /// <summary>With g(u) + g′(u) v in the place of g(u + v).</summary>
    private GridOperator LinearisedStep(
        NonlinearTerm g,
        in Level level,
        double tolerance,
        double[] forcing,
        double[] u,
        double[] v
    )
    {
        SetResidual(forcing, u);
        Vectors.AddScaled(_residual, 1, g.Evaluate(u, level.OffsetTime));
        GridOperator jacobian = g.Linearised(level.OffsetTime);
        jacobian.Apply(0, v, _correction);
        Vectors.AddScaled(_residual, -1, _correction);
        Correct(jacobian, level, tolerance, v);
        Iterations++;
        return jacobian;
    }

    /// <summary>Newton's method, from its first iterate on.</summary>
    private GridOperator Iterate(NonlinearTerm g, in Level level, double[] forcing, double[] u, double[] v)
    {
        double before = Vectors.MaxAbs(v);
        for (int iteration = 1; iteration < MostNewtonIterations; iteration++)
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            Vectors.Combine(_state, 1, u, 1, v);
            SetResidual(forcing, _state);
            Vectors.AddScaled(_residual, -level.Shift, v);
            Vectors.AddScaled(_residual, 1, g.Evaluate(_state, level.OffsetTime));
            GridOperator jacobian = g.Linearised(level.OffsetTime);
            Correct(jacobian, level, NewtonSolveTolerance, v);
            Iterations++;

            // What is left is at most the last correction times the rate at which the corrections fall.
            double size = Vectors.MaxAbs(_state);
            double correction = Vectors.MaxAbs(_correction);
            bool converged = correction == 0 || correction * (correction / before) <= Rounding * size;
            bool stalled = correction > before / 2 && correction <= RoundingFloor * size;
            if (converged || stalled)
            {
                return jacobian;
            }

            before = correction;
        }

        throw new SolveException(
            $"Newton's method does not converge in the step to {new Location(T: level.Time)}, under the nonlinear term "
                + $"`{problem.Equation[Data.Nonlinear].Given}`. The solution may blow up there; if it does not, take shorter steps."
        );
    }

    /// <summary>forcing − L_h state.</summary>
    private void SetResidual(double[] forcing, double[] state)
    {
        equation.Operator.Apply(0, state, _residual, withData: true);
        Vectors.Difference(_residual, 1, forcing, _residual);
    }

    /// <summary>v ← v + (shift + matrix)⁻¹ residual.</summary>
    private void Correct(GridOperator matrix, in Level level, double tolerance, double[] v)
    {
        _grid.ClearFixed(_residual);
        if (Vectors.FirstNotFinite(_residual) >= 0)
        {
            throw StepFailures.BlowUp(problem, level.Time);
        }

        if (!_solver.Solve(matrix, level.Shift, _residual, _correction, tolerance))
        {
            throw StepFailures.Unsolved(problem, level.Time, _solver.Failure);
        }

        Vectors.AddScaled(v, 1, _correction);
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
