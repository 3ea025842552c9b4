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
        if (request.Tolerance is not null)
        {
            return RunAdaptively((IAdaptiveSpace)space, (IAdaptiveSpace?)finer, workspace);
        }

        var own = new Stepper(space, problem, Derivative, request.History, workspace);
        Stepper? fine = finer is null
            ? null
            : ForFineSolve(() => new Stepper(finer, problem, Fine!.Derivative, request.History, workspace));
        var recorder = new Recorder(request, problem, space, finer);
        for (int n = 1; n <= request.Mesh.Steps; n++)
        {
            double t = request.Mesh[n];
            problem.Cancellation.ThrowIfCancellationRequested();
            if (fine is not null)
            {
                CatchUp(fine, t);
            }

            own.Advance();
            recorder.Record(n, t);
            request.Progress?.Invoke((double)n / request.Mesh.Steps);
        }

        return recorder.Result(Derivative.Warnings);
    }

    /// <summary>The finer solve follows the chosen steps, and halves each if it is finer in time.</summary>
    private SolveResult RunAdaptively(IAdaptiveSpace space, IAdaptiveSpace? finer, Workspace workspace)
    {
        var own = new AdaptiveStepper(space, request, problem, workspace);
        TrialStepper? fine = finer is null
            ? null
            : new(finer, problem, request.TimeScheme, isSampled: false, workspace);
        var recorder = new Recorder(request, problem, space, finer);
        while (own.Time < problem.FinalTime)
        {
            own.Advance();
            if (fine is not null)
            {
                CatchUp(fine, Fine!.Derivative.Mesh.Steps == 1 ? [own.Time] : [(fine.Time + own.Time) / 2, own.Time]);
            }

            recorder.Record(own.Level, own.Time);
            request.Progress?.Invoke(own.Share);
        }

        SolveResult result = recorder.Result(own.Warnings);
        return result with { Simulation = result.Simulation! with { IsBound = own.IsBound } };
    }

    private void CatchUp(TrialStepper fine, ReadOnlySpan<double> times)
    {
        double started = WorkClock.Seconds;
        foreach (double t in times)
        {
            fine.Try(t);
            fine.Keep();
        }

        FineSeconds += WorkClock.Seconds - started;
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
