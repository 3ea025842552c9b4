using System.Runtime.CompilerServices;
using Subdiffusion.Solver.Algebra;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Solver.Space;

/// <summary>
/// A triangulation with each triangle cut into M² similar ones. The nodes are its vertices, then those inside each edge,
/// then those inside each triangle. A triangle's cells lie in rows, in which upright and inverted ones take turns.
/// </summary>
internal sealed class DividedTriangles : ElementMesh
{
    private readonly Triangulation _domain;
    private readonly CancellationToken _cancellation;

    // The first node inside each edge, which runs from its lesser vertex.
    private readonly Dictionary<Edge, int> _firstInEdge = [];
    private readonly int _firstInner;
    private readonly int _innerEach;

    public DividedTriangles(Triangulation domain, int size, int degree, CancellationToken cancellation)
        : base(2, size, degree)
    {
        _domain = domain;
        _cancellation = cancellation;
        _firstInner = domain.Vertices.Length;
        foreach (Triangle triangle in Gaps > 1 ? domain.Triangles : [])
        {
            cancellation.ThrowIfCancellationRequested();
            for (int corner = 0; corner < 3; corner++)
            {
                _firstInner += _firstInEdge.TryAdd(Rising(triangle.EdgeFrom(corner)), _firstInner) ? Gaps - 1 : 0;
            }
        }

        _innerEach = (Gaps - 1) * (Gaps - 2) / 2;
        int count = _firstInner + domain.Triangles.Length * _innerEach;
        Nodes = new(new double[count], new double[count]);
        PlaceNodes();
        Cells = ListCells();
    }

    public override Points Nodes { get; }

    public override Cells Cells { get; }

    public override IEnumerable<(int Node, LatticePlace Place)> Places
    {
        get
        {
            for (int coarse = 0; coarse < _domain.Triangles.Length; coarse++)
            {
                for (int j = 0; j <= Gaps; j++)
                {
                    _cancellation.ThrowIfCancellationRequested();
                    for (int i = 0; i + j <= Gaps; i++)
                    {
                        yield return (Node(coarse, i, j), new(coarse, i, j));
                    }
                }
            }
        }
    }

    public override int BoundaryCount => _domain.Boundary.Length;

    public override int[] BoundaryOf(string side) => _domain.EdgesOf(side);

    public override IEnumerable<int> Faces(int boundary)
    {
        int[] offsets = Degree == 1 ? [0, 1] : [0, 2, 1];
        return from face in Enumerable.Range(0, Size)
            from offset in offsets
            select NodeOn(_domain.Boundary[boundary], Degree * face + offset);
    }

    public override Vertex Normal(int boundary)
    {
        (Vertex from, Vertex to) = (
            _domain.Vertices[_domain.Boundary[boundary].From],
            _domain.Vertices[_domain.Boundary[boundary].To]
        );
        double length = double.Hypot(to.X - from.X, to.Y - from.Y);
        return new((to.Y - from.Y) / length, (from.X - to.X) / length);
    }

    public override (int Cell, double Xi, double Eta) Locate(LatticePlace place, int gaps)
    {
        // In whole numbers, so that a place on an edge is never a rounding outside.
        (long along, long across) = ((long)place.I * Size, (long)place.J * Size);
        int row = (int)Math.Min(across / gaps, Size - 1);
        int column = (int)Math.Min(along / gaps, Size - 1 - row);
        (along, across) = (along - (long)column * gaps, across - (long)row * gaps);
        int upright = place.Coarse * Size * Size + row * (2 * Size - row) + 2 * column;
        return along + across <= gaps
            ? (upright, (double)along / gaps, (double)across / gaps)
            : (upright + 1, 1 - (double)along / gaps, 1 - (double)across / gaps);
    }

    public override ElementMesh Divided(int size, int degree) =>
        new DividedTriangles(_domain, size, degree, _cancellation);

    private static Edge Rising(Edge edge) => edge.From < edge.To ? edge : edge.Reversed;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Node(int coarse, int i, int j)
    {
        Triangle triangle = _domain.Triangles[coarse];
        return j == 0 ? NodeOn(new(triangle.A, triangle.B), i)
            : i == 0 ? NodeOn(new(triangle.A, triangle.C), j)
            : i + j == Gaps ? NodeOn(new(triangle.B, triangle.C), j)
            : _firstInner + coarse * _innerEach + (j - 1) * (2 * Gaps - 2 - j) / 2 + i - 1;
    }

    private int NodeOn(Edge edge, int gaps) =>
        gaps == 0 ? edge.From
        : gaps == Gaps ? edge.To
        : _firstInEdge[Rising(edge)] + (edge.From < edge.To ? gaps : Gaps - gaps) - 1;

    /// <summary>A node of an edge is placed from that edge's ends alone, so that a side along an axis stays exact.</summary>
    private void PlaceNodes()
    {
        foreach ((int node, (int coarse, int i, int j)) in Places)
        {
            Triangle triangle = _domain.Triangles[coarse];
            (Vertex a, Vertex b, Vertex c) = (
                _domain.Vertices[triangle.A],
                _domain.Vertices[triangle.B],
                _domain.Vertices[triangle.C]
            );
            (Nodes.X[node], Nodes.Y![node]) =
                node < _domain.Vertices.Length ? _domain.Vertices[node]
                : i + j == Gaps ? Between(b, b, c, 0, j)
                : Between(a, b, c, i, j);
        }

        Vertex Between(Vertex a, Vertex b, Vertex c, int i, int j) =>
            new(a.X + ((b.X - a.X) * i + (c.X - a.X) * j) / Gaps, a.Y + ((b.Y - a.Y) * i + (c.Y - a.Y) * j) / Gaps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cells ListCells()
    {
        (int I, int J)[] offsets =
            Degree == 1 ? [(0, 0), (1, 0), (0, 1)] : [(0, 0), (2, 0), (0, 2), (1, 0), (1, 1), (0, 1)];
        var nodes = new int[_domain.Triangles.Length * Size * Size * offsets.Length];
        for (int coarse = 0, next = 0; coarse < _domain.Triangles.Length; coarse++)
        {
            for (int row = 0; row < Size; row++)
            {
                _cancellation.ThrowIfCancellationRequested();
                for (int k = 0; k < 2 * (Size - row) - 1; k++)
                {
                    // An inverted cell is an upright one turned half round, from the opposite corner of their square.
                    (int column, int inverted) = Math.DivRem(k, 2);
                    int sign = 1 - 2 * inverted;
                    foreach ((int i, int j) in offsets)
                    {
                        nodes[next++] = Node(
                            coarse,
                            Degree * (column + inverted) + sign * i,
                            Degree * (row + inverted) + sign * j
                        );
                    }
                }
            }
        }

        return new(nodes, offsets.Length);
    }
}
