using System.Collections.Concurrent;

namespace Subdiffusion.Solver.Problems;

/// <summary>A condition on part of a triangulation's boundary.</summary>
/// <param name="Curve">The name or number of a physical curve; null for all that no earlier condition has.</param>
/// <param name="Side">The kind of condition.</param>
/// <param name="Value">Its right-hand side, if that is given.</param>
internal sealed record CurveCondition(string? Curve, Side Side, Formula? Value);

/// <summary>A triangulated domain as a problem names it: by the digest of its content, which travels apart.</summary>
internal sealed record Polygon(string Digest, CurveCondition[] Conditions)
{
    private static readonly ConcurrentDictionary<string, WeakReference<Triangulation>> Known = new();

    public Triangulation Triangulation =>
        Find(Digest) ?? throw new InvalidOperationException("The mesh is not loaded.");

    /// <summary>Lets problems find a triangulation for as long as the caller holds what this returns.</summary>
    public static Triangulation Share(Triangulation triangulation)
    {
        lock (Known)
        {
            if (Find(triangulation.Digest) is { } known)
            {
                return known;
            }

            Known[triangulation.Digest] = new(triangulation);
            return triangulation;
        }
    }

    public static Triangulation? Find(string digest) =>
        Known.GetValueOrDefault(digest)?.TryGetTarget(out Triangulation? found) == true ? found : null;

    /// <summary>Each condition with a few of its edges, spread over them, on which its data can be examined.</summary>
    public IEnumerable<(CurveCondition Condition, Segment Edge)> Samples()
    {
        const int MostEdges = 4;
        Triangulation mesh = Triangulation;
        var isTaken = new bool[mesh.Boundary.Length];
        foreach (CurveCondition condition in Conditions)
        {
            IEnumerable<int> named = condition.Curve is null
                ? Enumerable.Range(0, isTaken.Length)
                : mesh.EdgesOf(condition.Curve);
            int[] own = [.. named.Where(edge => !isTaken[edge])];
            Array.ForEach(own, edge => isTaken[edge] = true);
            int[] edges = own is [] && condition.Curve is not null ? [named.First()] : own;
            int count = Math.Min(MostEdges, edges.Length);
            for (int i = 0; i < count; i++)
            {
                (int from, int to) = mesh.Boundary[edges[(2 * i + 1) * edges.Length / (2 * count)]];
                yield return (condition, new(mesh.Vertices[from], mesh.Vertices[to]));
            }
        }
    }
}
