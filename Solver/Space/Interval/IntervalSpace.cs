using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// The tuned space for the paper's equation: differences on an interval, with Dirichlet ends and a steady, symmetric
/// L_h. A step is two passes over the vector lanes, and the second measures the error on its way. So the space is its
/// own monitor.
/// </summary>
internal sealed class IntervalSpace : IGridSpace, IErrorMonitor
{
    private readonly BoundProblem _problem;
    private readonly LaneLayout _layout;
    private readonly DiffusionSystem _system;
    private readonly FieldVectors _vectors;
    private readonly GridSource _source;
    private readonly Func<double, Ends> _boundary;
    private Ends _ends;

    // Gives the reference at a time: adds its inner values to a sum, and returns those at the ends.
    private Func<Combination, double, Ends> _sampleReference = (_, _) => default;
    private readonly Combination _reference = new();
    private ErrorNorms _last;
    private ErrorNorms _worst;

    public IntervalSpace(BoundProblem problem, Grid grid, Workspace workspace)
    {
        var line = (DifferenceDirection)grid.Directions[0];
        var inner = new Points(line.Nodes[1..^1]);
        double[] mu = new GridDiffusivity(problem, grid).Values[0];
        double[] c = SampledField.Once(problem.Reaction, inner, problem.FinalTime, problem.Cancellation);
        double[] initial = SampledField.Once(problem.Initial, grid.Nodes, 0, problem.Cancellation);

        Grid = grid;
        _problem = problem;
        _layout = new LaneLayout(grid.Intervals);
        _system = new DiffusionSystem(_layout, line.Spacing, mu, c, initial.AsSpan(1..^1), workspace);
        _vectors = new FieldVectors(inner, Width, _layout.Scatter, workspace, problem.Cancellation);
        _source = new GridSource(problem, grid, _vectors, 1..^1);
        _boundary = AtEnds(problem.ValueOn(problem.Sides[0]), problem.ValueOn(problem.Sides[1]));
        _ends = new(initial[0], initial[^1]);
    }

    public Grid Grid { get; }

    public int Width => _layout.Width;

    public IEnumerable<string> Warnings => [];

    public static bool Takes(BoundProblem problem) =>
        problem.Equation is { IsSymmetricAndSteady: true, Sides: [{ IsDirichlet: true }, { IsDirichlet: true }] };

    public void Step(in Level level, Combination past, Pinned increment)
    {
        // Divided by 1 − ν, the step reads (A₀/(1 − ν) + L_h) d = (f + past − L_h u)/(1 − ν), with the ends at t_{n−ν}.
        double nu = level.Offset;
        double scale = 1 / (1 - nu);
        Ends next = _boundary(level.Time);
        var boundary = new Ends(
            next.Left - nu * (next.Left - _ends.Left),
            next.Right - nu * (next.Right - _ends.Right)
        );

        _source.AddTo(past, level);
        _reference.Clear();
        Ends referenceEnds = _sampleReference(_reference, level.Time);
        _system.Step(past, boundary, level.Shift, scale, increment, _reference);

        _ends = next;
        _last = _system.Norms(_reference, new Ends(referenceEnds.Left - next.Left, referenceEnds.Right - next.Right));
        if (!_last.IsFinite)
        {
            throw StepFailures.BlowUp(_problem, level.Time);
        }
    }

    public void CopySolution(Span<double> values)
    {
        values[0] = _ends.Left;
        _layout.Gather(_system.Solution, values[1..^1]);
        values[^1] = _ends.Right;
    }

    public Pinned StartVector(Field field) =>
        _vectors.Of(SampledField.Once(field, Grid.EquationPoints, 0, _problem.Cancellation).AsSpan(1..^1));

    public IErrorMonitor MonitorError(Reference reference)
    {
        _sampleReference = reference.Finer is IntervalSpace finer ? Restricted(finer) : Sampled(reference.Exact!);
        return this;
    }

    public IErrorMonitor MonitorReference(Reference reference) =>
        new NodalErrorMonitor(_problem, Grid, reference, own: null);

    public void Record(double t) => _worst = _worst.AtLeast(_last);

    public ErrorNorms Last() => _last;

    public ErrorNorms Worst() => _worst;

    private Func<double, Ends> AtEnds(Field left, Field right)
    {
        var atLeft = new SampledField(left, new Points([Grid.Directions[0].Low]), _problem.Cancellation);
        var atRight = new SampledField(right, new Points([Grid.Directions[0].High]), _problem.Cancellation);
        return t => new Ends(atLeft.Single(t), atRight.Single(t));
    }

    private Func<Combination, double, Ends> Sampled(Field exact)
    {
        AddField addInner = _vectors.Sample(exact);
        Func<double, Ends> ends = AtEnds(exact, exact);
        return (sum, t) =>
        {
            addInner(sum, t, 1);
            return ends(t);
        };
    }

    private Func<Combination, double, Ends> Restricted(IntervalSpace finer)
    {
        // On the same grid the finer solution serves as it lies.
        int ratio = finer.Grid.Intervals / Grid.Intervals;
        Pinned restricted = ratio == 1 ? finer._system.Solution : _vectors.Of([]);
        var places = new (int Coarse, int Fine)[ratio == 1 ? 0 : Grid.Intervals - 1];
        for (int i = 1; i <= places.Length; i++)
        {
            places[i - 1] = (_layout.Place(i), finer._layout.Place(ratio * i));
        }

        return (sum, _) =>
        {
            Span<double> target = restricted.Span;
            Span<double> solution = finer._system.Solution.Span;
            foreach ((int coarse, int fine) in places)
            {
                target[coarse] = solution[fine];
            }

            sum.Add(1, restricted);
            return finer._ends;
        };
    }
}
