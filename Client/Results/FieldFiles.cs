using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Subdiffusion.Client.Results;

/// <summary>The snapshots for ParaView: a VTU file for each, and for each solve a collection that gives them their times.</summary>
internal static class FieldFiles
{
    public const string Folder = "fields";

    // VTK's numbers for cells.
    private const byte Line = 3,
        Triangle = 5,
        Quadrilateral = 9;

    /// <summary>Each file's path within the results, and its text, made as it is asked for.</summary>
    public static IEnumerable<(string Name, string Text)> Of(Frame? snapshots)
    {
        if (snapshots is null)
        {
            yield break;
        }

        string?[] ids = snapshots.Get<string?>("solve_id");
        double?[] times = snapshots.Get<double?>("t");
        foreach (IGrouping<string?, int> solve in Enumerable.Range(0, snapshots.Count).GroupBy(row => ids[row]))
        {
            List<string> entries = [];
            foreach (IGrouping<double, int> rows in solve.GroupBy(row => times[row]!.Value))
            {
                string name = $"{solve.Key}-{entries.Count:000}.vtu";
                entries.Add(Invariant($"<DataSet timestep=\"{rows.Key:R}\" file=\"{name}\"/>"));
                yield return ($"{Folder}/{name}", Grid(snapshots, [.. rows], rows.Key));
            }

            yield return ($"{Folder}/{solve.Key}.pvd", Document("Collection", string.Join('\n', entries)));
        }
    }

    private static string Grid(Frame snapshots, int[] rows, double t)
    {
        (double?[] x, double?[] y, double?[] u) = (
            snapshots.Get<double?>("x"),
            snapshots.Get<double?>("y"),
            snapshots.Get<double?>("u")
        );
        (int[] nodes, int[] corners, byte kind, int size) =
            snapshots.Cell<int?>("triangle", rows[0]) is not null ? Triangles(rows, row => (x[row], y[row]))
            : y[rows[0]] is null
                ? (rows, [.. Enumerable.Range(1, rows.Length - 1).SelectMany(i => new[] { i - 1, i })], Line, 2)
            : (rows, Quadrilaterals(rows.Length, columns: rows.Count(row => y[row] == y[rows[0]])), Quadrilateral, 4);
        int cells = corners.Length / size;
        return Document(
            "UnstructuredGrid",
            $"""
            <FieldData>{Data("Float64", "Name=\"TimeValue\" NumberOfTuples=\"1\"", [t])}</FieldData>
            <Piece NumberOfPoints="{nodes.Length}" NumberOfCells="{cells}">
            <PointData Scalars="u">{Data("Float64", "Name=\"u\"", nodes.Select(row => u[row]!.Value))}</PointData>
            <Points>{Data(
                "Float64",
                "Name=\"Points\" NumberOfComponents=\"3\"",
                nodes.SelectMany(row => new[] { x[row]!.Value, y[row] ?? 0, 0 })
            )}</Points>
            <Cells>
            {Data("Int32", "Name=\"connectivity\"", corners)}
            {Data("Int32", "Name=\"offsets\"", Enumerable.Range(1, cells).Select(cell => cell * size))}
            {Data("UInt8", "Name=\"types\"", Enumerable.Repeat(kind, cells))}
            </Cells>
            </Piece>
            """
        );
    }

    /// <summary>The rows are the corners of one triangle after another, and those at one place are one node.</summary>
    private static (int[] Nodes, int[] Corners, byte Kind, int Size) Triangles(
        int[] rows,
        Func<int, (double?, double?)> placeOf
    )
    {
        int[] nodes = [.. rows.DistinctBy(placeOf)];
        Dictionary<(double?, double?), int> numbers = nodes
            .Index()
            .ToDictionary(node => placeOf(node.Item), node => node.Index);
        return (nodes, Array.ConvertAll(rows, row => numbers[placeOf(row)]), Triangle, 3);
    }

    private static int[] Quadrilaterals(int nodes, int columns) =>
        [
            .. Enumerable
                .Range(0, nodes - columns)
                .Where(node => (node + 1) % columns != 0)
                .SelectMany(node => new[] { node, node + 1, node + 1 + columns, node + columns }),
        ];

    private static string Document(string type, string content) =>
        $"<?xml version=\"1.0\"?>\n<VTKFile type=\"{type}\" version=\"0.1\" byte_order=\"LittleEndian\">\n<{type}>\n{content}\n</{type}>\n</VTKFile>\n";

    /// <summary>VTK's inline binary form: the count of bytes and then the bytes, in base 64.</summary>
    private static string Data<T>(string type, string attributes, IEnumerable<T> values)
        where T : struct
    {
        ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(values.ToArray().AsSpan());
        return $"<DataArray type=\"{type}\" {attributes} format=\"binary\">{Convert.ToBase64String([.. BitConverter.GetBytes(bytes.Length), .. bytes])}</DataArray>";
    }
}
