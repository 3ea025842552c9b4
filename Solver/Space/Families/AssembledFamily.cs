using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Stepping;

namespace Subdiffusion.Solver.Space;

/// <summary>A family whose matrices are assembled, and solved with by sparse elimination.</summary>
internal abstract class AssembledFamily : SpaceFamily
{
    // A basis is not worth trying where there is room for fewer vectors than this.
    private const int SmallestUsefulBasis = 40;

    public override bool SharesBases => false;

    public abstract Discretisation Discretise(SpaceData data, int size);

    public override SolveResult Solve(SolveRequest request, BoundProblem problem, TimeLoop loop)
    {
        if (Refusal(problem.Equation) is { } why)
        {
            throw new SolveException($"The space `{Name}` {why}.");
        }

        Func<int, AssembledEquation> equationOf = Equations(SpaceData.Of(problem, request.Projection));
        bool mayReduce = request.Reduction != Reduction.Off && request.History != HistoryMethod.Direct;
        SolveResult? reduced =
            mayReduce && BasisPays(request, loop, equationOf)
                ? new GalerkinSolve(request, loop, equationOf).Run()
                : null;
        return reduced
            ?? loop.Run((size, workspace) => new AssembledSpace(equationOf(size), request.Linearization, workspace));
    }

    /// <summary>
    /// The equation for each M, made once. Two spaces may share one, since each step moves it to its own time.
    /// </summary>
    public Func<int, AssembledEquation> Equations(SpaceData data)
    {
        Dictionary<int, AssembledEquation> made = [];
        return size => made[size] = made.GetValueOrDefault(size) ?? new(Discretise(data, size));
    }

    /// <summary>
    /// The cost of a step with so many nodes, each with so many entries in a matrix, in the cells' own matrices, and
    /// Gauss points. The times are fitted to the benchmarks; the factors have n log n entries in the plane.
    /// </summary>
    protected static SolverCost SparseCost(
        ProblemShape shape,
        double nodes,
        double entries,
        double slots,
        double points
    )
    {
        double fill = shape.Dimension == 1 ? 16 : 4.5 * Math.Log2(nodes + 2);
        double pointwise = points * (shape.SecondsPerNode + (shape.IsNonlinear ? 4e-8 : 0));
        double step = nodes * (6e-9 * fill + 4e-9 * entries + pointwise);

        // A workload counts fifteen iterations for a step on a rectangle, unless it is direct.
        double counted = shape.Dimension == 2 && (shape.IsNonlinear || !shape.IsDirect) ? 15 : 1;

        // Eight matrices with their pattern; both factors, and the remainders that wait; the values at the points.
        double matrices = 9.5 * entries + slots / 2 + 3 * fill;
        double atPoints = points * (10 + 3 * shape.Vectors);
        double basis = shape.IsNonlinear ? 0 : 3 * GalerkinSolve.LargestSize(nodes);
        return new(nodes, step / counted, Vectors: 30 + SparseSolver.MostVectors)
        {
            MatrixBytes = 8 * nodes * (matrices + atPoints + basis),
            SetUpSeconds = (shape.Dimension == 2 ? 1.2e-5 : 2e-6) * nodes,
        };
    }

    /// <summary>
    /// A basis costs as much as some plain steps, and some forty rehearsals, which do not grow with the nodes.
    /// </summary>
    private static bool BasisPays(SolveRequest request, TimeLoop loop, Func<int, AssembledEquation> equationOf)
    {
        const double StepsPerBasis = 40;
        const double NodesPerRehearsals = 800;

        Discretisation own = equationOf(request.Intervals).Space;
        (double nodes, double steps) = loop.Fine is { } fine
            ? (loop.ForFineSolve(() => equationOf(fine.Intervals)).Space.Count, fine.Derivative.Mesh.Steps)
            : (own.Count, request.Mesh.Steps);
        return Drivers.Suit(own)
            && GalerkinSolve.LargestSize(nodes) >= SmallestUsefulBasis
            && StepsPerBasis * nodes + NodesPerRehearsals * steps < steps * nodes;
    }
}

/// <summary>Continuous Lagrange elements of degree 1 or 2.</summary>
internal sealed class ElementFamily(int degree) : AssembledFamily
{
    public override string Name => $"p{degree}";

    public override string? Refusal(Equation equation) =>
        equation.Sides.Any(side => side.Kind == SideKind.Periodic) ? "takes no periodic side" : null;

    public override int DefaultSize(int dimension) => (dimension == 1 ? 2000 : 128) / degree;

    public override double Order(Norm norm) => norm is Norm.H1 or Norm.Energy ? degree : degree + 1;

    public override double Spacing(Coordinate along, double place, int size) => along.Length / size / degree;

    public override double InverseConstant(int size) => (double)size * degree * degree;

    public override Discretisation Discretise(SpaceData data, int size) => new LagrangeElements(data, size, degree);

    public override SolverCost Cost(ProblemShape shape, double size)
    {
        int dimension = shape.Dimension;
        double cells = dimension == 1 ? size : shape.Triangles * size * size;
        double nodes = Math.Pow(1 + degree * (dimension == 1 ? size : Math.Sqrt(cells / 2)), dimension);
        double points = cells * Math.Pow(LagrangeElements.PointsAlong(dimension, degree, cells), dimension);
        double slots = cells * Math.Pow(ReferenceCell.SizeOf(dimension, degree), 2);
        double entries = dimension == 1 ? 2 + degree : 2.5 + 4.5 * degree;
        return SparseCost(shape, nodes, entries, slots / nodes, points / nodes);
    }
}

/// <summary>Compact differences of fourth order on equal intervals.</summary>
internal sealed class CompactFamily : AssembledFamily
{
    public override string Name => "compact";

    public override int DefaultSize(int dimension) => dimension == 1 ? 200 : 64;

    public override double Order(Norm norm) => 4;

    public override string? Refusal(Equation equation) =>
        base.Refusal(equation)
        ?? (
            equation.Diffusivities.Any(mu => mu.HasSpace) ? "needs a diffusivity that is constant in space"
            : equation.HasConvection ? "takes no velocity"
            : equation.Nonlinear?.Has(Variables.Ux | Variables.Uy) == true ? "takes no u_x or u_y in the nonlinear term"
            : equation.Sides.Any(side => side.IsFlux) ? "needs Dirichlet or periodic sides"
            : null
        );

    public override Discretisation Discretise(SpaceData data, int size) => new CompactGrid(data, size);

    public override SolverCost Cost(ProblemShape shape, double size) =>
        SparseCost(
            shape,
            Math.Pow(size + 1, shape.Dimension),
            Math.Pow(3, shape.Dimension),
            Math.Pow(4, shape.Dimension),
            points: 1
        );
}
