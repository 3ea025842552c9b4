namespace Subdiffusion.Solver.Algebra;

/// <summary>
/// The arrays of a partitioned tridiagonal system. The nodes are cut into one chunk a lane, stored [row][lane].
/// The last row of each chunk is its joint; the joints form a small system of their own.
/// </summary>
/// <param name="workspace">Where the arrays come from.</param>
/// <param name="rows">The nodes of a chunk.</param>
/// <param name="lanes">The chunks.</param>
/// <param name="lastPlace">Where the last node lies, before the padding.</param>
internal sealed class Partition(Workspace workspace, int rows, int lanes, int lastPlace)
{
    public int Rows => rows;

    public int Lanes => lanes;

    /// <summary>μ/h² on the edge before each node, with one row more for the edge after the last.</summary>
    public Pinned Conductance { get; } = workspace.Rent((rows + 1L) * lanes);

    public Pinned Reaction { get; } = workspace.Rent((long)rows * lanes);

    /// <summary>The solution, with a row before and a row after that repeat the neighbouring chunks' ends.</summary>
    public Pinned Halo { get; } = workspace.Rent((rows + 2L) * lanes);

    /// <summary>After elimination, for each row: d = partial + ToNext·d_next + ToJoint·d_(joint before the chunk).</summary>
    public Pinned ToNext { get; } = workspace.Rent((long)rows * lanes);

    public Pinned ToJoint { get; } = workspace.Rent((long)rows * lanes);

    /// <summary>Rows of one value a lane, which the kernels and the scalar code hand to each other.</summary>
    public Pinned Exchange { get; } = workspace.Rent(6L * (lanes + 1));

    /// <summary>Two rows, 0 but for the ends' loads: one adds to the first row, and one to the last node's.</summary>
    public Pinned EndLoads { get; } = workspace.Rent(2L * lanes);

    /// <summary>Where the last node's row starts.</summary>
    public int LastRowStart { get; } = lastPlace / lanes * lanes;

    public ref double LeftLoad => ref EndLoads[0];

    public ref double RightLoad => ref EndLoads[lanes + lastPlace - LastRowStart];

    public Pinned Solution => Halo.Slice(lanes, rows * lanes);

    public void FillHalo()
    {
        Span<double> halo = Halo.Span;
        int width = rows * lanes;
        halo.Slice(width, lanes - 1).CopyTo(halo[1..]);
        halo.Slice(lanes + 1, lanes - 1).CopyTo(halo[(width + lanes)..]);
    }
}
