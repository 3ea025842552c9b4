using Subdiffusion.Solver.Checks;
using Subdiffusion.Solver.Cost;
using Subdiffusion.Solver.FullGrid;
using Subdiffusion.Solver.Grids;
using Subdiffusion.Solver.Interval;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Reduced;
using Subdiffusion.Solver.Simd;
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
        ArgumentOutOfRangeException.ThrowIfLessThan(request.Intervals, 2);
        if (request.Problem.Fault() is { } fault)
        {
            throw new ArgumentException(fault, nameof(request));
        }

        if (request.Problem.Derivatives is null && request.Alpha is not (> 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(
                nameof(request),
                request.Alpha,
                "α must lie strictly between 0 and 1."
            );
        }

        double started = WorkClock.Seconds;
        var problem = new BoundProblem(request, cancellation);
        var march = new March(request, problem);
        SolveResult result = OnReducedBasis(request, problem, march, out double secondsSaved)
            ?? OnFullGrid(request, problem, march);
        double referenceSeconds = request.Reference == ErrorReference.Fine ? march.FineSeconds : 0;
        return result with
        {
            MethodSeconds = WorkClock.Seconds - started + secondsSaved - referenceSeconds,
            Warnings = [.. DataCheck.Warnings(problem, request.Space), .. result.Warnings],
        };
    }

    /// <summary>Null where a basis does not apply, would cost more, or cannot prove itself.</summary>
    private static SolveResult? OnReducedBasis(
        SolveRequest request,
        BoundProblem problem,
        March march,
        out double secondsSaved
    )
    {
        secondsSaved = 0;
        if (request.Reduction == Reduction.Off || request.History == HistoryMethod.Direct)
        {
            return null;
        }

        var own = new Workload(
            ProblemShape.Of(problem),
            request.Space,
            request.Linearization,
            request.Mesh.Steps,
            request.Intervals
        );
        Workload? finer = null;
        if (march.Fine is { } fine)
        {
            finer = own with { Steps = fine.Derivative.Mesh.Steps, Intervals = fine.Intervals };
        }

        if (!own.PrefersBasis(finer))
        {
            return null;
        }

        try
        {
            var reduced = new ReducedSolve(request, problem, march, SharedCache.OfProcess);
            SolveResult? result = reduced.Run();
            secondsSaved = reduced.SecondsSaved;
            return result;
        }
        catch (SolveException)
        {
            // If the fault is the problem's, the full grid meets it too, and names its place.
            return null;
        }
    }

    private static SolveResult OnFullGrid(SolveRequest request, BoundProblem problem, March march)
    {
        using var workspace = new Workspace(problem.Cancellation);
        ISpace space = Space(request.Intervals);
        ISpace? finer = march.Fine is { } fine ? march.ForFineSolve(() => Space(fine.Intervals)) : null;
        return march.Run(space, finer, workspace);

        ISpace Space(int intervals)
        {
            var grid = new Grid(problem, request.Space, intervals);
            return IntervalSpace.Takes(problem, request.Space)
                ? new IntervalSpace(problem, grid, workspace)
                : new GridSpace(problem, grid, request.Linearization, workspace);
        }
    }
}
