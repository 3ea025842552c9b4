using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Formulas;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>Reads a solution in Lagrange elements.</summary>
internal sealed class ElementReader(NodalSpace space) : SolutionReader
{
    // A quadratic triangle as four linear ones. Its nodes 3 to 5 are the middles of the edges that leave its corners.
    private static readonly int[] Quarters = [0, 3, 5, 3, 1, 4, 5, 4, 2, 3, 4, 5];

    private readonly LagrangeElements _elements = (LagrangeElements)space.Discretisation;

    public override double[] Solution => space.Solution;

    public override Points Nodes => _elements.Nodes;

    public override Points Points => _elements.Points;

    private double[] Ones => field ??= [.. Enumerable.Repeat(1.0, Points.Count)];

    private double[] Slopes => field ??= new double[Points.Count];

    public override void Refresh() { }

    public override void Evaluate(Name part, double[] values)
    {
        if (part != Grad2)
        {
            _elements.Evaluate(
                part == Expr.U ? Part.Value
                    : part == Expr.Ux ? Part.SlopeX
                    : Part.SlopeY,
                Solution,
                values
            );
            return;
        }

        Array.Clear(values);
        foreach (int axis in _elements.Axes)
        {
            _elements.Evaluate(Discretisation.Slope(axis), Solution, Slopes);
            Vectors.AddProduct(values, Slopes, Slopes);
        }
    }

    public override double Integral(double[] values) => _elements.Quadrature.Inner(values, Ones);

    public override Func<double> ValueAt(double[] point)
    {
        var place = new Vertex(point[0], point.ElementAtOrDefault(1));

        // The cell in which it lies deepest, so that rounding cannot lose a point on an edge.
        (int cell, double xi, double eta) = Enumerable
            .Range(0, _elements.Cells.Count)
            .Select(cell => Within(cell, place))
            .MaxBy(at => Math.Min(Nodes.Y is null ? at.Xi : Math.Min(at.Xi, at.Eta), 1 - at.Xi - at.Eta));
        int[] nodes = _elements.Cells[cell].ToArray();
        double[] weights = [.. nodes.Select((_, a) => _elements.Quadrature.Shape.Basis(a, xi, eta).Value)];
        return () => nodes.Zip(weights, (node, weight) => weight * Solution[node]).Sum();
    }

    public override (FieldLayout Layout, int[] Nodes) Whole()
    {
        int[] all = [.. Enumerable.Range(0, Nodes.Count)];
        if (Nodes.Y is not { } y)
        {
            return (new(Nodes.X), all);
        }

        if (_elements.Data.Triangulation is not null)
        {
            int[] corners =
                _elements.Mesh.Degree == 1
                    ? _elements.Cells.Nodes
                    : [.. _elements.Cells.Nodes.Chunk(6).SelectMany(cell => Quarters.Select(a => cell[a]))];
            return (new(Nodes.X, y, corners), all);
        }

        // On a rectangle the nodes form a lattice, whose rows agree only to rounding.
        int side = _elements.Mesh.Gaps + 1;
        int[] lattice =
        [
            .. all.OrderBy(node => y[node]).Chunk(side).SelectMany(row => row.OrderBy(node => Nodes.X[node])),
        ];
        return (
            new([.. lattice[..side].Select(node => Nodes.X[node])], [.. lattice.Chunk(side).Select(row => y[row[0]])]),
            lattice
        );
    }

    /// <summary>A point's reference coordinates in a cell.</summary>
    private (int Cell, double Xi, double Eta) Within(int cell, Vertex point)
    {
        CellQuadrature cells = _elements.Quadrature;
        (Vertex a, Vertex b, Vertex c) = (cells.Corner(cell, 0), cells.Corner(cell, 1), cells.Corner(cell, 2));
        return Nodes.Y is null
            ? (cell, (point.X - a.X) / (b.X - a.X), 0)
            : (cell, Vertex.Turn(a, point, c) / Vertex.Turn(a, b, c), Vertex.Turn(a, b, point) / Vertex.Turn(a, b, c));
    }
}
