using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>A space whose solution is that of a discretisation, however it holds it.</summary>
internal abstract class NodalSpace(Discretisation discretisation) : ISpace
{
    public Discretisation Discretisation => discretisation;

    /// <summary>u at every node. It holds until the next step.</summary>
    public abstract double[] Solution { get; }

    public abstract int Width { get; }

    public virtual IEnumerable<string> Warnings => [];

    public virtual long? Iterations => null;

    public abstract void Step(in Level level, Combination past, Pinned increment);

    public abstract Pinned StartVector(Field field);

    public double SolutionSize() => Vectors.MaxAbs(Solution);

    public Snapshot Snapshot(int level, double t) => discretisation.Snapshot(Solution, level, t);

    public IErrorMonitor MonitorError(Reference reference) => new Monitor(this, reference, () => Solution);

    public IErrorMonitor MonitorReference(Reference reference)
    {
        var zero = new double[discretisation.Count];
        return new Monitor(this, reference, () => zero);
    }

    private sealed class Monitor(NodalSpace own, Reference reference, Func<double[]> solution) : IErrorMonitor
    {
        private ErrorNorms _last;
        private ErrorNorms _worst;

        public void Record(double t)
        {
            Discretisation space = own.Discretisation;
            _last = reference.Finer is NodalSpace finer
                ? space.Error(solution(), t, finer.Discretisation, finer.Solution)
                : space.Error(solution(), t);
            _worst = _last.IsFinite ? _worst.AtLeast(_last) : throw StepFailures.BlowUp(space.Data.Problem, t);
        }

        public ErrorNorms Last() => _last;

        public ErrorNorms Worst() => _worst;
    }
}
