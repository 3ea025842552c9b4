using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The step of a grid with g implicit: one iteration of Newton's method, or as many as rounding allows. Where the steps
/// so far foretell this one, it starts from that guess, and one iteration is mostly enough.
/// </summary>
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

    // A guess is tried where the last would have missed by at most this share of its step's change.
    private const double Foretold = 0.1;
    private const int MostIterationsFromGuess = 5;

    // After so many steps of one iteration, a second must show again that the first was enough.
    private const int StepsOnTrust = 15;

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

    private Predictor? _predictor;
    private NewtonUpdate _last;

    // The largest first correction that is known to leave only rounding, and for how many more steps.
    private double _trusted;
    private int _trustedSteps;

    // The step in hand.
    private Level _level;
    private double[] _forcing = [];
    private double[] _v = [];
    private double _tolerance;
    private bool _isAtStart;

    public long Iterations { get; private set; }

    /// <summary>Whether the matrix at the last step's solution is indefinite.</summary>
    public bool IsIndefinite => !_last.IsDominant && isIndefinite(_jacobian, _level.Shift);

    /// <summary>False starts every step from u^{n−1}.</summary>
    public bool Predicts { get; init; } = true;

    private Grid Grid => equation.Operator.Grid;

    /// <summary><paramref name="v"/> comes with its values at the fixed nodes.</summary>
    public void Solve(in Level level, Linearization linearization, double[] forcing, double[] u, double[] v)
    {
        bool iterates = linearization == Linearization.None;
        _level = level;
        _forcing = forcing;
        _v = v;
        _accepted = null;
        if (!(iterates && SolveFromGuess(u)))
        {
            SolveFromLastLevel(iterates, u);
        }

        // A guess might lie past a barrier.
        if (iterates && Predicts && !g.HasBarriers)
        {
            v.CopyTo(_correction, 0);
            (_predictor ??= new Predictor(Grid.Count)).Record(_correction);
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
        _last = new(size, Vectors.MaxAbs(_v), _size, dominant) { WasDamped = damped };
        return _last;
    }

    public bool IsDefinite(double extraShift) => !isIndefinite(_jacobian, _level.Shift + extraShift);

    public void Accept() => _accepted = ([.. _v], [.. _state]);

    public void Restore()
    {
        (_accepted?.V ?? _startV).CopyTo(_v, 0);
        (_accepted?.State ?? _startState).CopyTo(_state, 0);
        _isAtStart = _accepted is null;
    }

    /// <summary>
    /// Returns false, with v as it was at the fixed nodes, unless the root lies close by the guess and the shift
    /// dominates there. It is then on the branch that the last steps followed.
    /// </summary>
    private bool SolveFromGuess(double[] u)
    {
        if (_predictor is null || !_last.IsDominant || !(_predictor.Miss <= Foretold * _last.Change))
        {
            return false;
        }

        foreach (int node in Grid.FixedNodes)
        {
            _startV[node] = _v[node];
        }

        _predictor.Predict(_v);
        foreach (int node in Grid.FixedNodes)
        {
            _v[node] = _startV[node];
        }

        Vectors.Combine(_state, 1, u, 1, _v);
        _isAtStart = false;

        // The linear solve need only take the guess's miss down to rounding.
        double rounding = NewtonMethod.Rounding * _last.Solution;
        _tolerance = Math.Clamp(rounding / (2 * _predictor.Miss + double.Epsilon), IteratedTolerance, 0.1);
        NewtonUpdate before = default;
        double moved = 0;
        for (int iteration = 0; iteration < MostIterationsFromGuess; iteration++)
        {
            if (Iterate(0) is not { IsDominant: true } now || (moved += now.Correction) > now.Change / 4 + rounding)
            {
                return false;
            }

            if (iteration == 0 ? IsTrusted(now.Correction, rounding) : NewtonMethod.HasConverged(before, now))
            {
                if (iteration == 1 && now.Correction <= 2 * rounding)
                {
                    _trusted = 2 * before.Correction;
                    _trustedSteps = StepsOnTrust;
                }

                return true;
            }

            before = now;
        }

        return false;
    }

    private bool IsTrusted(double correction, double rounding) =>
        correction <= rounding || (correction <= _trusted && _trustedSteps-- > 0);

    private void SolveFromLastLevel(bool iterates, double[] u)
    {
        double[] v = _v;
        _tolerance = iterates ? IteratedTolerance : ImplicitStep.LinearTolerance;
        _trusted = 0;

        // u^{n−1} is extrapolated from the last root, and may lie past a barrier that the root does not.
        (iterates && g.HasBarriers && Iterations > 0 ? _state : u).CopyTo(_startState, 0);
        Vectors.Difference(_startV, 1, _startState, u);
        foreach (int node in Grid.FixedNodes)
        {
            _startV[node] = v[node];
            _startState[node] = u[node];
        }

        Restore();
        if (iterates && !NewtonMethod.Solve(this, _level.Shift))
        {
            throw StepFailures.NoRoot(problem, _level.Time, g.HasBarriers);
        }

        if (!iterates)
        {
            Vectors.AddScaled(v, 1, Correction(0) ?? throw StepFailures.Unsolved(problem, _level.Time, solver.Failure));
        }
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
