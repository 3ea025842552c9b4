using static System.FormattableString;

namespace Subdiffusion.Solver.Problems;

/// <summary>A point of the plane.</summary>
internal readonly record struct Vertex(double X, double Y) : IComparable<Vertex>
{
    /// <summary>Twice the area of a triangle; negative if its corners run clockwise.</summary>
    public static double Turn(Vertex a, Vertex b, Vertex c) => (b.X - a.X) * (c.Y - a.Y) - (b.Y - a.Y) * (c.X - a.X);

    /// <summary>(b − a)·(c − a).</summary>
    public static double Dot(Vertex a, Vertex b, Vertex c) => (b.X - a.X) * (c.X - a.X) + (b.Y - a.Y) * (c.Y - a.Y);

    public int CompareTo(Vertex other) => X != other.X ? X.CompareTo(other.X) : Y.CompareTo(other.Y);

    public override string ToString() => Invariant($"({X:G6}, {Y:G6})");
}

/// <summary>Three vertices, by their places in a list.</summary>
internal readonly record struct Triangle(int A, int B, int C) : IComparable<Triangle>
{
    public int this[int corner] =>
        (corner % 3) switch
        {
            0 => A,
            1 => B,
            _ => C,
        };

    /// <summary>The edge that leaves a corner.</summary>
    public Edge EdgeFrom(int corner) => new(this[corner], this[corner + 1]);

    public int CompareTo(Triangle other) => (A, B, C).CompareTo((other.A, other.B, other.C));
}

/// <summary>Two vertices, by their places in a list.</summary>
internal readonly record struct Edge(int From, int To)
{
    public Edge Reversed => new(To, From);

    /// <summary>A number by which edges sort.</summary>
    public long Key => ((long)From << 32) | (uint)To;
}

/// <summary>A physical curve: edges that belong together, under a number and perhaps a name.</summary>
internal sealed record PhysicalCurve(int Number, string? Name, IReadOnlyList<Edge> Edges);

/// <summary>Triangles as somebody listed them, not yet checked. Vertices are counted from 0.</summary>
internal sealed record TriangleList(IReadOnlyList<Vertex> Vertices, IReadOnlyList<Triangle> Triangles)
{
    public IReadOnlyList<PhysicalCurve> Curves { get; init; } = [];

    /// <summary>What a message calls a vertex.</summary>
    public Func<int, string> VertexName { get; init; } = vertex => $"vertex {vertex + 1L}";

    /// <summary>What a message calls a triangle.</summary>
    public Func<int, string> TriangleName { get; init; } = triangle => $"triangle {triangle + 1}";
}

/// <summary>An edge of the boundary, with the domain on its left.</summary>
internal sealed record Segment(Vertex From, Vertex To)
{
    /// <summary>The components of the outward unit normal.</summary>
    public double[] Normal =>
        double.Hypot(To.X - From.X, To.Y - From.Y) is var length
            ? [(To.Y - From.Y) / length, (From.X - To.X) / length]
            : [];

    public Vertex At(double share) => new(double.Lerp(From.X, To.X, share), double.Lerp(From.Y, To.Y, share));
}
