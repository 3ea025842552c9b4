using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Time;
using static System.FormattableString;

namespace Subdiffusion.Solver.Stepping;

/// <summary>The finer solve that an error is measured against.</summary>
internal sealed record FineSolve(TimeDerivative Derivative, int Intervals)
{
    /// <summary>Null where the request is measured against the exact solution, or nothing.</summary>
    public static FineSolve? Of(SolveRequest request, BoundProblem problem)
    {
        if (
            request.Reference == ErrorReference.None
            || (request.Reference == ErrorReference.Exact && problem.Exact is not null)
        )
        {
            return null;
        }

        (TimeMesh mesh, int intervals) = request.Reference switch
        {
            ErrorReference.FinerInSpace => (request.Mesh, 2 * request.Intervals),
            ErrorReference.FinerInBoth => (request.Mesh.Refined(), 2 * request.Intervals),
            ErrorReference.Fine => (
                Containing(request.FineMesh ?? request.Mesh, request.Mesh),
                request.FineIntervals ?? request.Intervals
            ),
            _ => (request.Mesh.Refined(), request.Intervals),
        };
        return new(new TimeDerivative(request.TimeScheme, problem.Derivatives, mesh, problem.Cancellation), intervals);
    }

    /// <summary>
    /// Whether level k + 1 lies nearer to t than level k does. Meshes that are built apart agree only to rounding.
    /// </summary>
    public static bool NextIsNearer(TimeMesh mesh, int k, double t) => k < mesh.Steps && mesh[k + 1] - t < t - mesh[k];

    private static TimeMesh Containing(TimeMesh fine, TimeMesh coarse)
    {
        int k = 0;
        for (int n = 1; n <= coarse.Steps; n++)
        {
            while (NextIsNearer(fine, k, coarse[n]))
            {
                k++;
            }

            if (Math.Abs(fine[k] - coarse[n]) > 1e-12 * coarse[n])
            {
                string level = Invariant($"t_{n} = {coarse[n]:G6}");
                throw new SolveException(
                    $"The fine mesh of {fine.Steps} steps does not hold {level} of the coarse one."
                );
            }
        }

        return fine;
    }
}
