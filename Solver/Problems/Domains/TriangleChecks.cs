using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Solver.Problems;

/// <summary>Finds what keeps a list of triangles from being a domain.</summary>
internal sealed class TriangleChecks
{
    // A triangle is flat, and a vertex lies on an edge, to within this share of the edge's length.
    private const double Flat = 1e-10;
    private const double Touching = 1e-6;

    // Within these, areas and their squares are far from the ends of the range of doubles.
    private const double LargestCoordinate = 1e30;
    private const double ShortestEdge = 1e-30;

    // Triangles of fair shape come near a few edges of the boundary each.
    private const long MostPairs = 50_000_000;

    private readonly TriangleList _list;
    private readonly Vertex[] _at;
    private readonly Triangle[] _triangles;

    private TriangleChecks(TriangleList list)
    {
        _list = list;
        _at = [.. list.Vertices];
        _triangles = [.. list.Triangles.Select(Counterclockwise)];
    }

    /// <summary>The triangles, all turned counterclockwise, and the edges that have only one.</summary>
    public static (Triangle[] Triangles, Edge[] Boundary) Run(TriangleList list)
    {
        RequireSize(list);
        var checks = new TriangleChecks(list);
        (Edge Edge, int Owner)[] boundary = checks.Boundary();
        checks.RequireClearBoundary(boundary);
        return (checks._triangles, [.. boundary.Select(one => one.Edge)]);
    }

    public static TriangulationException TooManyTriangles() =>
        new($"The mesh has over {Triangulation.MostTriangles:N0} triangles. Give a coarser one, and let M divide it.");

    private static void RequireSize(TriangleList list)
    {
        if (list.Triangles.Count > Triangulation.MostTriangles)
        {
            throw TooManyTriangles();
        }

        if (list.Triangles.Count == 0)
        {
            throw new TriangulationException("The mesh has no triangles. List at least one.");
        }

        if (list.Curves.Count > Triangulation.MostSides)
        {
            throw new TriangulationException(
                $"The mesh has over {Triangulation.MostSides:N0} physical curves. Join some."
            );
        }

        if (list.Curves.FirstOrDefault(curve => !IsPlain(curve.Name ?? "")) is { } odd)
        {
            throw new TriangulationException(
                $"The name of physical curve {odd.Number} has a control character, or over "
                    + $"{Triangulation.LongestName} characters. Rename it."
            );
        }

        static bool IsPlain(string name) => name.Length <= Triangulation.LongestName && !name.Any(char.IsControl);
    }

    private Triangle Counterclockwise(Triangle triangle, int index)
    {
        (Vertex a, Vertex b, Vertex c) = (Place(triangle.A, index), Place(triangle.B, index), Place(triangle.C, index));
        double turn = Vertex.Turn(a, b, c);
        double longestSquared = Math.Max(Vertex.Dot(a, b, b), Math.Max(Vertex.Dot(b, c, c), Vertex.Dot(c, a, a)));
        if (Math.Abs(turn) <= Flat * longestSquared || longestSquared < ShortestEdge * ShortestEdge)
        {
            throw Fault(
                $"{_list.TriangleName(index)} is flat: its corners {a}, {b} and {c} enclose no area. Remove it "
                    + "or move a corner, or mesh the domain again."
            );
        }

        return turn > 0 ? triangle : new(triangle.A, triangle.C, triangle.B);
    }

    private Vertex Place(int vertex, int triangle)
    {
        if (vertex < 0 || vertex >= _at.Length)
        {
            throw Fault(
                $"{_list.TriangleName(triangle)} has {_list.VertexName(vertex)}, but the vertices are counted "
                    + $"from 1 to {_at.Length}."
            );
        }

        Vertex place = _at[vertex];
        return Math.Abs(place.X) <= LargestCoordinate && Math.Abs(place.Y) <= LargestCoordinate
            ? place
            : throw Fault($"{_list.VertexName(vertex)} lies at {place}. Give it finite coordinates, of at most 1e30.");
    }

    /// <summary>Two triangles that lie side by side run along their common edge in opposite directions.</summary>
    private (Edge Edge, int Owner)[] Boundary()
    {
        // The two directions of an edge differ in the last bit of their keys.
        var keys = new long[3 * _triangles.Length];
        int[] corners = [.. Enumerable.Range(0, keys.Length)];
        foreach (int corner in corners)
        {
            Edge edge = EdgeOf(corner);
            keys[corner] = edge.From < edge.To ? 2 * edge.Key : 2 * edge.Reversed.Key + 1;
        }

        Array.Sort(keys, corners);
        List<(Edge, int)> boundary = [];
        for (int i = 0; i < keys.Length; i++)
        {
            long before = i > 0 ? keys[i - 1] : -2;
            long after = i + 1 < keys.Length ? keys[i + 1] : -2;
            if (keys[i] == after)
            {
                throw Overlap(corners[i] / 3, corners[i + 1] / 3);
            }

            if (keys[i] / 2 != before / 2 && keys[i] / 2 != after / 2)
            {
                boundary.Add((EdgeOf(corners[i]), corners[i] / 3));
            }
        }

        return [.. boundary];

        Edge EdgeOf(int corner) => _triangles[corner / 3].EdgeFrom(corner);
    }

    /// <summary>Any other fault leaves an edge with one triangle that another triangle touches or covers.</summary>
    private void RequireClearBoundary((Edge Edge, int Owner)[] boundary)
    {
        var tree = new BoxTree([
            .. boundary.Select(one => Box.Around(_at[one.Edge.From], _at[one.Edge.To]).Widened(Touching)),
        ]);
        List<int> near = [];
        long pairs = 0;
        (int, int)? overlap = null;
        for (int index = 0; index < _triangles.Length; index++)
        {
            Triangle triangle = _triangles[index];
            tree.Find(Box.Around(_at[triangle.A], _at[triangle.B], _at[triangle.C]), near);
            if ((pairs += near.Count) > MostPairs)
            {
                throw Fault(
                    $"{_list.TriangleName(index)} and many others are too long and thin to check. Mesh the domain again."
                );
            }

            foreach (int found in near)
            {
                (Edge edge, int owner) = boundary[found];
                if (owner != index)
                {
                    RequireNoCornerOn(edge, owner, triangle);
                    overlap ??= Enters(edge, triangle) ? (owner, index) : null;
                }
            }
        }

        // Last, since a hanging node that is a rounding off its edge makes one too.
        if (overlap is var (first, second))
        {
            throw Overlap(first, second);
        }
    }

    private void RequireNoCornerOn(Edge edge, int owner, Triangle triangle)
    {
        (Vertex from, Vertex to) = (_at[edge.From], _at[edge.To]);
        double square = Vertex.Dot(from, to, to);
        for (int k = 0; k < 3; k++)
        {
            // The owner's own corner may be as near as it likes: that triangle is thin, but it is not flat.
            int vertex = triangle[k];
            (int a, int b, int c) = _triangles[owner];
            double along = Vertex.Dot(from, to, _at[vertex]) / square;
            double beside = Math.Abs(Vertex.Turn(from, to, _at[vertex])) / square;
            double thickness = Vertex.Turn(_at[a], _at[b], _at[c]) / square;
            double reach = Touching * Math.Min(1, thickness);
            if (vertex == a || vertex == b || vertex == c || beside > reach || along < -reach || along > 1 + reach)
            {
                continue;
            }

            string name = _list.VertexName(vertex);
            throw along > reach && along < 1 - reach
                ? Fault(
                    $"{name} at {_at[vertex]} is a hanging node: it lies inside an edge of "
                        + $"{_list.TriangleName(owner)}. Split that triangle there, so that triangles meet edge to "
                        + "edge."
                )
                : Fault(
                    $"{name} and {_list.VertexName(along < 0.5 ? edge.From : edge.To)} of "
                        + $"{_list.TriangleName(owner)} both lie at {_at[vertex]}, so their triangles are not joined. "
                        + "Merge the two, in Gmsh with `Coherence Mesh;`. If a slit is meant, give it a width."
                );
        }
    }

    /// <summary>Whether an edge passes through the inside of a triangle: no line along either parts them.</summary>
    private bool Enters(Edge edge, Triangle triangle)
    {
        (Vertex from, Vertex to) = (_at[edge.From], _at[edge.To]);
        bool hasLeft = false;
        bool hasRight = false;
        for (int k = 0; k < 3; k++)
        {
            (Vertex a, Vertex b) = (_at[triangle[k]], _at[triangle[k + 1]]);
            if (!IsLeft(a, b, from) && !IsLeft(a, b, to))
            {
                return false;
            }

            hasLeft |= IsLeft(from, to, a);
            hasRight |= IsLeft(to, from, a);
        }

        return hasLeft && hasRight;

        static bool IsLeft(Vertex a, Vertex b, Vertex c) => Vertex.Turn(a, b, c) > Flat * Vertex.Dot(a, b, b);
    }

    private TriangulationException Overlap(int one, int other) =>
        Fault(
            $"{_list.TriangleName(Math.Min(one, other))} and {_list.TriangleName(Math.Max(one, other))} "
                + $"overlap, near {_at[_triangles[one].A]}. Remove one, or mesh the domain again with its surfaces "
                + "cut out of each other."
        );

    private static TriangulationException Fault(string message) => new(message.Capitalized());
}
