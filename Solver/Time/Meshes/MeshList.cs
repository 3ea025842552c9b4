namespace Subdiffusion.Solver.Time;

/// <summary>Stored by number, so a new one goes at the end.</summary>
internal enum MeshKind
{
    Graded,
    InitiallyGraded,
    Random,
    Map,
    Adaptive,
}

/// <summary>Every family of meshes.</summary>
internal static class MeshList
{
    /// <summary>In the order of <see cref="MeshKind"/>. The first is the default.</summary>
    public static IReadOnlyList<MeshFamily> All { get; } =
    [new GradedMesh(), new InitiallyGradedMesh(), new RandomMesh(), new MappedMesh(), new AdaptiveMesh()];

    public static MeshFamily Of(MeshKind kind) => All[(int)kind];
}
