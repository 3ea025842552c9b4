namespace Subdiffusion.Client.Expansion;

/// <summary>Points that differ only in the refined axis, and in what changes with it.</summary>
internal sealed class Series(bool refinesSpace, bool refinesBoth)
{
    public bool RefinesSpace => refinesSpace;

    /// <summary>Whether N and M grow together.</summary>
    public bool RefinesBoth => refinesBoth;

    /// <summary>Indices into the sweep's points, coarsest first.</summary>
    public List<int> Rows { get; } = [];

    /// <summary>The solves that estimate the error along the other axis.</summary>
    public Probe[] Probes { get; set; } = [];

    public int SizeOf(Point point) => refinesSpace ? point.M : point.N;
}
