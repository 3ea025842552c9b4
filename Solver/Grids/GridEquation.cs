using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Grids;

/// <summary>A problem's terms in space on a grid, L_h and g, with their coefficients at one time.</summary>
internal sealed class GridEquation
{
    private readonly GridDiffusivity _diffusivity;
    private readonly SampledField _reaction;
    private readonly SampledField?[] _velocity;
    private bool _isSampled;

    public GridEquation(BoundProblem problem, Grid grid)
    {
        _diffusivity = new GridDiffusivity(problem, grid);
        _reaction = Sample(problem.Reaction);
        _velocity = [.. problem.Velocity.Select(b => b.IsZero ? null : Sample(b))];
        FluxSide[] sides =
        [
            .. problem.Sides.Where(side => side.IsFlux).Select(side => new FluxSide(problem, side, grid)),
        ];
        Operator = new GridOperator(grid, _diffusivity.Values, sides)
        {
            IsSteady = problem.IsSteady,
            IsSeparable = IsSeparable(problem),
        };
        for (int axis = 0; axis < grid.Dimension; axis++)
        {
            Operator.Velocity[axis] = _velocity[axis] is null ? null : new double[grid.Count];
        }

        Nonlinear = problem.Nonlinear.IsZero ? null : new NonlinearTerm(problem, Operator);

        SampledField Sample(Field field) => new(field, grid.EquationPoints, problem.Cancellation);
    }

    /// <summary>L_h.</summary>
    public GridOperator Operator { get; }

    public NonlinearTerm? Nonlinear { get; }

    /// <summary>Whether diagonalising its two directions inverts L_h exactly.</summary>
    public static bool IsSeparable(BoundProblem problem) =>
        !problem.HasConvection
        && problem.Diffusivity.Formula is Number
        && !problem.Reaction.Has(Variables.Space)
        && problem.Sides.All(side => side.Transfer.Formula is Number);

    /// <summary>f(0) + g(u⁰) − L_h(0) u⁰, which a corrected scheme adds a share of to its first step.</summary>
    public static double[] InitialRate(BoundProblem problem, Grid grid, double[] initial)
    {
        var equation = new GridEquation(problem, grid);
        var applied = new double[grid.Count];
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

    public void MoveTo(double t)
    {
        _diffusivity.MoveTo(t);
        if (IsOutdated(_reaction))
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
    }

    private bool IsOutdated(SampledField coefficient) => !_isSampled || coefficient.Field.Has(Variables.T);
}
