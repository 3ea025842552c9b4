using System.Collections.Immutable;
using System.Globalization;
using System.Security.Cryptography;

namespace Subdiffusion.Solver.Problems;

/// <summary>A physical curve, with the places of its edges in <see cref="Triangulation.Boundary"/>.</summary>
internal sealed record NamedSide(int Number, string? Name, ImmutableArray<int> Edges)
{
    public override string ToString() => Name is null ? $"{Number}" : $"`{Name}` ({Number})";
}

/// <summary>A vertex of the boundary, and the angle that the domain has there.</summary>
internal readonly record struct ReentrantCorner(Vertex Place, double Angle);

/// <summary>
/// A polygonal domain, cut into triangles that meet edge to edge. Everything in it is sorted, so it does not depend on
/// how its source numbered or turned them. Two with the same content are equal.
/// </summary>
internal sealed class Triangulation : IEquatable<Triangulation>
{
    public const int MostTriangles = 1_000_000;
    public const int MostSides = 10_000;
    public const int LongestName = 256;

    // An angle is straight if it is this near to π, which leaves room for coordinates of seven digits.
    private const double Straight = 1e-4;

    private Triangulation(TriangleList list)
    {
        (Triangle[] triangles, Edge[] boundary) = TriangleChecks.Run(list);

        int[] used = UsedVertices(list, triangles);
        Vertex[] places = [.. used.Select(v => new Vertex(list.Vertices[v].X + 0.0, list.Vertices[v].Y + 0.0))];
        Array.Sort(places, used);
        var number = new int[list.Vertices.Count];
        for (int place = 0; place < used.Length; place++)
        {
            number[used[place]] = place;
        }

        Vertices = [.. places];
        Triangles = [.. triangles.Select(t => LeastFirst(new(number[t.A], number[t.B], number[t.C]))).Order()];

        Edge[] sorted = [.. boundary.OrderBy(edge => Renumbered(edge).Key)];
        Dictionary<Edge, int> placeOf = sorted.Index().ToDictionary(one => one.Item, one => one.Index);
        Boundary = [.. sorted.Select(Renumbered)];
        Sides = [.. list.Curves.OrderBy(curve => curve.Number).Select(curve => OnBoundary(curve, placeOf))];

        Edge Renumbered(Edge edge) => new(number[edge.From], number[edge.To]);
    }

    public ImmutableArray<Vertex> Vertices { get; }

    /// <summary>Each runs counterclockwise.</summary>
    public ImmutableArray<Triangle> Triangles { get; }

    /// <summary>The edges that have one triangle, which lies on their left.</summary>
    public ImmutableArray<Edge> Boundary { get; }

    /// <summary>An edge of the boundary may be in several of them, or in none.</summary>
    public ImmutableArray<NamedSide> Sides { get; }

    /// <summary>The SHA-256 of its stored form, in hexadecimal.</summary>
    public string Digest => field ??= Convert.ToHexStringLower(SHA256.HashData(ToBytes()));

    /// <summary>The corners of the least rectangle that holds it.</summary>
    public (Vertex Low, Vertex High) Bounds =>
        (new(Vertices[0].X, Vertices.Min(v => v.Y)), new(Vertices[^1].X, Vertices.Max(v => v.Y)));

    /// <summary>The corners with an angle over π, the widest first.</summary>
    public IReadOnlyList<ReentrantCorner> ReentrantCorners => field ??= FindReentrantCorners();

    public double Area => Triangles.Sum(t => Vertex.Turn(Vertices[t.A], Vertices[t.B], Vertices[t.C])) / 2;

    /// <summary>Whether a point lies in the domain: whether a ray from it crosses the boundary an odd number of times.</summary>
    public bool Contains(Vertex point) =>
        Boundary.Count(edge =>
            (Vertices[edge.From], Vertices[edge.To]) is var (a, b)
            && (a.Y > point.Y) != (b.Y > point.Y)
            && (Vertex.Turn(a, b, point) > 0) == (b.Y > a.Y)
        ) % 2
        == 1;

    /// <exception cref="TriangulationException">The triangles do not make a domain.</exception>
    public static Triangulation Of(TriangleList list) => new(list);

    /// <summary>Two triangles that share the rising diagonal, with the sides left, right, bottom and top.</summary>
    public static Triangulation Rectangle(Vertex low, Vertex high) =>
        new(
            new TriangleList([low, new(high.X, low.Y), high, new(low.X, high.Y)], [new(0, 1, 2), new(0, 2, 3)])
            {
                Curves =
                [
                    new(1, "left", [new(3, 0)]),
                    new(2, "right", [new(1, 2)]),
                    new(3, "bottom", [new(0, 1)]),
                    new(4, "top", [new(2, 3)]),
                ],
            }
        );

    /// <summary>Reads what <see cref="ToBytes"/> wrote, and checks it as any other source.</summary>
    /// <exception cref="TriangulationException">The bytes are damaged, or of a later release.</exception>
    public static Triangulation FromBytes(byte[] bytes)
    {
        var triangulation = new Triangulation(StoredTriangles.Read(bytes));
        return triangulation.ToBytes().AsSpan().SequenceEqual(bytes) ? triangulation : throw StoredTriangles.Damaged();
    }

    public byte[] ToBytes() =>
        StoredTriangles.Write(
            new TriangleList(Vertices, Triangles)
            {
                Curves =
                [
                    .. Sides.Select(s => new PhysicalCurve(s.Number, s.Name, [.. s.Edges.Select(e => Boundary[e])])),
                ],
            }
        );

    /// <summary>The places in <see cref="Boundary"/> of the side with this name, or else with this number.</summary>
    /// <exception cref="TriangulationException">There is none.</exception>
    public int[] EdgesOf(string side)
    {
        NamedSide[] found = [.. Sides.Where(one => one.Name == side)];
        if (found is [] && int.TryParse(side, CultureInfo.InvariantCulture, out int number))
        {
            found = [.. Sides.Where(one => one.Number == number)];
        }

        int[] edges = [.. found.SelectMany(one => one.Edges).Distinct()];
        return edges is not [] ? edges
            : found is [] ? throw new TriangulationException($"The mesh has no side `{side}`. {KnownSides()}")
            : throw new TriangulationException($"The curve `{side}` has no edge on the boundary. {KnownSides()}");
    }

    public bool Equals(Triangulation? other) => Digest == other?.Digest;

    public override bool Equals(object? obj) => Equals(obj as Triangulation);

    public override int GetHashCode() => Digest.GetHashCode(StringComparison.Ordinal);

    private static int[] UsedVertices(TriangleList list, Triangle[] triangles)
    {
        var isUsed = new bool[list.Vertices.Count];
        foreach ((int a, int b, int c) in triangles)
        {
            isUsed[a] = isUsed[b] = isUsed[c] = true;
        }

        return [.. Enumerable.Range(0, isUsed.Length).Where(vertex => isUsed[vertex])];
    }

    private static Triangle LeastFirst(Triangle t) =>
        t.A < t.B && t.A < t.C ? t
        : t.B < t.C ? new(t.B, t.C, t.A)
        : new(t.C, t.A, t.B);

    /// <summary>A curve may also run through the domain, where no condition holds.</summary>
    private static NamedSide OnBoundary(PhysicalCurve curve, Dictionary<Edge, int> placeOf)
    {
        IEnumerable<int> places = curve.Edges.Select(edge =>
            placeOf.GetValueOrDefault(edge, placeOf.GetValueOrDefault(edge.Reversed, -1))
        );
        string? name = curve.Name is "" ? null : curve.Name;
        return new(curve.Number, name, [.. places.Where(place => place >= 0).Distinct().Order()]);
    }

    private string KnownSides()
    {
        const int MostListed = 30;
        NamedSide[] known = [.. Sides.Where(side => !side.Edges.IsEmpty)];
        return known is []
            ? "It names no sides: give one condition for the whole boundary, or define a Physical Curve in Gmsh."
            : $"Its sides are {string.Join(", ", known.Take(MostListed))}{(known.Length > MostListed ? " and more" : "")}.";
    }

    private ReentrantCorner[] FindReentrantCorners()
    {
        var angles = new double[Vertices.Length];
        foreach (Triangle triangle in Triangles)
        {
            for (int k = 0; k < 3; k++)
            {
                (Vertex a, Vertex b, Vertex c) = (
                    Vertices[triangle[k]],
                    Vertices[triangle[k + 1]],
                    Vertices[triangle[k + 2]]
                );
                angles[triangle[k]] += Math.Atan2(Vertex.Turn(a, b, c), Vertex.Dot(a, b, c));
            }
        }

        return
        [
            .. Boundary
                .Select(edge => new ReentrantCorner(Vertices[edge.From], angles[edge.From]))
                .Where(corner => corner.Angle > Math.PI + Straight)
                .Distinct()
                .OrderByDescending(corner => corner.Angle),
        ];
    }
}
