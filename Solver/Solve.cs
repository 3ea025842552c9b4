using Subdiffusion.Solver.Checks;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Simd;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver;

/// <summary>Runs solves. Each takes one thread, and any number may run at once.</summary>
public static class Solve
{
    /// <summary>Steps from 0 to T and measures the error at every level.</summary>
    /// <exception cref="SolveException">A coefficient or a source is unusable at some point, or the solution blows up.</exception>
    /// <exception cref="OperationCanceledException">The solve was cancelled.</exception>
    public static SolveResult Run(SolveRequest request, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(request.Intervals, 2);
        if (
            !(
                request.Problem.Left < request.Problem.Right
                && double.IsFinite(request.Problem.Right - request.Problem.Left)
            )
        )
        {
            throw new ArgumentException("The domain must be finite, with Left below Right.", nameof(request));
        }

        using var workspace = new Workspace();
        var kernel = new CaputoKernel(request.Scheme, request.Alpha, request.Mesh);
        var problem = new BoundProblem(request, cancellation);
        var stepper = new Stepper(problem, kernel, request.Intervals, request.History, workspace);
        Target target = TargetOf(request, problem, stepper, workspace);
        var recorder = new Recorder(request, stepper);
        double initialSize = Size(stepper);

        ErrorNorms worst = default,
            now = default;
        recorder.Record(0, now);
        for (int n = 1; n <= request.Mesh.Steps; n++)
        {
            cancellation.ThrowIfCancellationRequested();
            target.Advance(request.Mesh[n]);
            now = stepper.Advance(target);
            worst = new(
                Math.Max(worst.H1, now.H1),
                Math.Max(worst.Energy, now.Energy),
                Math.Max(worst.L2, now.L2),
                Math.Max(worst.Max, now.Max)
            );
            recorder.Record(n, now);
        }

        return new SolveResult
        {
            Worst = worst,
            Final = now,
            SolutionSize = Math.Max(initialSize, Size(stepper)),
            Warnings =
            [
                .. DataCheck.Warnings(problem, request.Mesh.FinalTime),
                .. MeshWarnings(request),
                .. StepWarnings(request, stepper),
            ],
            Errors = recorder.Errors,
            Snapshots = recorder.Snapshots,
        };
    }

    private static Target TargetOf(SolveRequest request, BoundProblem problem, Stepper stepper, Workspace workspace)
    {
        if (request.Reference == ErrorReference.Exact && problem.Exact is { } exact)
        {
            return new ExactTarget(exact, stepper);
        }

        bool inTime = request.Reference != ErrorReference.FinerInSpace;
        bool inSpace = request.Reference is ErrorReference.FinerInSpace or ErrorReference.FinerInBoth;
        var kernel = new CaputoKernel(request.Scheme, request.Alpha, inTime ? request.Mesh.Refined() : request.Mesh);
        var fine = new Stepper(
            problem,
            kernel,
            inSpace ? 2 * request.Intervals : request.Intervals,
            request.History,
            workspace
        );
        return new FinerTarget(fine, inTime ? 2 : 1, stepper.Grid, workspace);
    }

    private static double Size(Stepper stepper)
    {
        double size = Math.Max(Math.Abs(stepper.Left), Math.Abs(stepper.Right));
        foreach (double value in stepper.Solution.Span)
        {
            size = Math.Abs(value) > size ? Math.Abs(value) : size;
        }

        return size;
    }

    // On such a step the discrete solution changes sign where the true one grows, and may even converge, to something else.
    private static string[] StepWarnings(SolveRequest request, Stepper stepper) =>
        stepper.IndefiniteSteps == 0
            ? []
            :
            [
                $"Steps are too long for the reaction `{request.Problem.Reaction}`: their matrix is indefinite, and they do not follow the solution's growth. Raise N until this warning goes.",
            ];

    private static string[] MeshWarnings(SolveRequest request) =>
        request.Scheme == Scheme.FracCN && request.Mesh.MaxStepRatio > 1.75 * (1 + 1e-12)
            ?
            [
                FormattableString.Invariant(
                    $"The step ratio τ_k/τ_(k+1) reaches {request.Mesh.MaxStepRatio:G4}; FracCN is proved stable only up to 7/4."
                ),
            ]
            : [];
}
