using Subdiffusion.Solver.Diagnosis;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver;

/// <summary>Runs solves. Each takes one thread, and any number may run at once.</summary>
public static class Solve
{
    /// <summary>Steps from 0 to T and measures the error at every level.</summary>
    /// <exception cref="ArgumentException">
    /// The domain or its sides are not those of an interval or a rectangle.
    /// </exception>
    /// <exception cref="SolveException">
    /// The data are unusable at some point, a step cannot be solved, or the solution blows up.
    /// </exception>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static SolveResult Run(SolveRequest request, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(request.Intervals, request.Problem.Polygon is null ? 2 : 1);
        if (request.Problem.Fault() is { } fault)
        {
            throw new ArgumentException(fault, nameof(request));
        }

        if (request.Problem.Derivatives is null && request.Alpha is not (> 0 and <= 2))
        {
            throw new ArgumentOutOfRangeException(nameof(request), request.Alpha, "α must be over 0 and at most 2.");
        }

        request = request.NeedsFullGrid ? request with { Reduction = Reduction.Off } : request;
        double started = WorkClock.Seconds;
        var problem = new BoundProblem(request, cancellation);
        var loop = new TimeLoop(request, problem);
        SpaceFamily space = SpaceList.Of(request.Space);
        if (loop.Fine is { } fine && !space.Nests(request.Intervals, fine.Intervals))
        {
            throw new SolveException(
                $"The fine grid with M = {fine.Intervals} does not hold the one with M = {request.Intervals}."
            );
        }

        // So far, its time is what a space asks to have added, or taken off.
        SolveResult result =
            request.Tolerance is not null && space is GridFamily grids
                ? loop.Run(
                    (size, _) => new AdaptiveGridSpace(problem, grids.Grid(problem, size), request.Linearization)
                )
                : space.Solve(request, problem, loop);
        double referenceSeconds = request.Reference == ErrorReference.Fine ? loop.FineSeconds : 0;
        return result with
        {
            MethodSeconds = WorkClock.Seconds - started + (result.MethodSeconds ?? 0) - referenceSeconds,
            Warnings = [.. DataCheck.Warnings(problem.Equation, space.IsSpectral, result), .. result.Warnings],
        };
    }
}
