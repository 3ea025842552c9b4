using Subdiffusion.Solver.Problems;
using Subdiffusion.Solver.Space;

namespace Subdiffusion.Solver.Stepping;

/// <summary>
/// Measures each level as it is reached, and makes the result. Kept errors and solutions are thinned, so that their size
/// is bounded whatever N and M are.
/// </summary>
internal sealed class Recorder
{
    private const int MaxLevels = 500;
    private const int SnapshotsAfterStart = 10;

    // The error of a singular solution changes fastest over the first levels, so these are all kept.
    private const int FirstLevels = 50;

    private static readonly ErrorNorms Unmeasured = new(double.NaN, double.NaN, double.NaN, double.NaN);

    private readonly SolveRequest _request;
    private readonly ISpace _space;
    private readonly IErrorMonitor? _error;
    private readonly IErrorMonitor? _size;
    private readonly Observer? _observer;
    private readonly List<LevelError> _errors = [];
    private readonly List<Snapshot> _snapshots = [];
    private readonly double _initialSize;
    private int _snapshotsTaken;
    private int _stride = 1;

    /// <summary>Records level 0.</summary>
    public Recorder(SolveRequest request, BoundProblem problem, ISpace space, ISpace? finer)
    {
        _request = request;
        _space = space;
        Reference? reference =
            request.Reference == ErrorReference.None ? null : new(finer is null ? problem.Exact : null, finer);
        if (reference is not null)
        {
            _error = space.MonitorError(reference);
            _size = request.MeasureReference ? space.MonitorReference(reference) : null;
        }

        bool observes = request.Tolerance is not null || request.Observables.Count + request.SnapshotTimes.Count > 0;
        _observer = observes ? new(request, problem, space, reference) : null;
        _initialSize = space.SolutionSize();
        Keep(0, 0);
    }

    public void Record(int n, double t)
    {
        _error?.Record(t);
        _size?.Record(t);
        if (_request.KeepErrors && _error is not null && (n <= FirstLevels || IsErrorKept(n, t)))
        {
            _errors.Add(new(n, t, _error.Last()));
        }

        Keep(n, t);
    }

    public SolveResult Result(IEnumerable<string> warnings) =>
        new()
        {
            Worst = _error?.Worst() ?? Unmeasured,
            Final = _error?.Last() ?? Unmeasured,
            ReferenceWorst = _size?.Worst(),
            ReferenceFinal = _size?.Last(),
            SolutionSize = Math.Max(_initialSize, _space.SolutionSize()),
            Iterations = _space.Iterations,
            Warnings = [.. warnings, .. _space.Warnings],
            Errors = _errors,
            Snapshots = _snapshots,
            Simulation = _observer?.Simulation,
        };

    private void Keep(int n, double t)
    {
        _observer?.Record(n, t);

        // The first level at or after each tenth of T.
        double finalTime = _request.Mesh.FinalTime;
        int due = 1 + (int)(SnapshotsAfterStart * (t / finalTime) + 1e-9);
        if (_request.KeepSolution && (due > _snapshotsTaken || t == finalTime))
        {
            _snapshotsTaken = due;
            _snapshots.Add(_space.Snapshot(n, t));
        }
    }

    private bool IsErrorKept(int n, double t)
    {
        if (_request.Tolerance is null)
        {
            return Share(n) > Share(n - 1);
        }

        // N is not known, so every other one goes whenever there is no more room.
        if (_errors.Count == MaxLevels)
        {
            _stride *= 2;
            _errors.RemoveAll(kept => kept.Level > FirstLevels && kept.Level % _stride != 0);
        }

        return n % _stride == 0 || t == _request.Mesh.FinalTime;
    }

    /// <summary>Rises by 1 at each of the later levels that is kept.</summary>
    private long Share(int n) =>
        (long)(n - FirstLevels) * (MaxLevels - FirstLevels) / (_request.Mesh.Steps - FirstLevels);
}
