using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// Measures node by node, in plain sums: the reference less the solution in <c>own</c>, an array that its space keeps current, or without one the reference.
/// </summary>
internal sealed class NodalErrorMonitor : IErrorMonitor
{
    private readonly BoundProblem _problem;

    private readonly GridDiffusivity _diffusivity;
    private readonly GridNorms _norms;
    private readonly Action<double> _sample;
    private readonly double[] _values;

    private ErrorNorms _last;
    private ErrorNorms _worst;

    public NodalErrorMonitor(BoundProblem problem, Grid grid, Reference reference, double[]? own)
    {
        _problem = problem;

        _diffusivity = new GridDiffusivity(problem, grid);
        _norms = new GridNorms(grid);
        _values = new double[grid.Count];

        if (reference.Finer is IGridSpace finer)
        {
            var restriction = new Restriction(finer.Grid, grid);
            var fine = new double[finer.Grid.Count];
            _sample = _ =>
            {
                finer.CopySolution(fine);
                restriction.Apply(fine, _values);
                Vectors.Difference(_values, 1, _values, own);
            };
        }
        else
        {
            var exact = new SampledField(reference.Exact!, grid.Nodes, problem.Cancellation);
            _sample = t => exact.Evaluate(t, _values, less: own);
        }
    }

    public void Record(double t)
    {
        _sample(t);

        _diffusivity.MoveTo(t);
        _last = _norms.Of(_values, _diffusivity);
        if (!_last.IsFinite)
        {
            throw StepFailures.BlowUp(_problem, t);
        }

        _worst = _worst.AtLeast(_last);
    }

    public ErrorNorms Last() => _last;

    public ErrorNorms Worst() => _worst;
}
