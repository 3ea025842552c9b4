using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// Keeps errors and snapshots of a solve, thinned so that their size is bounded whatever N and M are.
/// </summary>
internal sealed class Recorder(SolveRequest request, ISpace space, IErrorMonitor error)
{
    private const int MaxLevels = 500;
    private const int SnapshotsAfterStart = 10;

    // The error of a singular solution changes fastest over the first levels, so these are all kept.
    private const int FirstLevels = 50;

    private int _snapshotsTaken;

    public List<LevelError> Errors { get; } = [];

    public List<Snapshot> Snapshots { get; } = [];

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
            Snapshots.Add(space.Snapshot(n, mesh[n]));
        }
    }

    /// <summary>Rises by 1 at each of the later levels that is kept.</summary>
    private long Share(int n) =>
        (long)(n - FirstLevels) * (MaxLevels - FirstLevels) / (request.Mesh.Steps - FirstLevels);
}
