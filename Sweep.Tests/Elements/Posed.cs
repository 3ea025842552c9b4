using Subdiffusion.Client.Expansion;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Tests.Elements;

/// <summary>One point of a sweep file, as the spaces with assembled matrices take it. The plan holds its mesh.</summary>
internal sealed record Posed(SolveRequest Request, SweepPlan Plan)
{
    public const string Square = "domain: [[0, 1], [0, 1]]";
    public const string Plate = "domain: {file: plate.msh}";
    public const string Ell =
        "domain: {vertices: [[-1, -1], [0, -1], [-1, 0], [0, 0], [1, 0], [-1, 1], [0, 1], [1, 1]], "
        + "triangles: [[1, 2, 4], [1, 4, 3], [3, 4, 6], [4, 7, 6], [4, 5, 8], [4, 8, 7]]}";

    private static readonly string[] Defaults = ["alpha: 0.5", "N: 4", "M: 4", "space: p1", "reduction: off"];

    public AssembledFamily Family => (AssembledFamily)SpaceList.Of(Request.Space);

    /// <summary>From a problem's keys and a point's, each as the inside of a mapping.</summary>
    public static Posed Of(string problem, string point)
    {
        IEnumerable<string> defaults = Defaults.Where(key =>
            !point.Contains(key.Split(' ')[0], StringComparison.Ordinal)
        );
        SweepPlan plan = Samples.PlanAt(
            Repository.Reference("spaces/test.yaml"),
            $"{{problem: {{{problem}}}, {string.Join(", ", defaults.Append(point))}}}"
        );
        return new(plan.Points[0].Spec.ToRequest(), plan);
    }

    public Posed With(Func<SolveRequest, SolveRequest> change) => this with { Request = change(Request) };

    public Posed Against(ErrorReference reference) => With(request => request with { Reference = reference });

    public SolveResult Solved(CancellationToken cancellation = default) => Held(Solve.Run(Request, cancellation));

    /// <summary>On a reduced basis, whether or not that pays; null if none proves itself.</summary>
    public SolveResult? Reduced()
    {
        var problem = new BoundProblem(Request, default);
        return Held(
            new GalerkinSolve(
                Request,
                new TimeLoop(Request, problem),
                Family.Equations(SpaceData.Of(problem, Request.Projection))
            ).Run()
        );
    }

    public Discretisation Discretised() =>
        Held(
            Family.Discretise(SpaceData.Of(new BoundProblem(Request, default), Request.Projection), Request.Intervals)
        );

    public AssembledEquation Equation() =>
        Held(Family.Equations(SpaceData.Of(new BoundProblem(Request, default), Request.Projection))(Request.Intervals));

    private T Held<T>(T result)
    {
        GC.KeepAlive(Plan);
        return result;
    }
}
