using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A problem's terms in space on a grid, L_h and g, with their coefficients at one time.</summary>
internal sealed class GridEquation
{
    private readonly GridDiffusivity _diffusivity;
    private readonly SampledField _reaction;
    private readonly SampledField?[] _velocity;
    private readonly bool _hasLocalMemory;
    private bool _isSampled;

    public GridEquation(BoundProblem problem, Grid grid)
    {
        _diffusivity = new GridDiffusivity(problem, grid);
        _reaction = Sample(problem.Reaction);
        _hasLocalMemory = problem.Equation.Memory.Any(term => term.Weight.HasSpace);
        _velocity = [.. problem.Velocity.Select(b => b.IsZero ? null : Sample(b))];
        FluxSide[] sides =
        [
            .. problem.Sides.Where(side => side.IsFlux).Select(side => new FluxSide(problem, side, grid)),
        ];
        Operator = new GridOperator(grid, _diffusivity, sides)
        {
            IsSteady = problem.Equation.IsSteady,
            IsSeparable = IsSeparable(problem),
        };
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            Operator.Velocity[axis] = _velocity[axis] is null ? null : new double[grid.Count];
        }

        Nonlinear = problem.Equation.Nonlinear is null ? null : new NonlinearTerm(problem, Operator);

        SampledField Sample(Field field) => new(field, grid.EquationPoints, problem.Cancellation);
    }

    /// <summary>L_h.</summary>
    public GridOperator Operator { get; }

    public NonlinearTerm? Nonlinear { get; }

    /// <summary>Whether diagonalising its two directions inverts L_h exactly.</summary>
    public static bool IsSeparable(BoundProblem problem) =>
        !problem.Equation.HasConvection
        && problem.Diffusivity.Distinct().ToArray() is [{ Formula: Number }]
        && !problem.Reaction.Has(Variables.Space)
        && !problem.Equation.Memory.Any(term => term.Weight.HasSpace)
        && problem.Sides.All(side => side.Transfer.Formula is Number);

    public void MoveTo(double t)
    {
        _diffusivity.MoveTo(t);

        // A step adds its memory terms to κ.
        if (_hasLocalMemory || IsOutdated(_reaction))
        {
            _reaction.Evaluate(t, Operator.Decay);
            Vectors.Scale(Operator.Decay, -1);
        }

        for (int axis = 0; axis < _velocity.Length; axis++)
        {
            if (_velocity[axis] is { } b && IsOutdated(b))
            {
                b.Evaluate(t, Operator.Velocity[axis]);
            }
        }

        foreach (FluxSide side in Operator.Sides)
        {
            side.MoveTo(t);
        }

        _isSampled = true;
        Operator.Revision += Operator.IsSteady ? 0 : 1;
    }

    private bool IsOutdated(SampledField coefficient) => !_isSampled || coefficient.Field.Has(Variables.T);
}
