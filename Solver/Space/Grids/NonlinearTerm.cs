using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>g(u, ∇u) on a grid, and the operator L_h − g′ of Newton's method.</summary>
internal sealed class NonlinearTerm
{
    private const int MostHalvings = 40;

    private static readonly Name[] SlopeNames = [Expr.Ux, Expr.Uy];

    private readonly BoundProblem _problem;
    private readonly GridOperator _linear;

    private readonly double[]?[] _slopes;
    private readonly double[] _values;
    private readonly NodalFormula _g;
    private readonly NodalFormula[] _branches;

    // The caller's own vector, at which g was evaluated last.
    private double[] _u = [];

    private GridOperator? _jacobian;

    public NonlinearTerm(BoundProblem problem, GridOperator linear)
    {
        int count = linear.Grid.Count;
        _problem = problem;
        _linear = linear;

        _slopes =
        [
            .. SlopeNames
                .Take(problem.Dimension)
                .Select(name =>
                    problem.Equation[Data.Nonlinear].Formula.Has(name.Variables) ? new double[count] : null
                ),
        ];
        _values = new double[count];
        Expr g = problem.Equation.Nonlinear!;
        _g = OnGrid(g);
        HasBarriers = StateBarriers.AreIn(g);
        _branches = Array.ConvertAll(StateBarriers.Branches(g, problem.Equation.Region.AtGenericPoint), OnGrid);
    }

    public bool HasSlopes => _problem.Equation[Data.Nonlinear].Formula.Has(Variables.Ux | Variables.Uy);

    /// <summary>Whether g may have a pole, or an edge of its domain.</summary>
    public bool HasBarriers { get; }

    /// <summary>∂g/∂u.</summary>
    private NodalFormula ByValue => field ??= Derivative(Expr.U);

    /// <summary>∂g/∂u_x and ∂g/∂u_y, where g has those.</summary>
    private NodalFormula?[] BySlope =>
        field ??= [.. _slopes.Select((slopes, axis) => slopes is null ? null : Derivative(SlopeNames[axis]))];

    /// <summary>g at this u; 0 at the fixed nodes. The vector is overwritten by the next call.</summary>
    public double[] Evaluate(double[] u, double t) =>
        TryEvaluate(u, t) ?? throw NotFinite(Vectors.FirstNotFinite(_values), t);

    /// <summary>The same; null where g is not finite.</summary>
    public double[]? TryEvaluate(double[] u, double t)
    {
        Load(u);
        _g.Evaluate(_u, t, _values);
        _linear.Grid.ClearFixed(_values);
        return Vectors.FirstNotFinite(_values) < 0 ? _values : null;
    }

    /// <summary>
    /// Shortens a correction to u, node by node, until it neither leaves g's domain nor passes a pole.
    /// Returns whether it had to.
    /// </summary>
    public bool Damp(double[] u, double[] correction, double t)
    {
        if (!HasBarriers)
        {
            return false;
        }

        Load(u);
        double[][] before = Array.ConvertAll(_branches, Sampled);
        var trial = new double[u.Length];
        for (int halvings = 0; ; halvings++)
        {
            Vectors.Combine(trial, 1, u, 1, correction);
            TryEvaluate(trial, t);
            double[][] after = Array.ConvertAll(_branches, Sampled);
            int[] blocked =
            [
                .. Enumerable.Range(0, u.Length).Where(node => IsBlocked(node, after) && _linear.Grid.IsFree(node)),
            ];
            if (blocked is [] || halvings > MostHalvings)
            {
                return halvings > 0;
            }

            // A node's slope depends on its neighbours.
            foreach (int node in HasSlopes ? Enumerable.Range(0, u.Length) : blocked)
            {
                correction[node] *= halvings < MostHalvings ? 0.5 : 0;
            }
        }

        bool IsBlocked(int node, double[][] after)
        {
            bool blocked = !double.IsFinite(_values[node]);
            for (int pole = 0; pole < after.Length; pole++)
            {
                blocked |= before[pole][node] != after[pole][node];
            }

            return blocked;
        }

        double[] Sampled(NodalFormula formula)
        {
            var values = new double[u.Length];
            formula.Evaluate(_u, t, values);
            return values;
        }
    }

    /// <summary>L_h − g′, at the u that was evaluated last, which must not have changed since.</summary>
    public GridOperator Linearised(double t)
    {
        _jacobian ??= _linear.WithSameDiffusion();
        _jacobian.Revision++;
        Subtract(ByValue, t, _linear.Decay, _jacobian.Decay);
        SetVelocity(t, _jacobian.Velocity);
        return _jacobian;
    }

    /// <summary>Sets the velocity of L_h − g′ at this u, along each axis.</summary>
    public void SetVelocity(double[] u, double t, double[]?[] velocity)
    {
        Load(u);
        SetVelocity(t, velocity);
    }

    private void SetVelocity(double t, double[]?[] velocity)
    {
        for (int axis = 0; axis < velocity.Length; axis++)
        {
            if (BySlope[axis] is { } derivative)
            {
                Subtract(derivative, t, _linear.Velocity[axis], velocity[axis] ??= new double[_values.Length]);
            }
            else
            {
                velocity[axis] = _linear.Velocity[axis];
            }
        }
    }

    /// <summary>
    /// result ← coefficient − derivative. Where g has no finite derivative, as u·|u|^½ by its formula at 0, that counts
    /// as 0.
    /// </summary>
    private void Subtract(NodalFormula derivative, double t, double[]? coefficient, double[] result)
    {
        derivative.Evaluate(_u, t, result);
        for (int i = Vectors.FirstNotFinite(result); i >= 0 && i < result.Length; i++)
        {
            result[i] = double.IsFinite(result[i]) ? result[i] : 0;
        }

        Vectors.Difference(result, -1, result, coefficient);
    }

    private NodalFormula Derivative(Name by) => OnGrid(_problem.Equation[Data.Nonlinear].Formula.Derivative(by));

    private NodalFormula OnGrid(Expr formula)
    {
        List<(Expr, double[])> state = [(Expr.U, _u)];
        for (int axis = 0; axis < _slopes.Length; axis++)
        {
            if (_slopes[axis] is { } slopes)
            {
                state.Add((SlopeNames[axis], slopes));
            }
        }

        return new NodalFormula(formula, _linear.Grid.EquationPoints, state, _problem.Cancellation);
    }

    private void Load(double[] u)
    {
        _u = u;
        for (int axis = 0; axis < _slopes.Length; axis++)
        {
            if (_slopes[axis] is { } slopes)
            {
                _linear.Slope(axis, u, slopes, withData: true);
            }
        }
    }

    private SolveException NotFinite(int node, double t)
    {
        string term = $"nonlinear term `{_problem.Equation[Data.Nonlinear].Given}`";
        if (Math.Abs(_u[node]) > 1e30)
        {
            return new(
                $"The solution blows up at {new Location(T: t)}, under the {term}. "
                    + "If the true one does not, take shorter steps."
            );
        }

        Location place = _linear.Grid.EquationPoints.At(node, t);
        return new(FormattableString.Invariant($"The {term} is not finite at {place}, where u = {_u[node]:G6}."));
    }
}
