using System.Xml.Linq;

namespace Subdiffusion.Tests.Layers;

public class LayerTests
{
    public static TheoryData<string> Projects =>
        [
            .. Directory
                .GetDirectories(Repository.Root)
                .SelectMany(folder => Directory.GetFiles(folder, "*.csproj"))
                .Select(project => Path.GetRelativePath(Repository.Root, project)),
        ];

    [Theory, MemberData(nameof(Projects))]
    public void No_two_folders_use_each_other(string project)
    {
        string folder = Repository.At(Path.GetDirectoryName(project)!);
        string assembly = XDocument.Load(Repository.At(project)).Descendants("AssemblyName").FirstOrDefault()?.Value
            ?? Path.GetFileNameWithoutExtension(project);
        Dictionary<string, string> sources = Directory
            .GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Where(file =>
                Path.GetRelativePath(folder, file).Split(Path.DirectorySeparatorChar)[0] is not ("bin" or "obj")
            )
            .ToDictionary(file => Path.GetRelativePath(Repository.Root, file), File.ReadAllText);

        var graph = new FolderGraph(assembly, sources);

        Assert.True(graph.UseCount > 0 || sources.Keys.DistinctBy(Path.GetDirectoryName).Count() == 1);
        Assert.False(graph.Circles().Any(), string.Join('\n', graph.Circles()));
    }

    // The root uses P/Middle, which uses P/Low. All share one namespace, so no `using` tells of a use.
    [Theory]
    [InlineData("class Low { Middle? _m; }", 2)]
    [InlineData("class Low { Top? _t; }", 3)]
    [InlineData("class Low { int F() => Top.Constant; }", 3)]
    [InlineData("class Low { int F() => new[] { 1 }.Select(n => n.Twice()).Sum(); }", 2)]
    [InlineData("class Low { object F() => new List<Kind>(); }", 3)]
    [InlineData("[Mark] class Low { }", 3)]
    [InlineData("class Low { int Top; int F(int Middle) => Top + Middle; /* Kind */ }", 0)]
    public void A_circle_is_found_however_a_name_is_used(string low, int links)
    {
        var sources = new Dictionary<string, string>
        {
            ["P/Top.cs"] = "class Top : Middle { public const int Constant = 1; } enum Kind { }",
            ["P/Mark.cs"] = "class MarkAttribute : Attribute { }",
            ["P/Middle/Middle.cs"] =
                "class Middle : Low { } static class More { public static int Twice(this int n) => 2 * n; }",
            ["P/Low/Low.cs"] = low,
        };
        IEnumerable<string> circles = new FolderGraph("P", sources).Circles();
        Assert.Equal(links, circles.SingleOrDefault()?.Split("; ").Length ?? 0);
    }
}
