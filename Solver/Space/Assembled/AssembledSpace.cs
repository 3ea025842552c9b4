using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using static System.FormattableString;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The plain space of a discretisation, which takes every problem: a value at each node, and a sparse solve a step.
/// </summary>
internal sealed class AssembledSpace(AssembledEquation equation, Linearization linearization, Workspace workspace)
    : NodalSpace(equation.Space),
        IAdaptiveSpace
{
    private readonly double[] _u = [.. equation.Space.Initial];
    private readonly double[] _forcing = new double[equation.Space.Count];
    private readonly double[] _scratch = new double[equation.Space.Count];

    // u^{n−ν} − u^{n−1} during a step, and u^n − u^{n−1} after it.
    private readonly double[] _change = new double[equation.Space.Count];
    private readonly Dictionary<Expr, (Coefficient Weight, SparseMatrix Mass)> _memories = [];
    private AssembledStep _step = new(equation, linearization);
    private long _earlierIterations;
    private LoadNorm? _loadNorm;
    private double _time;
    private double _lastStep = double.PositiveInfinity;
    private int _steps;
    private double _peclet;

    public override double[] Solution => _u;

    public override int Width { get; } = Pack.Padded(equation.Space.Count);

    public override long? Iterations => equation.Nonlinear is null ? null : _earlierIterations + _step.Iterations;

    public int[] FixedNodes => Discretisation.FixedNodes;

    public bool IsIndefinite => _step.WasIndefinite;

    public (double Diffusivity, double Reaction) Extremes =>
        (equation.Operator.Diffusivity.Least, equation.Operator.Growth);

    public override IEnumerable<string> Warnings =>
        new[]
        {
            _peclet > 1 + 1e-9 ? PecletWarning : null,
            _step.WasIndefinite ? StepFailures.IndefiniteSteps(Problem) : null,
        }.OfType<string>();

    private string PecletWarning =>
        Invariant($"Convection makes the mesh too coarse: the cell Péclet number |b|·h/(2μ) reaches {_peclet:0.0}, ")
        + "and over 1 the solution may oscillate. It falls in proportion as M grows.";

    private BoundProblem Problem => Discretisation.Data.Problem;

    public override Pinned StartVector(Field field)
    {
        Pinned vector = workspace.Rent(Width);
        Discretisation.Project(field).CopyTo(vector.Span);
        return vector;
    }

    public override void Step(in Level level, Combination past, Pinned increment)
    {
        double theta = 1 - level.Offset;
        SetForcing(level, past);
        equation.Operator.MoveTo(level.OffsetTime);
        foreach (LocalMemory memory in level.Memory ?? [])
        {
            AddMemory(memory, level);
        }

        StartChange(level.Time, theta);
        _step.Solve(level, _forcing, _u, _change);

        Vectors.Scale(_change, 1 / theta);
        Vectors.AddScaled(_u, 1, _change);
        if (Vectors.FirstNotFinite(_u) >= 0)
        {
            throw StepFailures.BlowUp(Problem, level.Time);
        }

        _change.CopyTo(increment.Span);
        _lastStep = level.Time - _time;
        _time = level.Time;
        ObservePeclet(level);
    }

    public void Retract(double[] u)
    {
        u.CopyTo(_u, 0);

        // A step remembers that it was indefinite, and beside a barrier of g it starts from its last root.
        if (IsIndefinite || equation.Nonlinear is { HasBarriers: true })
        {
            _earlierIterations += _step.Iterations;
            _step = new(equation, linearization);
        }
    }

    public void Impose(double t, double[] u) => equation.Impose(t, u);

    public double Residual(double t, double[] u, double[] derivative)
    {
        Array.Clear(_forcing);
        equation.Source.AddTo(_forcing, t);
        equation.Fluxes.AddTo(_forcing, t);
        equation.Nonlinear?.AddTo(_forcing, u, t);
        equation.Operator.MoveTo(t);
        equation.Operator.Matrix.AddProduct(-1, u, _forcing);
        Discretisation.Mass.AddProduct(-1, derivative, _forcing);
        return (_loadNorm ??= new(Discretisation)).Of(_forcing);
    }

    /// <summary>All that is known before the step: M·past, the loads, the scheme's correction, and an explicit g.</summary>
    private void SetForcing(in Level level, Combination past)
    {
        past.Evaluate(_scratch);
        Discretisation.Mass.Multiply(_scratch, _forcing);
        foreach ((double time, double share) in AssembledEquation.SourceTimes(level))
        {
            equation.Source.AddTo(_forcing, time, share);
        }

        equation.Fluxes.AddTo(_forcing, level.OffsetTime);
        if (level.Correction != 0)
        {
            Vectors.AddScaled(_forcing, level.Correction, equation.InitialRate);
        }

        if (equation.Nonlinear is { } g && linearization is Linearization.Extrapolated or Linearization.Lagged)
        {
            double reach = linearization == Linearization.Extrapolated ? (level.OffsetTime - _time) / _lastStep : 0;
            Vectors.Combine(_scratch, 1, _u, reach, _change);
            g.AddTo(_forcing, _scratch, level.OffsetTime);
        }
    }

    /// <summary>With W = (weight ·, ·), the term is κ W (u^{n−ν} − u^{n−1}) − W past, where κ = leading/(1 − ν).</summary>
    private void AddMemory(LocalMemory memory, in Level level)
    {
        if (!_memories.TryGetValue(memory.Weight, out (Coefficient Weight, SparseMatrix Mass) term))
        {
            Field field = Problem.FieldOf("the weight of the memory", memory.Weight);
            term = _memories[memory.Weight] = (
                new(field, Discretisation.Points, Problem.Cancellation),
                new(Discretisation.Pattern)
            );
        }

        if (_steps == 0 || !term.Weight.IsSteady)
        {
            Array.Clear(term.Mass.Values);
            term.Weight.MoveTo(level.OffsetTime);
            term.Weight.AddTo(term.Mass, 1, Discretisation.Form(Part.Value, Part.Value));
        }

        double kappa = memory.Leading / (1 - level.Offset);
        memory.Past.Span[.._scratch.Length].CopyTo(_scratch);
        Vectors.AddScaled(_scratch, kappa, _u);
        term.Mass.AddProduct(1, _scratch, _forcing);
        equation.Operator.Add(kappa, term.Mass, term.Weight.Range.Least);
    }

    /// <summary>
    /// The change is known at the fixed nodes, which take their data at t_n, and starts from 0 at the free ones.
    /// </summary>
    private void StartChange(double t, double theta)
    {
        Array.Clear(_change);
        equation.Impose(t, _change);
        foreach (int node in Discretisation.FixedNodes)
        {
            _change[node] = theta * (_change[node] - _u[node]);
        }
    }

    /// <summary>In the first step; and where the coefficients change, now and then and in the last.</summary>
    private void ObservePeclet(in Level level)
    {
        const int StepsBetweenLooks = 8;
        bool isDue = _steps % StepsBetweenLooks == 0 || level.Time == Problem.FinalTime;
        if (Problem.Equation.HasConvection && (_steps == 0 || (isDue && !Discretisation.Data.IsSteady)))
        {
            _peclet = Math.Max(
                _peclet,
                Discretisation.Peclet(equation.Operator.Velocity, equation.Operator.Diffusivity)
            );
        }

        _steps++;
    }
}
