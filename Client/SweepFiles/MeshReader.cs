using System.Text.Json.Nodes;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.SweepFiles;

/// <summary>Reads the triangulations of a sweep's problems: listed ones, and Gmsh files.</summary>
/// <param name="read">Takes the faults.</param>
/// <param name="folder">That of the sweep file.</param>
/// <param name="submitted">For a stored sweep, what its files held. They are then not opened.</param>
internal sealed class MeshReader(ValueReader read, string folder, NamedMesh[]? submitted)
{
    private static readonly Key File = Key.Formula("file", "A Gmsh file, relative to the sweep file.");
    private static readonly Key Vertices = new("vertices", "The points [x, y].", () =>
        Shapes.List(Shapes.Pair(Shapes.Formula()))
    );
    private static readonly Key Triangles = new("triangles", "Three vertices each, counted from 1.", () =>
        Shapes.List(Shapes.List(Shapes.Type("integer")).With("minItems", 3).With("maxItems", 3))
    );
    private static readonly Key[] Keys = [File, Vertices, Triangles];

    private readonly Dictionary<NamedMesh, Triangulation> _read = [];

    /// <summary>In the place of one that cannot be read, so that the rest of the file is still checked.</summary>
    public static Triangulation StandIn => field ??= Polygon.Share(Triangulation.Rectangle(new(0, 0), new(1, 1)));

    public NamedMesh[]? Names => _read.Count == 0 ? null : [.. _read.Keys];

    public Triangulation[] All => [.. _read.Values.Distinct()];

    public static JsonObject Shape() => Shapes.Mapping(Keys);

    /// <summary>Null if it cannot be read.</summary>
    public Triangulation? Read(MapNode domain)
    {
        int before = read.Faults.Count;
        read.OnlyKeys(domain, "`domain`", Keys);
        TextNode? file = read.Text(domain[File], File.Title);
        if (read.Faults.Count > before)
        {
            return null;
        }

        try
        {
            Triangulation? mesh = (file, domain[Vertices], domain[Triangles]) switch
            {
                ({ }, null, null) => FromFile(file.Text),
                (null, { } vertices, { } triangles) => Listed(vertices, triangles),
                _ => throw new TriangulationException("`domain` has either `file`, or `vertices` and `triangles`"),
            };
            return mesh is null ? null : _read[new(file?.Text, mesh.Digest)] = Polygon.Share(mesh);
        }
        catch (TriangulationException e)
        {
            read.Faults.Add(
                file?.Place ?? domain.Place,
                (file is null ? "" : $"in {Faults.Quote(file.Text)}: ") + AsCause(e)
            );
            return null;
        }
    }

    /// <summary>A fault as the rest of a line that begins with its place.</summary>
    public static string AsCause(TriangulationException e) =>
        char.ToLowerInvariant(e.Message[0]) + e.Message[1..].TrimEnd('.');

    private Triangulation FromFile(string file)
    {
        if ((submitted ?? Names ?? []).FirstOrDefault(mesh => mesh.File == file) is { } known)
        {
            return new Polygon(known.Digest, []).Triangulation;
        }

        string path = Path.Combine(folder, file.Replace('\\', '/'));
        try
        {
            // A pipe or a device has no length, and might never end.
            if (new FileInfo(path) is { LinkTarget: null, Length: 0 })
            {
                throw new TriangulationException("the file is empty");
            }

            using FileStream stream = System.IO.File.OpenRead(path);
            return GmshFile.Read(stream);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new TriangulationException("there is no such file; its path counts from the sweep file's folder");
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new TriangulationException($"the file cannot be read: {e.Message}");
        }
    }

    private Triangulation? Listed(Node vertices, Node triangles)
    {
        int before = read.Faults.Count;
        double[][] places = Rows(vertices, Vertices, "[0, 1]", Bounds.Finite);
        double[][] corners = Rows(
            triangles,
            Triangles,
            "[1, 2, 3]",
            new(1, places.Length, $"must count a vertex, from 1 to {places.Length}", Whole: true)
        );
        return read.Faults.Count > before
            ? null
            : Triangulation.Of(
                new(
                    [.. places.Select(p => new Vertex(p[0], p[1]))],
                    [.. corners.Select(c => new Triangle((int)c[0] - 1, (int)c[1] - 1, (int)c[2] - 1))]
                )
            );
    }

    private double[][] Rows(Node rows, Key key, string example, Bounds bounds)
    {
        int length = example.Split(',').Length;
        return [.. read.Items(rows, key.Title).Select(Row)];

        double[] Row(Node row)
        {
            if (row.AsList.Count != length)
            {
                read.Faults.Add(row.Place, $"each item of `{key.Title}` is {length} numbers, such as `{example}`");
            }

            return [.. row.AsList.Select(Number)];
        }

        double Number(Node node)
        {
            Placed? number = read.Formula(node, key.Title);
            string? fault =
                number is null ? null
                : number.Constant is { } value ? bounds.Fault($"a number in `{key.Title}`", value)
                : $"`{key.Title}` takes numbers, and no parameters";
            if (fault is not null)
            {
                read.Faults.Add(node.Place, fault);
            }

            return number?.Constant ?? 0;
        }
    }
}
