using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Solves shift·M v + L_h (u + v) = g(u + v) + forcing at the free nodes, for the change v = u^{n−ν} − u^{n−1}. A linear
/// step, and one with g linearised, are the first iteration of Newton's method.
/// </summary>
internal sealed class AssembledStep : INonlinearStep
{
    private const double LinearTolerance = 1e-12;

    // Newton's method corrects what its linear solves leave, so they need not be tight.
    private const double IteratedTolerance = 1e-6;

    private readonly AssembledEquation _equation;
    private readonly Discretisation _space;

    // Null where g is absent, or is in the forcing.
    private readonly PointwiseTerm? _g;
    private readonly bool _iterates;
    private readonly SparseSolver _solver;
    private readonly SparseMatrix _matrix;
    private readonly double[] _residual;
    private readonly double[] _correction;

    // u + v, kept apart from v so that rounding cannot take it out of g's domain.
    private readonly double[] _state;
    private readonly double[] _startV;
    private readonly double[] _startState;
    private (double[] V, double[] State)? _accepted;

    // The step in hand, and the most that its terms could take from the shift.
    private Level _level;
    private double[] _forcing = [];
    private double[] _v = [];
    private bool _isAtStart;
    private double _growth;
    private double _size;
    private double _leastDefiniteShift = double.PositiveInfinity;

    public AssembledStep(AssembledEquation equation, Linearization linearization)
    {
        _equation = equation;
        _space = equation.Space;
        _g = linearization is Linearization.None or Linearization.Newton ? equation.Nonlinear : null;
        _iterates = _g is not null && linearization == Linearization.None;
        _solver = new(
            _space.Elimination,
            _g is null ? _space.IsSymmetric : _space.HasSymmetricJacobian,
            _space.Data.Cancellation
        );
        _matrix = new(_space.Pattern);
        (_residual, _correction, _state, _startV, _startState) = (Vector(), Vector(), Vector(), Vector(), Vector());

        double[] Vector() => new double[_space.Count];
    }

    public long Iterations { get; private set; }

    /// <summary>Whether a step so far was too long for the solution's growth.</summary>
    public bool WasIndefinite { get; private set; }

    private BoundProblem Problem => _space.Data.Problem;

    /// <summary><paramref name="v"/> comes with its values at the fixed nodes, and 0 at the free ones.</summary>
    public void Solve(in Level level, double[] forcing, double[] u, double[] v)
    {
        (_level, _forcing, _v, _accepted) = (level, forcing, v, null);

        // u^{n−1} is extrapolated from the last root, and may lie past a barrier that the root does not.
        (_iterates && _g!.HasBarriers && Iterations > 0 ? _state : u).CopyTo(_startState, 0);
        Vectors.Difference(_startV, 1, _startState, u);
        foreach (int node in _space.FixedNodes)
        {
            (_startV[node], _startState[node]) = (v[node], u[node]);
        }

        Restore();
        if (!_iterates)
        {
            Vectors.AddScaled(v, 1, TryCorrect(0) ? _correction : throw Failure());
        }
        else if (!NewtonMethod.Solve(this, level.Shift))
        {
            throw StepFailures.NoRoot(Problem, level.Time, _g!.HasBarriers);
        }

        WasIndefinite = WasIndefinite || !IsDefinite(0);
    }

    public NewtonUpdate? Iterate(double extraShift)
    {
        if (!TryCorrect(extraShift))
        {
            return null;
        }

        double size = Vectors.MaxAbs(_correction);
        bool damped = _g!.Damp(_state, _correction, _level.OffsetTime);
        Vectors.AddScaled(_v, 1, _correction);
        Vectors.AddScaled(_state, 1, _correction);
        bool dominant = _growth < (_level.Shift + extraShift) / 2;

        // A solution that dies out at a barrier does so to the rounding of what it was.
        _size = Math.Max(Vectors.MaxAbs(_state), _g.HasBarriers ? _size : 0);
        return new(size, Vectors.MaxAbs(_v), _size, dominant) { WasDamped = damped };
    }

    /// <summary>The pivots are asked only where the shift may be undone.</summary>
    public bool IsDefinite(double extraShift)
    {
        double shift = _level.Shift + extraShift;
        if (shift > _growth || shift >= _leastDefiniteShift)
        {
            return true;
        }

        bool isDefinite = _solver.IsDefinite(_matrix);
        _leastDefiniteShift = isDefinite && _g is null && _space.Data.IsSteady ? shift : _leastDefiniteShift;
        return isDefinite;
    }

    public void Accept() => _accepted = ([.. _v], [.. _state]);

    public void Restore()
    {
        (_accepted?.V ?? _startV).CopyTo(_v, 0);
        (_accepted?.State ?? _startState).CopyTo(_state, 0);
        _isAtStart = _accepted is null;
    }

    /// <summary>Solves with (shift + extra)·M + L_h − g′ for the residual. False if that has no finite result.</summary>
    private bool TryCorrect(double extraShift)
    {
        Problem.Cancellation.ThrowIfCancellationRequested();
        double t = _level.OffsetTime;
        _forcing.CopyTo(_residual, 0);
        _equation.Operator.Matrix.Values.CopyTo(_matrix.Values, 0);
        _growth = _equation.Operator.Growth;
        if (_g is not null)
        {
            Iterations++;
            if (_isAtStart)
            {
                _g.AddTo(_residual, _state, t);
            }
            else if (!_g.TryAddTo(_residual, _state, t))
            {
                return false;
            }

            _growth += _g.SubtractDerivative(_matrix, t);
        }

        // Less L_h (u + v) and M (shift·v + extra·(v − its start)).
        _equation.Operator.Matrix.AddProduct(-1, _state, _residual);
        Vectors.Difference(_correction, extraShift, _v, _startV);
        Vectors.AddScaled(_correction, _level.Shift, _v);
        _space.Mass.AddProduct(-1, _correction, _residual);
        if (_isAtStart)
        {
            MoveFixedNodes();
        }

        Vectors.AddScaled(_matrix.Values, _level.Shift + extraShift, _space.Mass.Values);
        _space.ClearFixed(_residual);
        return Vectors.FirstNotFinite(_residual) < 0
            && _solver.Solve(_matrix, _residual, _correction, _iterates ? IteratedTolerance : LinearTolerance);
    }

    /// <summary>The fixed nodes' change enters through L_h − g′, since g would see it as a slope of order 1/h.</summary>
    private void MoveFixedNodes()
    {
        _isAtStart = false;
        Array.Clear(_correction);
        foreach (int node in _space.FixedNodes)
        {
            _correction[node] = _v[node];
            _state[node] += _v[node];
        }

        if (Vectors.MaxAbs(_correction) > 0)
        {
            _matrix.AddProduct(-1, _correction, _residual);
        }
    }

    private SolveException Failure() =>
        Vectors.FirstNotFinite(_residual) >= 0
            ? StepFailures.BlowUp(Problem, _level.Time)
            : StepFailures.Unsolved(Problem, _level.Time, "has a singular matrix");
}
