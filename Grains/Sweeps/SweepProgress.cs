using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// The tally of a running sweep. It lives in memory, and after a crash the stored solves are counted again.
/// </summary>
internal sealed class SweepProgress(SweepRecord record)
{
    private const int FailuresShown = 20;

    private readonly Dictionary<string, WorkItem> _open = [];
    private readonly List<SolveFailure> _failures = [];

    // Of the open solves that have told how far they are: the share of their estimates that is done.
    private readonly Dictionary<string, double> _doneSeconds = [];
    private double _totalSeconds,
        _openSeconds,
        _estimatedSeconds,
        _measuredSeconds;
    private int _ok,
        _failed;
    private long _loadedAt;

    public SweepRecord Record => record;

    public bool IsLoaded { get; private set; }

    public bool IsComplete => IsLoaded && _open.Count == 0;

    public IEnumerable<WorkItem> Open => _open.Values;

    /// <summary>Set once the sweep has ended and that is stored.</summary>
    public TaskCompletionSource Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The failures that are stored with no solve.</summary>
    public List<SolveFailure> Setbacks { get; } = [];

    public void Load(List<WorkItem> items, IReadOnlyList<OutcomeSummary?> stored, long now)
    {
        for (int i = 0; i < items.Count; i++)
        {
            if (stored[i] is { } outcome)
            {
                Count(items[i], outcome.Failure);
            }
            else if (_open.TryAdd(items[i].Id, items[i]))
            {
                _openSeconds += items[i].Seconds;
            }
        }

        _totalSeconds = _openSeconds;
        _loadedAt = now;
        IsLoaded = true;
    }

    /// <summary>Notes why the sweep as a whole cannot be run.</summary>
    public void Abandon(string reason) => _failures.Add(new("", reason));

    public void Advance(string solveId, double share)
    {
        if (_open.TryGetValue(solveId, out WorkItem? item))
        {
            _doneSeconds[solveId] = Math.Max(_doneSeconds.GetValueOrDefault(solveId), share * item.Seconds);
        }
    }

    public void Close(SolveReply reply)
    {
        _doneSeconds.Remove(reply.Id);
        if (!_open.Remove(reply.Id, out WorkItem? item))
        {
            return;
        }

        Count(item, reply.Failure);
        _openSeconds -= item.Seconds;
        if (reply.State == SolveState.GivenUp)
        {
            Setbacks.Add(new(reply.Id, reply.Failure!));
        }
        else if (reply is { Failure: null, Seconds: > 0 })
        {
            _estimatedSeconds += item.Seconds;
            _measuredSeconds += reply.Seconds;
        }
    }

    public SweepStatus Status(SweepState state, int running, double cores, long now)
    {
        double fraction = FractionDone();
        bool underWay = state == SweepState.Running && IsLoaded && cores > 0;

        // Nothing is known of a program's time until a point has ended.
        bool isGuess = record.Submission.Source.Solvers is not null && _measuredSeconds == 0;
        double? left = underWay && !isGuess ? SecondsLeft(fraction, cores, now) : null;
        return new(
            record.Id,
            record.Submission.Source.Name,
            record.Stamp,
            state,
            record.Submission.Points,
            _ok,
            _failed,
            running,
            fraction,
            left,
            [.. _failures]
        );
    }

    private double FractionDone()
    {
        if (IsComplete)
        {
            return 1;
        }

        return _totalSeconds > 0 ? Math.Clamp(1 - (_openSeconds - _doneSeconds.Values.Sum()) / _totalSeconds, 0, 1) : 0;
    }

    private double SecondsLeft(double fraction, double cores, long now)
    {
        // The pace itself includes all overheads, but takes a while to show.
        if (fraction > 0.1 || (fraction > 1e-3 && _doneSeconds.Count > 0))
        {
            return TimeSpan.FromTicks(now - _loadedAt).TotalSeconds * (1 - fraction) / fraction;
        }

        double correction = (_measuredSeconds + 1) / (_estimatedSeconds + 1);
        return Math.Max(0, _openSeconds) * correction / Math.Min(cores, Math.Max(1, _open.Count));
    }

    private void Count(WorkItem item, string? failure)
    {
        if (!item.IsPoint)
        {
            return;
        }

        if (failure is null)
        {
            _ok++;
        }
        else if (++_failed <= FailuresShown)
        {
            _failures.Add(new(item.Id, failure));
        }
    }
}
