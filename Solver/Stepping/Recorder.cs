namespace Subdiffusion.Solver.Stepping;

/// <summary>Keeps errors and snapshots of a solve, thinned so that their size is bounded whatever N and M are.</summary>
internal sealed class Recorder(SolveRequest request, Stepper stepper)
{
    public const int MaxLevels = 500,
        SnapshotIntervals = 10,
        MaxSnapshotIntervals = 200;

    // The error of a singular solution changes fastest over the first levels, so these are all kept.
    private const int FirstLevels = 50;

    private int _snapshotsDue;

    public List<LevelError> Errors { get; } = [];

    public List<Snapshot> Snapshots { get; } = [];

    public void Record(int n, ErrorNorms norms)
    {
        TimeMesh mesh = request.Mesh;
        if (request.KeepErrors && n > 0 && (n <= FirstLevels || Share(n) > Share(n - 1)))
        {
            Errors.Add(new(n, mesh[n], norms));
        }

        // The first level at or after each tenth of T.
        int due = 1 + (int)(SnapshotIntervals * (mesh[n] / mesh.FinalTime) + 1e-9);
        if (request.KeepSolution && (due > _snapshotsDue || n == mesh.Steps))
        {
            _snapshotsDue = due;
            Snapshots.Add(Take(n));
        }
    }

    private Snapshot Take(int n)
    {
        int count = Math.Min(MaxSnapshotIntervals, request.Intervals);
        int[] nodes = [.. Enumerable.Range(0, count + 1).Select(j => (int)((long)j * request.Intervals / count))];
        return new(
            n,
            request.Mesh[n],
            Array.ConvertAll(nodes, i => stepper.Grid.Nodes[i]),
            Array.ConvertAll(nodes, i => stepper[i])
        );
    }

    private long Share(int n) =>
        (long)(n - FirstLevels) * (MaxLevels - FirstLevels) / (request.Mesh.Steps - FirstLevels);
}
