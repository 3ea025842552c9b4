using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>The boundary conditions on a mesh. An edge that no condition names is Dirichlet.</summary>
internal sealed class ElementSides
{
    // The boundary has few faces, so its rule can be generous.
    private const int PointsOnAFace = 7;

    private readonly SpaceData _data;

    public ElementSides(SpaceData data, ElementMesh mesh, Func<SparsePattern> pattern)
    {
        _data = data;
        var shape = new ReferenceCell(mesh.Dimension - 1, mesh.Degree, PointsOnAFace);
        HashSet<int> takenEdges = [];
        HashSet<int> fixedNodes = [];
        foreach (SideData side in data.Sides.Append(new(null, SideKind.Dirichlet)))
        {
            int[] edges = [.. EdgesOf(side, mesh).Where(takenEdges.Add)];
            var faces = new Cells([.. edges.SelectMany(mesh.Faces)], shape.Size);
            if (side.Kind == SideKind.Dirichlet)
            {
                Dirichlet.Add((data.DirichletValue(side), [.. faces.Nodes.Where(fixedNodes.Add)]));
            }
            else if (edges is not [])
            {
                var slots = new Lazy<int[]>(() => SlotsOf(faces, pattern()));
                var quadrature = new CellQuadrature(faces, mesh.Nodes, shape, () => slots.Value, data.Cancellation);
                AddFluxSide(side, quadrature, Array.ConvertAll(edges, mesh.Normal));
            }
        }

        Dirichlet.RemoveAll(side => side.Nodes is []);
    }

    public List<(Field Value, int[] Nodes)> Dirichlet { get; } = [];

    public List<TransferTerm> Transfers { get; } = [];

    public List<LoadTerm> Fluxes { get; } = [];

    private static IEnumerable<int> EdgesOf(SideData side, ElementMesh mesh)
    {
        try
        {
            return side.Name is null ? Enumerable.Range(0, mesh.BoundaryCount) : mesh.BoundaryOf(side.Name);
        }
        catch (TriangulationException unknown)
        {
            throw new SolveException(unknown.Message);
        }
    }

    private static int[] SlotsOf(Cells faces, SparsePattern pattern) =>
        [
            .. from face in faces.Nodes.Chunk(faces.Size)
            from row in face
            from column in face
            select pattern.Entry(row, column),
        ];

    /// <summary>A value that is not given is n·(μ∇u) + transfer·u, with each edge's own normal.</summary>
    private void AddFluxSide(SideData side, CellQuadrature faces, Vertex[] normals)
    {
        if (side.Transfer is { IsZero: false } transfer)
        {
            Transfers.Add(new(transfer, faces.Points, faces.Form(Part.Value, Part.Value)));
        }

        if (side.Value is { } given)
        {
            Add(given, _ => 1);
        }
        else if (_data.Exact is { Formula: { } u } exact)
        {
            string name = $"the flux derived from {exact.Name}";
            Add(_data.FieldOf(name, (side.Transfer?.Formula ?? 0) * u), _ => 1);
            Add(_data.FieldOf(name, Flux(u, 0)), normal => normal.X);
            Add(_data.FieldOf(name, Flux(u, 1)), normal => normal.Y);
        }

        void Add(Field field, Func<Vertex, double> share)
        {
            int pointsOnAnEdge = faces.Points.Count / normals.Length;
            double[] shares = [.. normals.SelectMany(normal => Enumerable.Repeat(share(normal), pointsOnAnEdge))];

            // The flux along a side does not enter, and need not be finite.
            if (shares.Any(one => one != 0))
            {
                Fluxes.Add(new(field, faces.Points, (load, values, _) =>
                    {
                        Vectors.Multiply(values, values, shares);
                        faces.Test(Part.Value, values, load);
                    }));
            }
        }
    }

    private Expr Flux(Expr u, int axis) =>
        _data.Diffusivity.Entry(axis, 0) * u.Derivative(Expr.X)
        + _data.Diffusivity.Entry(axis, 1) * u.Derivative(Expr.Y);
}
