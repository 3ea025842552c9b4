namespace Subdiffusion.Grains.Work;

/// <summary>A sweep file as the user gave it: all that is needed to lay out its results again.</summary>
[GenerateSerializer, Immutable]
internal sealed record SweepSource(string Name, string Text, string[] Overrides)
{
    /// <summary>The programs of <c>--solver</c>, in the order given; null if there are none.</summary>
    [Id(0)]
    public NamedSolver[]? Solvers { get; init; }

    /// <summary>The triangulations of its problems, once it has been read; null if there are none.</summary>
    [Id(1)]
    public NamedMesh[]? Meshes { get; init; }
}

/// <summary>A triangulation by its digest. <paramref name="File"/> is as the sweep names it, and null for listed triangles.</summary>
[GenerateSerializer, Immutable]
internal sealed record NamedMesh(string? File, string Digest);

/// <summary>A user's program, without its command.</summary>
/// <param name="Name">Its value on the axis <c>solver</c>.</param>
/// <param name="Digest">Of its command and files.</param>
/// <param name="Seconds">The <c>--solver-timeout</c>, if one was given.</param>
[GenerateSerializer, Immutable]
internal sealed record NamedSolver(string Name, string Digest, double? Seconds = null);
