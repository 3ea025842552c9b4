using System.Text.Json;
using System.Text.Json.Nodes;
using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Client.Results;

/// <summary>What a report draws of a triangulation. It is kept in the results, so that the report needs no mesh file.</summary>
/// <param name="Caption">Its file and size.</param>
/// <param name="Inner">x and y of both ends of each inner edge; none for a mesh too fine to draw.</param>
/// <param name="Boundary">The same for the edges of the boundary.</param>
internal sealed record MeshDrawing(string Caption, float[] Inner, float[] Boundary)
{
    private const int MostMeshes = 4;
    private const int MostEdges = 6000;

    public static string Json(SweepDefinition sweep) =>
        new JsonArray([
            .. sweep
                .Meshes.Take(MostMeshes)
                .Select(mesh => Json(mesh, sweep.Source.Meshes!.First(one => one.Digest == mesh.Digest).File)),
        ]).ToJsonString();

    public static IEnumerable<MeshDrawing> In(ResultSet set)
    {
        try
        {
            return
            [
                .. JsonNode
                    .Parse(set.Metadata.GetValueOrDefault(ResultSet.MeshesKey, "[]"))!
                    .AsArray()
                    .Select(mesh => new MeshDrawing(
                        (string)mesh!["caption"]!,
                        Numbers(mesh["inner"]!),
                        Numbers(mesh["boundary"]!)
                    )),
            ];
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException)
        {
            return [];
        }

        static float[] Numbers(JsonNode list) => [.. list.AsArray().GetValues<float>()];
    }

    private static JsonObject Json(Triangulation mesh, string? file)
    {
        bool isDrawn = 3 * mesh.Triangles.Length / 2 <= MostEdges;
        IEnumerable<Edge> edges = isDrawn
            ? mesh.Triangles.SelectMany(t => new[] { t.EdgeFrom(0), t.EdgeFrom(1), t.EdgeFrom(2) })
            : [];
        return new()
        {
            ["caption"] =
                $"{file ?? "The listed mesh"}: {mesh.Triangles.Length} triangles, each of which M divides into M²"
                + (isDrawn ? "" : "; only the boundary is drawn"),
            ["inner"] = Ends(edges.Except(mesh.Boundary).Where(edge => edge.From < edge.To)),
            ["boundary"] = Ends(mesh.Boundary.Take(4 * MostEdges)),
        };

        JsonArray Ends(IEnumerable<Edge> some) =>
            [
                .. from edge in some
                from end in new[] { mesh.Vertices[edge.From], mesh.Vertices[edge.To] }
                from value in new[] { end.X, end.Y }
                select (JsonNode)(float)Math.Clamp(value, float.MinValue, float.MaxValue),
            ];
    }
}
