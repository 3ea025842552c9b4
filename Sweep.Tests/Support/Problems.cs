using Subdiffusion.Solver;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Tests.Support;

/// <summary>Short ways to pose the wider equation.</summary>
internal static class Problems
{
    public static Problem Line { get; } = new() { Left = 0, Right = 1 };

    public static Problem Square { get; } = Line with { Bottom = 0, Top = 1 };

    public static Formula F(string text) => Formula.Parse(text);

    /// <summary>The same condition on every side.</summary>
    public static Problem With(this Problem problem, Side side) =>
        problem.Top is null
            ? problem with
            {
                LeftSide = side,
                RightSide = side,
            }
            : problem with
            {
                LeftSide = side,
                RightSide = side,
                BottomSide = side,
                TopSide = side,
            };

    /// <summary>A solve on a reduced basis, whether or not that pays.</summary>
    public static ReducedSolve OnBasis(SolveRequest request, SharedCache cache)
    {
        var problem = new BoundProblem(request, default);
        return new ReducedSolve(
            request,
            problem,
            new TimeLoop(request, problem),
            size => ((GridFamily)SpaceList.Of(request.Space)).Grid(problem, size),
            cache
        );
    }

    public static Side SideOf(SideKind kind) => new(kind, kind == SideKind.Robin ? F("2 + x") : null);
}
