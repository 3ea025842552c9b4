using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A value at each node of a grid, for steps that may be taken back. It takes g implicitly, and no memory term.</summary>
internal sealed class AdaptiveGridSpace : IGridSpace, IAdaptiveSpace
{
    private readonly BoundProblem _problem;
    private readonly Linearization _linearization;
    private readonly GridEquation _equation;
    private readonly DirichletData _dirichlet;
    private readonly SampledField _source;
    private readonly PecletMonitor _peclet;
    private readonly double[] _forcing;
    private readonly double[] _change;
    private ImplicitStep _step;
    private long _earlierIterations;
    private (double, double)? _extremes;

    public AdaptiveGridSpace(BoundProblem problem, Grid grid, Linearization linearization)
    {
        Grid = grid;
        _problem = problem;
        _linearization = linearization;
        _equation = new GridEquation(problem, grid);
        _step = new ImplicitStep(problem, _equation);
        _dirichlet = new DirichletData(problem, grid, problem.ValueOn);
        _source = new SampledField(problem.Source, grid.EquationPoints, problem.Cancellation);
        _peclet = new PecletMonitor(problem, _equation);
        _forcing = new double[grid.Count];
        _change = new double[grid.Count];
        Solution = SampledField.Once(problem.Initial, grid.Nodes, 0, problem.Cancellation);
    }

    public Grid Grid { get; }

    public double[] Solution { get; }

    public int Width => Pack.Padded(Grid.Count);

    public int[] FixedNodes => Grid.FixedNodes;

    public bool IsIndefinite => _step.WasIndefinite;

    public long? Iterations => _equation.Nonlinear is null ? null : _earlierIterations + _step.Iterations;

    public IEnumerable<string> Warnings => _peclet.Warnings;

    public (double Diffusivity, double Reaction) Extremes =>
        _equation.Operator.IsSteady ? _extremes ??= ExtremesOf(_equation.Operator) : ExtremesOf(_equation.Operator);

    public void Step(in Level level, Combination past, Pinned increment)
    {
        double theta = 1 - level.Offset;
        past.Evaluate(_forcing);
        _source.Evaluate(level.OffsetTime, _change);
        Vectors.AddScaled(_forcing, 1, _change);
        _equation.MoveTo(level.OffsetTime);

        Array.Clear(_change);
        Impose(level.Time, _change);
        foreach (int node in FixedNodes)
        {
            _change[node] = theta * (_change[node] - Solution[node]);
        }

        _step.Solve(level, _linearization, _forcing, Solution, _change);
        Vectors.Scale(_change, 1 / theta);
        Vectors.AddScaled(Solution, 1, _change);
        if (Vectors.FirstNotFinite(Solution) >= 0)
        {
            throw StepFailures.BlowUp(_problem, level.Time);
        }

        _change.CopyTo(increment.Span);
        _peclet.Observe(Solution, level);
    }

    public void Retract(double[] u)
    {
        u.CopyTo(Solution, 0);

        // A step remembers that it was indefinite, and beside a barrier of g it starts from its last root.
        if (IsIndefinite || _equation.Nonlinear is { HasBarriers: true })
        {
            _earlierIterations += _step.Iterations;
            _step = new ImplicitStep(_problem, _equation);
        }
    }

    public void Impose(double t, double[] u) => _dirichlet.Impose(t, u);

    public double Residual(double t, double[] u, double[] derivative)
    {
        double[] residual = _change;
        _equation.MoveTo(t);
        _equation.Operator.Apply(0, u, residual, withData: true);
        _source.Evaluate(t, _forcing);
        Vectors.AddDifference(residual, 1, derivative, _forcing);
        if (_equation.Nonlinear is { } g)
        {
            Vectors.AddScaled(residual, -1, g.Evaluate(u, t));
        }

        Grid.ClearFixed(residual);
        return Math.Sqrt(Vectors.Dot(Grid.Weights, residual, residual));
    }

    public void CopySolution(Span<double> values) => Solution.CopyTo(values);

    public double SolutionSize() => Vectors.MaxAbs(Solution);

    public Pinned StartVector(Field field) =>
        throw new System.Diagnostics.UnreachableException("Adaptive steps take no wave or memory.");

    public IErrorMonitor MonitorError(Reference reference) =>
        new NodalErrorMonitor(_problem, Grid, reference, own: Solution);

    public IErrorMonitor MonitorReference(Reference reference) =>
        new NodalErrorMonitor(_problem, Grid, reference, own: null);

    private static (double, double) ExtremesOf(GridOperator a) =>
        (
            a.Diffusivity.Min(mu => Vectors.Range(mu).Least),
            a.HasNegativeTransfer ? double.PositiveInfinity : -Vectors.Range(a.Decay).Least
        );
}
