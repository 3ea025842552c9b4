using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>g(u, ∇u), evaluated at the points of a discretisation, and its derivative for Newton's method.</summary>
internal sealed class PointwiseTerm
{
    private const int MostHalvings = 40;

    private readonly Discretisation _space;
    private readonly (Part Part, Name Name, double[] Values)[] _state;
    private readonly double[] _values;
    private readonly NodalFormula _g;
    private readonly NodalFormula[] _branches;
    private NodalFormula[]? _derivatives;

    public PointwiseTerm(Discretisation space)
    {
        Equation equation = space.Data.Problem.Equation;
        Expr g = equation.Nonlinear!;
        (Part Part, Name Name)[] names = [(Part.Value, Expr.U), (Part.SlopeX, Expr.Ux), (Part.SlopeY, Expr.Uy)];
        _space = space;
        _values = new double[space.Points.Count];
        _state =
        [
            .. names
                .Where(one => one.Part == Part.Value || g.Has(one.Name.Variables))
                .Select(one => (one.Part, one.Name, new double[_values.Length])),
        ];
        _g = AtPoints(g);
        _branches = Array.ConvertAll(StateBarriers.Branches(g, equation.Region.AtGenericPoint), AtPoints);
        HasBarriers = StateBarriers.AreIn(g);
    }

    /// <summary>Whether g may have a pole, or an edge of its domain.</summary>
    public bool HasBarriers { get; }

    /// <summary>Adds the load of g at this u.</summary>
    public void AddTo(double[] load, double[] u, double t)
    {
        if (!TryAddTo(load, u, t))
        {
            throw NotFinite(Vectors.FirstNotFinite(_values), t);
        }
    }

    /// <summary>The same; false where g is not finite.</summary>
    public bool TryAddTo(double[] load, double[] u, double t)
    {
        Evaluate(u, t);
        if (Vectors.FirstNotFinite(_values) >= 0)
        {
            return false;
        }

        _space.Test(Part.Value, _values, load);
        return true;
    }

    /// <summary>Takes g′ from a matrix, at the u that was evaluated last. Returns the greatest ∂g/∂u.</summary>
    public double SubtractDerivative(SparseMatrix matrix, double t)
    {
        _derivatives ??=
        [
            .. _state.Select(one => AtPoints(_space.Data.Problem.Equation.Nonlinear!.Derivative(one.Name))),
        ];
        double growth = 0;
        for (int k = 0; k < _state.Length; k++)
        {
            // Where g has no finite derivative, as u·|u|^½ by its formula at 0, that counts as 0.
            _derivatives[k].Evaluate(t, _values);
            for (int i = Vectors.FirstNotFinite(_values); i >= 0 && i < _values.Length; i++)
            {
                _values[i] = double.IsFinite(_values[i]) ? _values[i] : 0;
            }

            growth = _state[k].Part == Part.Value ? Vectors.Range(_values).Greatest : growth;
            _space.Form(Part.Value, _state[k].Part)(matrix, -1, _values);
        }

        return growth;
    }

    /// <summary>
    /// Shortens a correction to u, around each point at which it would leave g's domain or pass a pole.
    /// Returns whether it had to.
    /// </summary>
    public bool Damp(double[] u, double[] correction, double t)
    {
        if (!HasBarriers)
        {
            return false;
        }

        Evaluate(u, t);
        double[][] before = Branches(t);
        var trial = new double[u.Length];
        for (int halvings = 0; ; halvings++)
        {
            Vectors.Combine(trial, 1, u, 1, correction);
            Evaluate(trial, t);
            HashSet<int> blocked = BlockedNodes(before, Branches(t));
            if (blocked.Count == 0 || halvings > MostHalvings)
            {
                return halvings > 0;
            }

            foreach (int node in blocked)
            {
                correction[node] *= halvings < MostHalvings ? 0.5 : 0;
            }
        }
    }

    private HashSet<int> BlockedNodes(double[][] before, double[][] after)
    {
        HashSet<int> nodes = [];
        for (int point = 0; point < _values.Length; point++)
        {
            bool isBlocked = !double.IsFinite(_values[point]);
            for (int pole = 0; pole < after.Length; pole++)
            {
                isBlocked |= before[pole][point] != after[pole][point];
            }

            foreach (int node in isBlocked ? _space.NodesAt(point) : [])
            {
                nodes.Add(node);
            }
        }

        return nodes;
    }

    private double[][] Branches(double t) => Array.ConvertAll(_branches, branch =>
        {
            var values = new double[_values.Length];
            branch.Evaluate(t, values);
            return values;
        });

    private void Evaluate(double[] u, double t)
    {
        foreach ((Part part, _, double[] values) in _state)
        {
            _space.Evaluate(part, u, values);
        }

        _g.Evaluate(t, _values);
    }

    private NodalFormula AtPoints(Expr formula) =>
        new(formula, _space.Points, [.. _state.Select(one => ((Expr)one.Name, one.Values))], _space.Data.Cancellation);

    private SolveException NotFinite(int point, double t)
    {
        BoundProblem problem = _space.Data.Problem;
        string term = problem.Equation[Data.Nonlinear].Quoted.Capitalized();
        double u = _state[0].Values[point];
        return Math.Abs(u) > 1e30
            ? StepFailures.BlowUp(problem, t)
            : new(
                FormattableString.Invariant($"{term} is not finite at {_space.Points.At(point, t)}, where u = {u:G6}.")
            );
    }
}
