using System.Globalization;
using System.Text;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Tests.Elements;

/// <summary>Triangles as people list them, and as Gmsh and meshio write them.</summary>
public class TriangulationTests
{
    // A unit square, with gaps in its numbering, an unused node, and triangles of both orientations.
    private const string Small = """
        $MeshFormat
        2.2 0 8
        $EndMeshFormat
        $PhysicalNames
        1
        1 7 "cold floor"
        $EndPhysicalNames
        $Nodes
        5
        10 0 0 0
        30 1 1 0
        25 9 9 9
        20 1 0 0
        40 0 1 0
        $EndNodes
        $Elements
        4
        3 1 2 7 1 20 10
        4 1 2 8 1 10 30
        50 2 2 0 1 10 20 30
        60 2 2 0 1 10 40 30
        $EndElements
        """;

    public static TheoryData<string> Files =>
        [
            .. Directory
                .GetFiles(Repository.At("Sweep.Tests/Data/meshes"), "*.msh")
                .Select(path => Path.GetFileNameWithoutExtension(path))
                .Where(name => !name.StartsWith("refused", StringComparison.Ordinal)),
        ];

    [Theory, MemberData(nameof(Files))]
    public void Every_format_gives_the_same_holed_square(string name)
    {
        Triangulation mesh = GmshFile.Read(Bytes(name));

        Near.Equal(
            3.75,
            mesh.Triangles.Sum(t => Vertex.Turn(mesh.Vertices[t.A], mesh.Vertices[t.B], mesh.Vertices[t.C])) / 2,
            1e-14
        );
        Assert.Equal(GmshFile.Read(Bytes("gmsh-41")).Triangles.Length, mesh.Triangles.Length);
        Assert.Equal(
            [1.5, 1.5, 1.5, 1.5],
            mesh.ReentrantCorners.Select(corner => Math.Round(corner.Angle / Math.PI, 12))
        );
        Assert.DoesNotContain(new Vertex(1, 1), mesh.Vertices);
        Assert.Equal(mesh, Triangulation.FromBytes(mesh.ToBytes()));
        if (name.StartsWith("bare", StringComparison.Ordinal))
        {
            Assert.Contains("It names no sides", Refusal(() => mesh.EdgesOf("floor")));
            return;
        }

        Near.Equal(8, Length("outer wall"), 1e-14);

        // In format 4.1, meshio writes no group for a curve that has no node between its ends.
        if (!name.StartsWith("meshio-41", StringComparison.Ordinal))
        {
            Near.Equal(2, Length("12"), 1e-14);
        }

        double Length(string side) =>
            mesh.EdgesOf(side)
                .Select(edge =>
                    (From: mesh.Vertices[mesh.Boundary[edge].From], To: mesh.Vertices[mesh.Boundary[edge].To])
                )
                .Sum(edge => double.Hypot(edge.To.X - edge.From.X, edge.To.Y - edge.From.Y));
    }

    [Theory]
    [InlineData("gmsh-22")]
    [InlineData("gmsh-41")]
    public void Windows_line_ends_and_a_byte_order_mark_change_nothing(string name)
    {
        byte[] windows =
        [
            .. Encoding.UTF8.Preamble,
            .. Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(Bytes(name)).ReplaceLineEndings("\r\n")),
        ];

        Assert.Equal(GmshFile.Read(Bytes("gmsh-41")).Digest, GmshFile.Read(windows).Digest);
    }

    [Fact]
    public void The_digest_follows_the_content_and_not_the_numbering()
    {
        Triangulation mesh = Read(Small);

        // Solve ids hold this digest, so it must never change.
        Assert.Equal("2b629d6acf16cddc8105271837b8d44c7ac9c4eae07e47ead2519eefabab1cb4", mesh.Digest);
        Assert.Equal(
            mesh,
            Read(Small.Replace("10 20 30", "30 20 10").Replace("40", "5").Replace("10 0 0 0", "10 -0 0 0"))
        );
        Assert.NotEqual(mesh, Read(Small.Replace("cold", "warm")));
        Assert.NotEqual(mesh, Read(Small.Replace("30 1 1 0", "30 1 1.0000000000000002 0")));
    }

    [Fact]
    public void A_side_is_found_by_name_or_number_and_else_those_that_exist_are_named()
    {
        Triangulation mesh = Read(Small);

        Assert.Equal(mesh.EdgesOf("7"), mesh.EdgesOf("cold floor"));
        Assert.Equal(
            "The mesh has no side `roof`. Its sides are `cold floor` (7).",
            Refusal(() => mesh.EdgesOf("roof"))
        );
        Assert.Contains("`8` has no edge on the boundary", Refusal(() => mesh.EdgesOf("8")));
    }

    [Theory]
    [InlineData("hollow", "add a Physical Surface")]
    [InlineData("curved", @"Element \d+ is curved.*-order 1")]
    [InlineData("quadrilaterals", @"Element \d+ is a quadrilateral.*Recombine")]
    [InlineData("solid", "Element 1 is a solid.*gmsh -2")]
    [InlineData("40", "format 4. Save it as 4.1 or 2.2")]
    public void Other_meshes_are_refused_with_the_mend(string name, string message) =>
        Assert.Matches(message, Refusal(() => GmshFile.Read(Bytes($"refused-{name}"))));

    [Theory]
    [InlineData("40 0 1 0", "40 0 1 0.5", "Element 60 leaves the plane: its node 40 has z = 0.5")]
    [InlineData("40 0 1 0", "40 2 2 0", "Element 60 is flat")]
    [InlineData("40 0 1 0", "40 nan 1 0", "Node 40 lies at (NaN, 1)")]
    [InlineData("40 0 1 0", "40 0 one 0", "$Nodes needs a number at line 14")]
    [InlineData("40 0 1 0", "20 0 1 0", "Node 20 is listed twice")]
    [InlineData("10 40 30", "10 41 30", "Element 60 has node 41")]
    [InlineData("$Nodes\n5", "$Nodes\n2000000000", "a count that fits")]
    [InlineData("cold floor", "cold\u001b[2J", "control character")]
    [InlineData("$MeshFormat", "solid cube", "no Gmsh mesh")]
    public void A_fault_in_a_file_is_named(string right, string wrong, string message) =>
        Assert.Contains(message, Refusal(() => Read(Small.Replace(right, wrong))));

    [Theory]
    [InlineData(
        "0 0 2 0 0 2 2 2 1 1",
        "1 2 3 2 4 5 4 3 5",
        "Vertex 5 at (1, 1) is a hanging node: it lies inside an edge of triangle 1"
    )]
    [InlineData("0 0 3 0 0 1 3 1 1 0.6666667", "1 2 3 2 4 5 4 3 5", "Vertex 5 at (1, 0.666667) is a hanging node")]
    [InlineData("0 0 1 0 0 1 1 1 1 0", "1 2 3 5 4 3", "both lie at (1, 0)")]
    [InlineData("0 0 1 0 0 1 0.2 0.2", "1 2 3 1 2 4", "Triangle 1 and triangle 2 overlap")]
    [InlineData("0 0 9 0 0 9 1 1 2 1 1 2", "1 2 3 4 5 6", "Triangle 1 and triangle 2 overlap")]
    [InlineData("0 0 1 0 0 1", "1 2 3 3 2 1", "overlap")]
    [InlineData("0 0 1 0 0 1", "1 2 2", "Triangle 1 is flat")]
    [InlineData("0 0 1 0 0 1", "0 1 2", "Triangle 1 has vertex 0, but the vertices are counted from 1 to 3")]
    public void A_fault_in_a_list_is_named(string vertices, string triangles, string message)
    {
        var list = new TriangleList(
            [
                .. vertices
                    .Split(' ')
                    .Select(text => double.Parse(text, CultureInfo.InvariantCulture))
                    .Chunk(2)
                    .Select(v => new Vertex(v[0], v[1])),
            ],
            [.. triangles.Split(' ').Select(text => text[0] - '1').Chunk(3).Select(t => new Triangle(t[0], t[1], t[2]))]
        );

        Assert.Contains(message, Refusal(() => Triangulation.Of(list)));
    }

    [Fact]
    public void Too_many_triangles_are_refused() =>
        Assert.Contains("over 1,000,000 triangles", Refusal(() => Triangulation.Of(new([], new Triangle[1_000_001]))));

    [Fact]
    public void Stored_bytes_of_a_later_format_or_with_more_after_them_are_refused()
    {
        byte[] bytes = Read(Small).ToBytes();

        Assert.Contains("damaged", Refusal(() => Triangulation.FromBytes([.. bytes, 0])));
        Assert.Contains("later release", Refusal(() => Triangulation.FromBytes([.. bytes[..4], 2, .. bytes[5..]])));
    }

    [Theory]
    [InlineData("gmsh-22")]
    [InlineData("gmsh-41-parametric")]
    [InlineData("gmsh-22-binary")]
    [InlineData("gmsh-41-binary")]
    [InlineData("stored")]
    public void Damaged_bytes_give_a_mesh_or_a_message(string name)
    {
        byte[] whole = name == "stored" ? GmshFile.Read(Bytes("gmsh-41")).ToBytes() : Bytes(name);
        var random = new Random(11);
        int refused = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] bytes = trial % 3 == 0 ? whole[..random.Next(1, whole.Length)] : [.. whole];
            bytes[random.Next(bytes.Length)] =
                trial % 2 == 0 ? (byte)random.Next(256) : (byte)"-019 \n"[random.Next(6)];

            Exception? fault = Record.Exception(() =>
                name == "stored" ? Triangulation.FromBytes(bytes) : GmshFile.Read(bytes)
            );

            Assert.True(fault is null or TriangulationException, fault?.ToString());
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 100, 300);
    }

    private static byte[] Bytes(string name) => File.ReadAllBytes(Repository.At($"Sweep.Tests/Data/meshes/{name}.msh"));

    private static Triangulation Read(string text) => GmshFile.Read(Encoding.UTF8.GetBytes(text));

    private static string Refusal(Func<object> read) => Assert.Throws<TriangulationException>(read).Message;
}
