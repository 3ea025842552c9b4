using Subdiffusion.Solver.History;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// The time-weighted scheme (2.3), one level at a time. With d = u^n − u^{n−1} and u^{n−ν} = u^{n−1} + (1 − ν) d it reads
/// (A₀ + (1 − ν)(L_h − c)) d = f(t_{n−ν}) − history − (L_h − c) u^{n−1}.
/// Solving for the increment, with the residual in flux form, keeps rounding errors from adding up over the levels.
/// </summary>
internal sealed class Stepper
{
    private readonly BoundProblem _problem;
    private readonly CaputoKernel _kernel;
    private readonly IHistory _history;
    private readonly DiffusionSystem _system;
    private readonly SampledField _source;
    private readonly Combination _forcing = new();
    private int _level;

    public Stepper(BoundProblem problem, CaputoKernel kernel, int intervals, HistoryMethod history, Workspace workspace)
    {
        (_problem, _kernel, Grid) = (problem, kernel, new Grid(problem.Problem.Left, problem.Problem.Right, intervals));
        Pinned scratch = workspace.Rent(intervals + 1);
        Span<double> midpoints = scratch.Span[..intervals],
            mu = workspace.Rent(intervals).Span,
            c = workspace.Rent(intervals - 1).Span;
        for (int i = 0; i < intervals; i++)
        {
            midpoints[i] = Grid.Nodes[0] + (i + 0.5) * Grid.Spacing;
        }

        problem.Diffusivity(midpoints, mu);
        problem.Reaction(Grid.Inner, c);
        problem.Initial(Grid.Nodes, scratch.Span);
        (Left, Right) = (scratch[0], scratch[intervals]);
        _system = new DiffusionSystem(Grid, mu, c, scratch.Span[1..^1], workspace);
        Sampler = new Sampler(Grid, scratch, workspace);
        _source = Sampler.Sample(problem.Source);
        _history =
            history == HistoryMethod.Direct
                ? new DirectHistory(kernel, Grid.Width, workspace)
                : new FastHistory(kernel, Grid.Width, workspace);
    }

    public Grid Grid { get; }

    public Sampler Sampler { get; }

    public Pinned Solution => _system.Solution;

    public int IndefiniteSteps => _system.IndefiniteSteps;

    public double Left { get; private set; }

    public double Right { get; private set; }

    /// <summary>The solution at node i, for 0 ≤ i ≤ M.</summary>
    public double this[int i] =>
        i == 0 ? Left
        : i == Grid.Intervals ? Right
        : Solution[Grid.Place(i)];

    /// <summary>Takes one step, and returns the norms of reference − u at the new level.</summary>
    public ErrorNorms Advance(Target target)
    {
        int n = ++_level;
        double nu = _kernel.Offset,
            t = _kernel.Mesh[n];
        double left = _problem.LeftBoundary.FiniteAt(Grid.Nodes[0], t),
            right = _problem.RightBoundary.FiniteAt(Grid.Nodes[^1], t);

        _forcing.Clear();
        _source.AddTo(_forcing, _kernel.OffsetTime(n));
        double leading = _history.Recall(n, _forcing);
        Pinned slot = _history.Increment;
        slot[Grid.Place(1)] -= _system.LeftConductance * (left - nu * (left - Left));
        slot[Grid.Place(Grid.Intervals - 1)] -= _system.RightConductance * (right - nu * (right - Right));
        if (!_system.Step(_forcing, leading / (1 - nu), 1 / (1 - nu), slot, target.Inner))
        {
            throw new SolveException(
                $"The step to {Field.Place(null, t)} has no finite solution: the reaction `{_problem.Problem.Reaction}` makes its matrix singular, or the solution blows up. Take shorter steps."
            );
        }

        (Left, Right) = (left, right);
        ErrorNorms norms = _system.Norms(target.Inner, target.Left - left, target.Right - right);
        return double.IsFinite(norms.H1 + norms.Energy + norms.L2)
            ? norms
            : throw new SolveException(
                $"The solution blows up at {Field.Place(null, t)}, under the reaction `{_problem.Problem.Reaction}` and {_problem.Source.Name}."
            );
    }
}
