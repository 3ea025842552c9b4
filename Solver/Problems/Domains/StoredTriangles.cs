namespace Subdiffusion.Solver.Problems;

/// <summary>
/// The bytes in which triangles are stored and sent: a mark, the format, and the lists of vertices, triangles and
/// curves, each after its length. Numbers are little-endian. Solve ids depend on these bytes.
/// </summary>
internal static class StoredTriangles
{
    public const int Format = 1;

    private static ReadOnlySpan<byte> Mark => "SDTR"u8;

    public static byte[] Write(TriangleList list)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(Mark);
        writer.Write(Format);
        Each(list.Vertices, vertex =>
        {
            writer.Write(vertex.X);
            writer.Write(vertex.Y);
        });
        Each(list.Triangles, triangle => Integers(triangle.A, triangle.B, triangle.C));
        Each(list.Curves, curve =>
        {
            writer.Write(curve.Number);
            writer.Write(curve.Name ?? "");
            Each(curve.Edges, edge => Integers(edge.From, edge.To));
        });
        return stream.ToArray();

        void Integers(params ReadOnlySpan<int> values)
        {
            foreach (int value in values)
            {
                writer.Write(value);
            }
        }

        void Each<T>(IReadOnlyList<T> items, Action<T> write)
        {
            writer.Write(items.Count);
            foreach (T item in items)
            {
                write(item);
            }
        }
    }

    public static TriangleList Read(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes));
        try
        {
            int format = Mark.SequenceEqual(reader.ReadBytes(Mark.Length)) ? reader.ReadInt32() : throw Damaged();
            if (format > Format)
            {
                throw new TriangulationException($"The stored mesh has format {format}, which needs a later release.");
            }

            Vertex[] vertices = Many(() => new Vertex(reader.ReadDouble(), reader.ReadDouble()));
            Triangle[] triangles = Many(() => new Triangle(reader.ReadInt32(), reader.ReadInt32(), reader.ReadInt32()));
            return new(vertices, triangles) { Curves = Many(Curve) };
        }
        catch (Exception e) when (e is IOException or FormatException and not TriangulationException)
        {
            throw Damaged();
        }

        PhysicalCurve Curve() =>
            new(reader.ReadInt32(), reader.ReadString(), Many(() => new Edge(reader.ReadInt32(), reader.ReadInt32())));

        T[] Many<T>(Func<T> read)
        {
            // No item is shorter than eight bytes.
            int count = reader.ReadInt32();
            return count >= 0 && count <= (bytes.Length - reader.BaseStream.Position) / 8
                ? [.. Enumerable.Range(0, count).Select(_ => read())]
                : throw Damaged();
        }
    }

    public static TriangulationException Damaged() => new("The stored mesh is damaged. Submit the sweep again.");
}
