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
    Func<GridOperator, double, bool> isIndefinite,
    Predictor? predictor
) : INonlinearStep
{
    // Newton's method corrects what its linear solves leave, so they need not be tight.
    private const double IteratedTolerance = 1e-6;

    // A guess is tried where the last would have missed by at most this share of its step's change.
    private const double Foretold = 0.1;
    private const int MostIterationsFromGuess = 5;

    // After so many steps of one iteration, a second must show again that the first was enough.
    private const int StepsOnTrust = 15;

    // A guess that misses by at most so many roundings may be corrected with the matrix of an earlier step.
    private const double NearlyRight = 1e4;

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
    private double _leastDecay;

    private NewtonUpdate _last;

    // The largest first correction that is known to leave only rounding, and for how many more steps.
    private double _trusted;
    private int _trustedSteps;
    private double _lastMiss;

    // Whether a step's first iteration takes the matrix as it is, and how many steps ago that was made.
    private bool _keepsMatrix;
    private int _matrixAge;

    // The step in hand.
    private Level _level;
    private double[] _forcing = [];
    private double[] _v = [];
    private double _tolerance;
    private bool _isAtStart;

    public long Iterations { get; private set; }

    /// <summary>Whether the matrix at the last step's solution is indefinite.</summary>
    public bool IsIndefinite => !_last.IsDominant && isIndefinite(_jacobian, _level.Shift);

    private Grid Grid => equation.Operator.Grid;

    /// <summary><paramref name="v"/> comes with its values at the fixed nodes.</summary>
    public void Solve(in Level level, Linearization linearization, double[] forcing, double[] u, double[] v)
    {
        bool iterates = linearization == Linearization.None;
        _level = level;
        _forcing = forcing;
        _v = v;
        _accepted = null;
        _matrixAge++;
        if (predictor is null || !SolveFromGuess(predictor, u))
        {
            SolveFromLastLevel(iterates, u);
        }

        predictor?.Record(v);
    }

    public NewtonUpdate? Iterate(double extraShift) => Iterate(extraShift, linearises: true);

    public bool IsDefinite(double extraShift) => !isIndefinite(_jacobian, _level.Shift + extraShift);

    public void Accept() => _accepted = ([.. _v], [.. _state]);

    public void Restore()
    {
        (_accepted?.V ?? _startV).CopyTo(_v, 0);
        (_accepted?.State ?? _startState).CopyTo(_state, 0);
        _isAtStart = _accepted is null;
    }

    private NewtonUpdate? Iterate(double extraShift, bool linearises)
    {
        if (Correction(extraShift, linearises) is not { } correction)
        {
            return null;
        }

        double undamped = g.HasBarriers ? Vectors.MaxAbs(correction) : 0;
        bool damped = g.Damp(_state, correction, _level.OffsetTime);
        (double moved, double change, double size) = Vectors.AddToBoth(correction, _v, _state);
        bool dominant = _leastDecay > -(_level.Shift + extraShift) / 2 && !_jacobian.HasNegativeTransfer;

        // A solution that dies out at a barrier does so to the rounding of what it was.
        _size = Math.Max(size, g.HasBarriers ? _size : 0);
        _last = new(Math.Max(undamped, moved), change, _size, dominant) { WasDamped = damped };
        return _last;
    }

    /// <summary>
    /// Returns false, with v as it was at the fixed nodes, unless the root lies close by the guess and the shift
    /// dominates there. It is then on the branch that the last steps followed.
    /// </summary>
    private bool SolveFromGuess(Predictor predictor, double[] u)
    {
        if (!_last.IsDominant || !(predictor.Miss <= Foretold * _last.Change))
        {
            return false;
        }

        foreach (int node in Grid.FixedNodes)
        {
            _startV[node] = _v[node];
        }

        predictor.Predict(_v);
        foreach (int node in Grid.FixedNodes)
        {
            _v[node] = _startV[node];
        }

        Vectors.Combine(_state, 1, u, 1, _v);
        _isAtStart = false;

        // The linear solve need only take the guess's miss down to rounding.
        double rounding = NewtonMethod.Rounding * _last.Solution;
        double miss = Math.Max(predictor.Miss, _lastMiss);
        _tolerance = Math.Clamp(rounding / (2 * miss + double.Epsilon), IteratedTolerance, 0.1);
        int age = _keepsMatrix && _matrixAge <= StepsOnTrust + 1 ? _matrixAge : 0;
        NewtonUpdate before = default;
        double moved = 0;
        for (int iteration = 0; iteration < MostIterationsFromGuess; iteration++)
        {
            NewtonUpdate? update = Iterate(0, linearises: iteration > 0 || age == 0);
            if (update is not { IsDominant: true } now || (moved += now.Correction) > now.Change / 4 + rounding)
            {
                return false;
            }

            _lastMiss = moved;
            if (iteration == 1)
            {
                Trust(now.Correction <= 2 * rounding ? before.Correction : 0, rounding, age);
            }

            if (iteration == 0 ? IsTrusted(now.Correction, rounding) : NewtonMethod.HasConverged(before, now))
            {
                return true;
            }

            before = now;
        }

        return false;
    }

    private bool IsTrusted(double correction, double rounding) =>
        correction <= rounding || (correction <= _trusted && _trustedSteps-- > 0);

    /// <summary>A first correction of this size, by a matrix of this age, left only rounding. Twice each will leave little more.</summary>
    private void Trust(double correction, double rounding, int age)
    {
        _trusted = 2 * correction;
        _keepsMatrix = correction > 0 && correction <= NearlyRight * rounding;
        _trustedSteps = _keepsMatrix ? Math.Min(StepsOnTrust, 2 * age) : StepsOnTrust;
    }

    private void SolveFromLastLevel(bool iterates, double[] u)
    {
        double[] v = _v;
        _tolerance = iterates ? IteratedTolerance : ImplicitStep.LinearTolerance;
        (_trusted, _lastMiss, _keepsMatrix) = (0, 0, false);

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
            Vectors.AddScaled(
                v,
                1,
                Correction(0, linearises: true) ?? throw StepFailures.Unsolved(problem, _level.Time, solver.Failure)
            );
        }
    }

    /// <summary>(shift + extra + L_h − g′)⁻¹ of the residual; null if that is not finite.</summary>
    private double[]? Correction(double extraShift, bool linearises)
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
        bool isKnownFinite =
            Vectors.Residual(_residual, _forcing, values, _level.Shift, _v) && extraShift == 0 && !_isAtStart;
        if (extraShift > 0)
        {
            Vectors.AddDifference(_residual, extraShift, _startV, _v);
        }

        if (linearises)
        {
            _jacobian = g.Linearised(t);
            _leastDecay = Vectors.Range(_jacobian.Decay).Least;
            _matrixAge = 0;
        }

        if (_isAtStart)
        {
            MoveFixedNodes();
        }

        Grid.ClearFixed(_residual);
        bool solved =
            (isKnownFinite || Vectors.FirstNotFinite(_residual) < 0)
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
