using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The step of a grid with g implicit: one iteration of Newton's method, or as many as rounding allows.</summary>
internal sealed class NonlinearStep(
    BoundProblem problem,
    GridEquation equation,
    NonlinearTerm g,
    ILinearSolver solver,
    Func<GridOperator, double, bool> isIndefinite
) : INonlinearStep
{
    // Newton's method corrects what its linear solves leave, so they need not be tight.
    private const double IteratedTolerance = 1e-6;

    private readonly double[] _residual = new double[equation.Operator.Grid.Count];
    private readonly double[] _correction = new double[equation.Operator.Grid.Count];

    // u + v, kept apart from v so that rounding cannot take it out of g's domain.
    private readonly double[] _state = new double[equation.Operator.Grid.Count];
    private readonly double[] _startV = new double[equation.Operator.Grid.Count];
    private readonly double[] _startState = new double[equation.Operator.Grid.Count];
    private (double[] V, double[] State)? _accepted;
    private double[]? _image;
    private double _size;
    private GridOperator _jacobian = equation.Operator;

    // The step in hand.
    private Level _level;
    private double[] _forcing = [];
    private double[] _v = [];
    private double _tolerance;
    private bool _isAtStart;

    public long Iterations { get; private set; }

    /// <summary>Whether the matrix at the last step's solution is indefinite.</summary>
    public bool IsIndefinite => isIndefinite(_jacobian, _level.Shift);

    private Grid Grid => equation.Operator.Grid;

    /// <summary><paramref name="v"/> comes with its values at the fixed nodes, and 0 at the free ones.</summary>
    public void Solve(in Level level, Linearization linearization, double[] forcing, double[] u, double[] v)
    {
        bool iterates = linearization == Linearization.None;
        _level = level;
        _forcing = forcing;
        _v = v;
        _tolerance = iterates ? IteratedTolerance : ImplicitStep.LinearTolerance;
        _accepted = null;

        // u^{n−1} is extrapolated from the last root, and may lie past a barrier that the root does not.
        (iterates && g.HasBarriers && Iterations > 0 ? _state : u).CopyTo(_startState, 0);
        Vectors.Difference(_startV, 1, _startState, u);
        foreach (int node in Grid.FixedNodes)
        {
            _startV[node] = v[node];
            _startState[node] = u[node];
        }

        Restore();
        if (iterates && !NewtonMethod.Solve(this, level.Shift))
        {
            throw StepFailures.NoRoot(problem, level.Time, g.HasBarriers);
        }

        if (!iterates)
        {
            Vectors.AddScaled(v, 1, Correction(0) ?? throw StepFailures.Unsolved(problem, level.Time, solver.Failure));
        }
    }

    public NewtonUpdate? Iterate(double extraShift)
    {
        if (Correction(extraShift) is not { } correction)
        {
            return null;
        }

        double size = Vectors.MaxAbs(correction);
        bool damped = g.Damp(_state, correction, _level.OffsetTime);
        Vectors.AddScaled(_v, 1, correction);
        Vectors.AddScaled(_state, 1, correction);

        bool dominant =
            Vectors.Range(_jacobian.Decay).Least > -(_level.Shift + extraShift) / 2 && !_jacobian.HasNegativeTransfer;

        // A solution that dies out at a barrier does so to the rounding of what it was.
        _size = Math.Max(Vectors.MaxAbs(_state), g.HasBarriers ? _size : 0);
        return new(size, Vectors.MaxAbs(_v), _size, dominant) { WasDamped = damped };
    }

    public bool IsDefinite(double extraShift) => !isIndefinite(_jacobian, _level.Shift + extraShift);

    public void Accept() => _accepted = ([.. _v], [.. _state]);

    public void Restore()
    {
        (_accepted?.V ?? _startV).CopyTo(_v, 0);
        (_accepted?.State ?? _startState).CopyTo(_state, 0);
        _isAtStart = _accepted is null;
    }

    /// <summary>(shift + extra + L_h − g′)⁻¹ of the residual; null if that is not finite.</summary>
    private double[]? Correction(double extraShift)
    {
        problem.Cancellation.ThrowIfCancellationRequested();
        Iterations++;
        double t = _level.OffsetTime;
        if ((_isAtStart ? g.Evaluate(_state, t) : g.TryEvaluate(_state, t)) is not { } values)
        {
            return null;
        }

        // forcing + g − L_h (u + v) − shift·v − extra·(v − its start).
        equation.Operator.Apply(0, _state, _residual, withData: true);
        Vectors.Difference(_residual, 1, _forcing, _residual);
        Vectors.AddScaled(_residual, 1, values);
        Vectors.AddScaled(_residual, -_level.Shift, _v);
        if (extraShift > 0)
        {
            Vectors.AddDifference(_residual, extraShift, _startV, _v);
        }

        _jacobian = g.Linearised(t);
        if (_isAtStart)
        {
            MoveFixedNodes();
        }

        Grid.ClearFixed(_residual);
        bool solved =
            Vectors.FirstNotFinite(_residual) < 0
            && solver.Solve(_jacobian, _level.Shift + extraShift, _residual, _correction, _tolerance);
        return solved ? _correction : null;
    }

    /// <summary>The fixed nodes' change enters through the Jacobian, since g would see it as a slope of order 1/h.</summary>
    private void MoveFixedNodes()
    {
        _isAtStart = false;
        Array.Clear(_correction);
        foreach (int node in Grid.FixedNodes)
        {
            _correction[node] = _v[node];
            _state[node] += _v[node];
        }

        if (Vectors.MaxAbs(_correction) > 0)
        {
            _jacobian.Apply(0, _correction, _image ??= new double[Grid.Count]);
            Vectors.AddScaled(_residual, -1, _image);
        }
    }
}
