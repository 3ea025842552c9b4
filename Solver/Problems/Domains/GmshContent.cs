using static System.FormattableString;

namespace Subdiffusion.Solver.Problems;

/// <summary>The nodes and elements of a Gmsh file under their own numbers, whatever its format.</summary>
internal sealed class GmshContent
{
    // Gmsh's numbers for the types of element.
    private const int LineType = 1;
    private const int TriangleType = 2;
    private const int PointType = 15;

    // As many as the most triangles have, if no two of them touch.
    private const int MostNodes = 3 * Triangulation.MostTriangles;
    private const int MostLines = 3 * Triangulation.MostTriangles;

    private readonly Dictionary<long, int> _placeOfNode = [];
    private readonly List<(long Number, Vertex Place, double Z)> _nodes = [];
    private readonly List<long> _elements = [];
    private readonly List<Triangle> _triangles = [];
    private readonly HashSet<Triangle> _seen = [];
    private readonly Dictionary<int, List<Edge>> _curves = [];
    private readonly Dictionary<int, string> _names = [];
    private int _lines;

    public void NameCurve(int number, string name) => _names[number] = name;

    public void AddNode(long number, double x, double y, double z)
    {
        if (_nodes.Count == MostNodes)
        {
            throw new TriangulationException(
                $"The mesh has over {MostNodes:N0} nodes. Give a coarser one, and let M divide it."
            );
        }

        if (!_placeOfNode.TryAdd(number, _nodes.Count))
        {
            throw new TriangulationException($"Node {number} is listed twice. Give each node a number of its own.");
        }

        _nodes.Add((number, new(x, y), z));
    }

    /// <summary>Takes an element, and reads as many nodes as its type has.</summary>
    public void AddElement(long number, int type, int[] groups, Func<long> readNode)
    {
        switch (type)
        {
            case PointType:
                readNode();
                break;
            case LineType:
                AddLine(new(Node(), Node()), groups);
                break;
            case TriangleType:
                AddTriangle(number, new(Node(), Node(), Node()));
                break;
            default:
                throw new TriangulationException($"Element {number} is {Refusal(type)}");
        }

        int Node()
        {
            long node = readNode();
            return _placeOfNode.TryGetValue(node, out int place)
                ? place
                : throw new TriangulationException(
                    $"Element {number} has node {node}, which the file does not list. Save the mesh again."
                );
        }
    }

    public TriangleList Triangles()
    {
        if (_triangles is [])
        {
            throw new TriangulationException(
                "The mesh has no triangles. Mesh it with `gmsh -2`. If it has physical groups, Gmsh saves only "
                    + "those, so add a Physical Surface."
            );
        }

        var list = new TriangleList([.. _nodes.Select(node => node.Place)], _triangles)
        {
            Curves =
            [
                .. _curves.Select(curve => new PhysicalCurve(
                    curve.Key,
                    _names.GetValueOrDefault(curve.Key),
                    curve.Value
                )),
            ],
            VertexName = vertex => $"node {_nodes[vertex].Number}",
            TriangleName = triangle => $"element {_elements[triangle]}",
        };
        RequirePlane();
        return list;
    }

    private static string Refusal(int type) =>
        type switch
        {
            3 or 10 or 16 or (>= 36 and <= 41) =>
                "a quadrilateral, but only triangles are taken. Mesh without `Recombine`, or cut each quadrilateral in two.",
            (>= 4 and <= 7) or (>= 11 and <= 14) or (>= 17 and <= 19) or (>= 29 and <= 31) or 92 or 93 =>
                "a solid, but a domain has no third dimension. Mesh a surface in the plane z = 0, with `gmsh -2`.",
            8 or 9 or (>= 20 and <= 28) =>
                "curved, or of higher order, but only straight triangles of three nodes are taken. Mesh with "
                    + "`-order 1`; `space: p2` adds its own nodes.",
            _ => $"of Gmsh's type {type}, but only straight triangles of three nodes are taken. Mesh with `gmsh "
                + "-2 -order 1`.",
        };

    private void AddLine(Edge edge, int[] groups)
    {
        if ((_lines += groups.Length) > MostLines)
        {
            throw new TriangulationException(
                $"The physical curves have over {MostLines:N0} edges. Give a coarser mesh."
            );
        }

        // A group's sign gives only the direction of its curve.
        foreach (int group in groups.Select(signed => (int)Math.Min(Math.Abs((long)signed), int.MaxValue)))
        {
            _curves.TryAdd(group, []);
            _curves[group].Add(edge);
        }
    }

    /// <summary>Format 2.2 lists a triangle once for each physical surface that it is in, turned as that one is.</summary>
    private void AddTriangle(long number, Triangle triangle)
    {
        Span<int> sorted = [triangle.A, triangle.B, triangle.C];
        sorted.Sort();
        if (!_seen.Add(new(sorted[0], sorted[1], sorted[2])))
        {
            return;
        }

        _elements.Add(number);
        _triangles.Add(
            _triangles.Count < Triangulation.MostTriangles ? triangle : throw TriangleChecks.TooManyTriangles()
        );
    }

    /// <summary>Each triangle must be level, to within rounding, and at the height of the first.</summary>
    private void RequirePlane()
    {
        double height = _nodes[_triangles[0].A].Z;
        foreach ((int index, Triangle triangle) in _triangles.Index())
        {
            (Vertex a, Vertex b) = (_nodes[triangle.A].Place, _nodes[triangle.B].Place);
            double rounding = 1e-9 * (Math.Abs(a.X) + Math.Abs(a.Y) + Math.Abs(b.X) + Math.Abs(b.Y) + Math.Abs(height));
            for (int k = 0; k < 3; k++)
            {
                (long node, _, double z) = _nodes[triangle[k]];
                if (Math.Abs(z - height) > rounding || !double.IsFinite(z))
                {
                    throw new TriangulationException(
                        Invariant($"Element {_elements[index]} leaves the plane: its node {node} has z = {z:G6}, ")
                            + Invariant($"and another has z = {height:G6}. ")
                            + "A domain has no third dimension, so draw it in the plane z = 0."
                    );
                }
            }
        }
    }
}
