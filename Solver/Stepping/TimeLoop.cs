using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// One pass from 0 to T, with the error measured at every level. A finer solve that it is measured against keeps in
/// step with it, so that neither needs its past levels.
/// </summary>
internal sealed class TimeLoop(SolveRequest request, BoundProblem problem)
{
    public TimeDerivative Derivative { get; } =
        new(request.TimeScheme, problem.Derivatives, request.Mesh, problem.Cancellation);

    /// <summary>Null where the error is measured against the exact solution.</summary>
    public FineSolve? Fine { get; } = FineSolve.Of(request, problem);

    /// <summary>The time so far that went into the finer solve.</summary>
    public double FineSeconds { get; private set; }

    /// <summary>Does something for the finer solve, and counts its time as that solve's.</summary>
    public T ForFineSolve<T>(Func<T> work)
    {
        double started = WorkClock.Seconds;
        T result = work();
        FineSeconds += WorkClock.Seconds - started;
        return result;
    }

    /// <summary>Steps to T in new spaces of a given M.</summary>
    public SolveResult Run(Func<int, Workspace, ISpace> spaceOf)
    {
        using var workspace = new Workspace(problem.Cancellation);
        ISpace space = spaceOf(request.Intervals, workspace);
        return Run(space, Fine is null ? null : ForFineSolve(() => spaceOf(Fine.Intervals, workspace)), workspace);
    }

    /// <summary>
    /// Steps a new space to T. <paramref name="finer"/> is a new one for <see cref="Fine"/>, if there is one.
    /// </summary>
    public SolveResult Run(ISpace space, ISpace? finer, Workspace workspace)
    {
        var own = new Stepper(space, problem, Derivative, request.History, workspace);
        Stepper? fine = finer is null
            ? null
            : ForFineSolve(() => new Stepper(finer, problem, Fine!.Derivative, request.History, workspace));
        var reference = new Reference(finer is null ? problem.Exact : null, finer);
        IErrorMonitor error = space.MonitorError(reference);
        IErrorMonitor? size = request.MeasureReference ? space.MonitorReference(reference) : null;
        var recorder = new Recorder(request, space, error);
        double initialSize = space.SolutionSize();

        recorder.Record(0);
        for (int n = 1; n <= request.Mesh.Steps; n++)
        {
            double t = request.Mesh[n];
            problem.Cancellation.ThrowIfCancellationRequested();
            if (fine is not null)
            {
                CatchUp(fine, t);
            }

            own.Advance();
            error.Record(t);
            size?.Record(t);
            recorder.Record(n);
        }

        return new SolveResult
        {
            Worst = error.Worst(),
            Final = error.Last(),
            ReferenceWorst = size?.Worst(),
            ReferenceFinal = size?.Last(),
            SolutionSize = Math.Max(initialSize, space.SolutionSize()),
            Iterations = space.Iterations,
            Warnings = [.. Derivative.Warnings, .. space.Warnings],
            Errors = recorder.Errors,
            Snapshots = recorder.Snapshots,
        };
    }

    private void CatchUp(Stepper fine, double t)
    {
        double started = WorkClock.Seconds;
        while (FineSolve.NextIsNearer(fine.Mesh, fine.Level, t))
        {
            problem.Cancellation.ThrowIfCancellationRequested();
            fine.Advance();
        }

        FineSeconds += WorkClock.Seconds - started;
    }
}
