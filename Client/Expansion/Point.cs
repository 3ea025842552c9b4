using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;

namespace Subdiffusion.Client.Expansion;

/// <summary>One row of the results, before it is solved.</summary>
internal sealed record Point
{
    public string? Label { get; init; }

    public required string Problem { get; init; }

    public Scheme Scheme { get; init; }

    public required MeshChoice Mesh { get; init; }

    public double Alpha { get; init; }

    public double? Sigma { get; init; }

    public double Gamma { get; init; }

    /// <summary>Null unless it is given, and the mesh uses it.</summary>
    public double? GradedUntil { get; init; }

    public long? Seed { get; init; }

    /// <summary>In the order of <see cref="SweepDefinition.Parameters"/>.</summary>
    public required double?[] Parameters { get; init; }

    public int N { get; init; }

    public int M { get; init; }

    public bool HasExactSolution { get; init; }

    /// <summary>Whether σ and γ describe the solve, so that an order can be predicted.</summary>
    public bool IsPredictable { get; init; }

    public required WorkItem Item { get; init; }

    public string SchemeName => AxisReader.Schemes[(int)Scheme];

    public string MeshName => Mesh.Kind == MeshKind.Map ? "map" : AxisReader.Meshes[(int)Mesh.Kind];
}

/// <summary>Points that differ only in the refined axis, and in what changes with it.</summary>
internal sealed class Series(bool refinesSpace, bool refinesBoth)
{
    public bool RefinesSpace => refinesSpace;

    /// <summary>Whether N and M grow together.</summary>
    public bool RefinesBoth => refinesBoth;

    /// <summary>Indices into the sweep's points, coarsest first.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>The solve that estimates the spatial error, and its number of intervals.</summary>
    public (WorkItem Item, int Intervals)? SpatialProbe { get; set; }

    public int SizeOf(Point point) => refinesSpace ? point.M : point.N;
}

/// <summary>A sweep, expanded. <paramref name="Work"/> holds each distinct solve once, the probes included.</summary>
internal sealed record SweepPlan(
    SweepDefinition Definition,
    List<Point> Points,
    List<Series> Series,
    List<WorkItem> Work
)
{
    public int Solves => Work.Count(item => item.IsPoint);
}
