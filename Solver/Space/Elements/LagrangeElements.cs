using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>Continuous Lagrange elements of degree 1 or 2, with the consistent mass matrix.</summary>
internal sealed class LagrangeElements : Discretisation
{
    /// <summary>Past this, the Gauss points and the cells' entries could not be counted in 32 bits.</summary>
    public const int MostCells = 50_000_000;

    private readonly ElementSides _sides;
    private Func<double[], double, ErrorNorms>? _error;
    private (Interpolation Up, Interpolation Down)? _transfer;

    public LagrangeElements(SpaceData data, int size, int degree)
        : base(data)
    {
        Mesh = MeshOf(data, size, degree);
        _sides = new(data, Mesh, () => Pattern);
        var shape = new ReferenceCell(data.Dimension, degree, PointsAlong(data.Dimension, degree, Cells.Count));
        Quadrature = new(Cells, Nodes, shape, () => Pattern.Slots, data.Cancellation);
    }

    public ElementMesh Mesh { get; }

    public CellQuadrature Quadrature { get; }

    public ElementNorms Norms => field ??= new(this);

    public override Points Nodes => Mesh.Nodes;

    public override Cells Cells => Mesh.Cells;

    public override Points Points => Quadrature.Points;

    public override IReadOnlyList<(Field Value, int[] Nodes)> DirichletSides => _sides.Dirichlet;

    public override IEnumerable<TransferTerm> Transfers => _sides.Transfers;

    public override IEnumerable<LoadTerm> Fluxes => _sides.Fluxes;

    public override bool IsSymmetric => !Data.Problem.Equation.HasConvection;

    public override bool HasSymmetricJacobian =>
        IsSymmetric && Data.Problem.Equation.Nonlinear?.Has(Variables.Ux | Variables.Uy) != true;

    private Thinning Thinning => field ??= new(Mesh, Data);

    /// <summary>
    /// The Gauss points along each direction of a cell. The fewest are exact to one degree more than the leading term
    /// of the squared error has. Few cells are large, and get more.
    /// </summary>
    public static int PointsAlong(int dimension, int degree, double cells) =>
        (int)Math.Clamp(dimension == 1 ? 1000 / cells : Math.Sqrt(16_000 / cells), degree + 2, 7);

    public override void Evaluate(Part part, double[] u, double[] values) => Quadrature.Evaluate(part, u, values);

    public override void Test(Part part, double[] values, double[] load) => Quadrature.Test(part, values, load);

    public override AddForm Form(Part test, Part trial) => Quadrature.Form(test, trial);

    public override ReadOnlySpan<int> NodesAt(int point) => Cells[point / Quadrature.PerCell];

    public override LoadTerm LoadOf(Field field) => new(field, Points, (load, values, formula) =>
        {
            if (formula is not null)
            {
                new CutCells(Quadrature, field.Name, formula, Data.Cancellation).Integrate(values, load);
            }

            Test(Part.Value, values, load);
        });

    public override double[] Project(Field field) =>
        Data.Projection switch
        {
            Projection.L2 => Projections.L2(this, field, base.Project(field)),
            Projection.Ritz => Projections.Ritz(this, field, base.Project(field)),
            _ => base.Project(field),
        };

    public override ErrorNorms Error(double[] u, double t) =>
        (_error ??= SeparatedError.Takes(Data) ? new SeparatedError(this).Of : new IntegratedError(this).Of)(u, t);

    /// <summary>
    /// The finer space holds u exactly, so the integrals are its own. The maximum is over the coarser nodes.
    /// </summary>
    public override ErrorNorms Error(double[] u, double t, Discretisation finer, double[] v)
    {
        var fine = (LagrangeElements)finer;
        (Interpolation up, Interpolation down) = _transfer ??= (new(Mesh, fine.Mesh), new(fine.Mesh, Mesh));
        double[] error = up.Of(u);
        Vectors.Difference(error, 1, v, error);
        return fine.Norms.SquaresOf(error, t).Roots(Vectors.MaxAbs(down.Of(error)));
    }

    public override Snapshot Snapshot(double[] u, int level, double t) => Thinning.Snapshot(u, level, t);

    /// <summary>u on a bounded number of triangles, in two dimensions.</summary>
    public TriangleSnapshot OnTriangles(double[] u) => Thinning.OnTriangles(u);

    public override double Peclet(Coefficient?[] velocity, SampledTensor diffusivity)
    {
        double largest = 0;
        for (int cell = 0; cell < Cells.Count; cell++)
        {
            Data.Cancellation.ThrowIfCancellationRequested();
            int point = cell * Quadrature.PerCell;
            (double bx, double by) = (velocity[0]?[point] ?? 0, velocity is [_, { } inY] ? inY[point] : 0);

            // Along b the cell has the length |b|/rate, and the diffusivity bᵀμb/|b|².
            (_, double xiX, double etaX) = Quadrature.Map(cell, Part.SlopeX);
            (_, double xiY, double etaY) = Quadrature.Map(cell, Part.SlopeY);
            (double xi, double eta) = (bx * xiX + by * xiY, bx * etaX + by * etaY);
            double rate = Mesh.Degree * (Math.Abs(xi) + Math.Abs(eta) + Math.Abs(xi + eta)) / 2;
            double spread = bx * bx * Mu(0, 0) + 2 * bx * by * Mu(0, 1) + by * by * Mu(1, 1);
            double square = bx * bx + by * by;
            largest = spread > 0 ? Math.Max(largest, square / rate * (square / spread) / 2) : largest;

            double Mu(int row, int column) => diffusivity.Entry(row, column)?[point] ?? 0;
        }

        return largest;
    }

    private static ElementMesh MeshOf(SpaceData data, int size, int degree)
    {
        double cells = data.Dimension == 1 ? size : (double)size * size * (data.Triangulation?.Triangles.Length ?? 2);
        if (cells > MostCells)
        {
            throw new SolveException(
                $"M = {size} makes {cells:N0} elements, and at most {MostCells:N0} are taken. Lower M."
            );
        }

        Coordinate[] box = data.Problem.Equation.Region.Space;
        return box is [var x, var y]
            ? new DividedTriangles(
                data.Triangulation ?? Triangulation.Rectangle(new(x.From, y.From), new(x.To, y.To)),
                size,
                degree,
                data.Cancellation
            )
            : new DividedInterval(box[0].From, box[0].To, size, degree);
    }
}
