using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver.Space;

/// <summary>A family whose grid is a tensor product of directions, and whose mass is diagonal.</summary>
internal abstract class GridFamily : SpaceFamily
{
    protected const double MultiplyAddSeconds = 3e-11;

    public abstract Direction Direction(Coordinate along, int size);

    public Grid Grid(BoundProblem problem, int size) => new(problem, size, along => Direction(along, size));

    public override SolveResult Solve(SolveRequest request, BoundProblem problem, TimeLoop loop) =>
        OnReducedBasis(request, problem, loop, out double secondsOnBasis)
        ?? OnFullGrid(request, problem, loop) with
        {
            MethodSeconds = -secondsOnBasis,
        };

    protected virtual SolveResult OnFullGrid(SolveRequest request, BoundProblem problem, TimeLoop loop) =>
        loop.Run((size, workspace) => new GridSpace(problem, Grid(problem, size), request.Linearization, workspace));

    /// <summary>Null where a basis does not apply, would cost more, or cannot prove itself.</summary>
    private SolveResult? OnReducedBasis(
        SolveRequest request,
        BoundProblem problem,
        TimeLoop loop,
        out double secondsOnBasis
    )
    {
        secondsOnBasis = 0;
        bool isTiny = Math.Pow(request.Intervals + 1.0, problem.Dimension) < Workload.LeastNodesForBasis;
        if (isTiny || request.Reduction == Reduction.Off || request.History == HistoryMethod.Direct)
        {
            return null;
        }

        var own = new Workload(
            ProblemShape.Of(problem),
            this,
            request.Linearization,
            request.Mesh.Steps,
            request.Intervals
        )
        {
            Sharers = request.Sharers,
        };
        Workload? finer = loop.Fine is { } fine
            ? own with
            {
                Steps = fine.Derivative.Mesh.Steps,
                Intervals = fine.Intervals,
            }
            : null;
        if (!own.PrefersBasis(finer))
        {
            return null;
        }

        try
        {
            var reduced = new ReducedSolve(request, problem, loop, size => Grid(problem, size), SharedCache.OfProcess)
            {
                Budget = Workload.BasisShare * (own.FullGridSeconds + (finer?.FullGridSeconds ?? 0)),
                SolveSecondsPerNode = own.BasisCost.SolveSeconds / own.Nodes,
            };
            SolveResult? result = reduced.Run();
            secondsOnBasis = reduced.SecondsOnBasis;
            return result is null
                ? null
                : result with
                {
                    MethodSeconds = -secondsOnBasis,
                    BasisSeconds = reduced.BasisSeconds,
                };
        }
        catch (SolveException)
        {
            // If the fault is the problem's, the full grid meets it too, and names its place.
            return null;
        }
    }
}

/// <summary>Second-order differences on equal intervals.</summary>
internal sealed class Differences : GridFamily
{
    public override string Name => "differences";

    public override int DefaultSize(int dimension) => dimension == 1 ? 2000 : 128;

    public override double Order(Norm norm) => 2;

    public override Direction Direction(Coordinate along, int size) =>
        new DifferenceDirection(along.From, along.To, size, along.IsPeriodic);

    public override SolverCost Cost(ProblemShape shape, double size)
    {
        double n = size + 1;
        return shape switch
        {
            { Dimension: 2, IsDirect: true } => new(
                n * n,
                Math.Min(4 * n * MultiplyAddSeconds, 1.2e-8) * n * n + 2e-9 * n * n,
                Vectors: 68
            ),
            { Dimension: 2 } => new(n * n, 4 * n * n * n * MultiplyAddSeconds + 4e-9 * n * n, Vectors: 68),
            { IsTuned: true } => new(n, 0, Vectors: 16) { IsFused = true },
            _ => new(n, 1e-9 * n, Vectors: 47),
        };
    }

    protected override SolveResult OnFullGrid(SolveRequest request, BoundProblem problem, TimeLoop loop)
    {
        try
        {
            return IntervalSpace.Takes(problem)
                ? loop.Run((size, workspace) => new IntervalSpace(problem, Grid(problem, size), workspace))
                : base.OnFullGrid(request, problem, loop);
        }
        catch (IndefiniteStepException)
        {
            return base.OnFullGrid(request, problem, loop);
        }
    }
}

/// <summary>Legendre–Gauss–Lobatto nodes of degree M, or M Fourier nodes in a periodic direction.</summary>
internal sealed class Spectral : GridFamily
{
    public override string Name => "spectral";

    public override int LargestSize => 512;

    public override bool NestsByDivision => false;

    public override int DefaultSize(int dimension) => 32;

    public override double Order(Norm norm) => double.PositiveInfinity;

    public override double InverseConstant(int size) => (double)size * size;

    public override Direction Direction(Coordinate along, int size) =>
        along.IsPeriodic
            ? new FourierDirection(along.From, along.To, size)
            : new LegendreDirection(along.From, along.To, size);

    public override double Spacing(Coordinate along, double place, int size)
    {
        // Legendre–Gauss–Lobatto nodes lie about as Chebyshev's do, and the first is 3.7/M² of the length from the end.
        double inner = Math.PI * Math.Sqrt((place - along.From) * (along.To - place)) / size;
        return along.IsPeriodic ? along.Length / size : Math.Max(inner, 3.7 * along.Length / size / size);
    }

    public override SolverCost Cost(ProblemShape shape, double size)
    {
        // On a rectangle, a direction's matrix is as large as one vector.
        double n = size + 1;
        return shape.Dimension == 2
            ? new(n * n, 8 * n * n * n * MultiplyAddSeconds + 4e-9 * n * n, Vectors: 82)
            : new(n, 5e-10 * n * n * n, Vectors: 41) { MatrixBytes = 8 * 12 * n * n };
    }
}
