using Subdiffusion.Solver.Grids;
using Subdiffusion.Solver.Simd;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// Keeps errors and snapshots of a solve, thinned so that their size is bounded whatever N and M are.
/// </summary>
internal sealed class Recorder(SolveRequest request, ISpace space, IGauge error, Workspace workspace)
{
    private const int MaxLevels = 500;
    private const int SnapshotsAfterStart = 10;
    private const int MaxIntervalsOnALine = 200;
    private const int MaxIntervalsOnARectangle = 50;

    // The error of a singular solution changes fastest over the first levels, so these are all kept.
    private const int FirstLevels = 50;

    private readonly Pinned _values = workspace.Rent(space.Grid.Count);
    private int _snapshotsTaken;

    public List<LevelError> Errors { get; } = [];

    public List<Snapshot> Snapshots { get; } = [];

    /// <summary>max |u| at the last level.</summary>
    public double SolutionSize()
    {
        space.CopySolution(_values.Span);
        return Vectors.MaxAbs(_values.Span);
    }

    public void Record(int n)
    {
        TimeMesh mesh = request.Mesh;
        if (request.KeepErrors && n > 0 && (n <= FirstLevels || Share(n) > Share(n - 1)))
        {
            Errors.Add(new(n, mesh[n], error.Last()));
        }

        // The first level at or after each tenth of T.
        int due = 1 + (int)(SnapshotsAfterStart * (mesh[n] / mesh.FinalTime) + 1e-9);
        if (request.KeepSolution && (due > _snapshotsTaken || n == mesh.Steps))
        {
            _snapshotsTaken = due;
            Snapshots.Add(Take(n));
        }
    }

    private Snapshot Take(int n)
    {
        Grid grid = space.Grid;
        space.CopySolution(_values.Span);
        (int Index, double At)[] columns = Thinned(grid.Directions[0]);
        (int Index, double At)[] rows = grid.Dimension == 1 ? [(0, 0)] : Thinned(grid.Directions[1]);
        double[] u =
        [
            .. rows.SelectMany(row => columns.Select(column => _values[row.Index * grid.Columns + column.Index])),
        ];
        return new(n, request.Mesh[n], [.. columns.Select(column => column.At)], u)
        {
            Y = grid.Dimension == 1 ? null : [.. rows.Select(row => row.At)],
        };
    }

    /// <summary>
    /// Evenly many nodes apart, with both ends. The far end of a periodic direction repeats the near one.
    /// </summary>
    private (int Index, double At)[] Thinned(Direction direction)
    {
        int intervals = space.Grid.Intervals;
        int count = Math.Min(intervals, space.Grid.Dimension == 1 ? MaxIntervalsOnALine : MaxIntervalsOnARectangle);
        return
        [
            .. Enumerable
                .Range(0, count + 1)
                .Select(j => (int)((long)j * intervals / count))
                .Select(i => i < direction.Nodes.Length ? (i, direction.Nodes[i]) : (0, direction.High)),
        ];
    }

    /// <summary>Rises by 1 at each of the later levels that is kept.</summary>
    private long Share(int n) =>
        (long)(n - FirstLevels) * (MaxLevels - FirstLevels) / (request.Mesh.Steps - FirstLevels);
}
