using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The plain space, which takes every problem: a value at each node of the grid, in order.</summary>
internal sealed class GridSpace : IGridSpace
{
    private readonly BoundProblem _problem;
    private readonly Linearization _linearization;
    private readonly GridEquation _equation;
    private readonly ImplicitStep _step;
    private readonly DirichletData _dirichlet;
    private readonly FieldVectors _vectors;
    private readonly GridSource _source;
    private readonly Dictionary<Expr, SampledField> _memoryWeights = [];
    private readonly PecletMonitor _peclet;
    private readonly double[] _u;
    private readonly double[] _forcing;
    private readonly double[] _guess;

    // u^{n−ν} − u^{n−1} during a step, and u^n − u^{n−1} after it.
    private readonly double[] _change;
    private double _time;
    private double _lastStep = double.PositiveInfinity;

    /// <summary><paramref name="predicts"/> lets Newton's method start from a guess.</summary>
    public GridSpace(
        BoundProblem problem,
        Grid grid,
        Linearization linearization,
        Workspace workspace,
        bool predicts = true
    )
    {
        Grid = grid;
        Width = Pack.Padded(grid.Count);
        _problem = problem;
        _linearization = linearization;
        _equation = new GridEquation(problem, grid);

        // A guess might lie past a barrier of g.
        predicts &= linearization == Linearization.None && _equation.Nonlinear is { HasBarriers: false };
        _step = new ImplicitStep(problem, _equation, predicts ? new Predictor(grid.Count, workspace) : null);
        _dirichlet = new DirichletData(problem, grid, problem.ValueOn);
        _vectors = new FieldVectors(grid.EquationPoints, Width, InOrder, workspace, problem.Cancellation);
        _source = new GridSource(problem, grid, _vectors, ..);
        _peclet = new PecletMonitor(problem, _equation);
        _u = SampledField.Once(problem.Initial, grid.Nodes, 0, problem.Cancellation);
        _forcing = new double[grid.Count];
        _change = new double[grid.Count];
        _guess = new double[grid.Count];
    }

    public Grid Grid { get; }

    /// <summary>u at every node.</summary>
    public ReadOnlySpan<double> Solution => _u;

    public int Width { get; }

    public long? Iterations => _equation.Nonlinear is null ? null : _step.Iterations;

    public IEnumerable<string> Warnings =>
        _step.WasIndefinite ? [.. _peclet.Warnings, StepFailures.IndefiniteSteps(_problem)] : _peclet.Warnings;

    public void Step(in Level level, Combination past, Pinned increment)
    {
        double theta = 1 - level.Offset;
        _source.AddTo(past, level);
        past.Evaluate(_forcing);
        _equation.MoveTo(level.OffsetTime);
        foreach (LocalMemory memory in level.Memory ?? [])
        {
            AddMemory(memory, level);
        }

        if (_equation.Nonlinear is { } g && _linearization is Linearization.Extrapolated or Linearization.Lagged)
        {
            Vectors.AddScaled(_forcing, 1, g.Evaluate(ExplicitState(level.OffsetTime), level.OffsetTime));
        }

        StartChange(level.Time, theta);
        _step.Solve(level, _linearization, _forcing, _u, _change);
        if (!Vectors.Advance(_u, 1 / theta, _change, increment.Span))
        {
            throw StepFailures.BlowUp(_problem, level.Time);
        }

        _lastStep = level.Time - _time;
        _time = level.Time;
        _peclet.Observe(_u, level);
    }

    public void CopySolution(Span<double> values) => _u.CopyTo(values);

    public Pinned StartVector(Field field) =>
        _vectors.Of(SampledField.Once(field, Grid.EquationPoints, 0, _problem.Cancellation));

    public IErrorMonitor MonitorError(Reference reference) => new NodalErrorMonitor(_problem, Grid, reference, own: _u);

    public IErrorMonitor MonitorReference(Reference reference) =>
        new NodalErrorMonitor(_problem, Grid, reference, own: null);

    private static void InOrder(ReadOnlySpan<double> values, Pinned vector) => values.CopyTo(vector.Span);

    /// <summary>The part of the coming increment is κ (u^{n−ν} − u^{n−1}), with κ = weight·leading/(1 − ν): a reaction, and a source.</summary>
    private void AddMemory(LocalMemory memory, in Level level)
    {
        if (!_memoryWeights.TryGetValue(memory.Weight, out SampledField? sampled))
        {
            sampled = new(
                _problem.FieldOf("the weight of the memory", memory.Weight),
                Grid.EquationPoints,
                _problem.Cancellation
            );
            _memoryWeights[memory.Weight] = sampled;
        }

        double[] weight = _guess;
        sampled.Evaluate(level.OffsetTime, weight);
        Vectors.AddProduct(_forcing, weight, memory.Past.Span);
        Vectors.Scale(weight, memory.Leading / (1 - level.Offset));
        Vectors.AddScaled(_equation.Operator.Decay, 1, weight);
        Vectors.AddProduct(_forcing, weight, _u);
    }

    /// <summary>
    /// Where an explicit g is taken: on the line through the last two levels, read at t, or at the last level.
    /// </summary>
    private double[] ExplicitState(double t)
    {
        double reach = _linearization == Linearization.Extrapolated ? (t - _time) / _lastStep : 0;
        Vectors.Combine(_guess, 1, _u, reach, _change);
        return _guess;
    }

    /// <summary>The change is known at the fixed nodes, which take their data at t_n.</summary>
    private void StartChange(double t, double theta)
    {
        _dirichlet.Impose(t, _change);
        foreach (int node in Grid.FixedNodes)
        {
            _change[node] = theta * (_change[node] - _u[node]);
        }
    }
}
