using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>The tally of a running sweep. It lives in memory only, and is counted again from the stored solves after a crash.</summary>
internal sealed class SweepProgress(SweepRecord record)
{
    private const int FailuresShown = 20;

    private readonly Dictionary<string, WorkItem> _open = [];
    private readonly List<SolveFailure> _failures = [];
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
    public TaskCompletionSource Ended { get; } = new();

    public void Load(List<WorkItem> items, (bool Stored, string? Failure)[] outcomes, long now)
    {
        for (int i = 0; i < items.Count; i++)
        {
            if (outcomes[i].Stored)
            {
                Count(items[i], outcomes[i].Failure);
            }
            else if (_open.TryAdd(items[i].Id, items[i]))
            {
                _totalSeconds = _openSeconds += items[i].Seconds;
            }
        }

        (IsLoaded, _loadedAt) = (true, now);
    }

    /// <summary>Notes why the sweep as a whole cannot be run.</summary>
    public void Abandon(string reason) => _failures.Add(new("", reason));

    public void Close(string id, string? failure, double seconds)
    {
        if (_open.Remove(id, out WorkItem? item))
        {
            Count(item, failure);
            _openSeconds -= item.Seconds;
            (_estimatedSeconds, _measuredSeconds) = failure is null
                ? (_estimatedSeconds + item.Seconds, _measuredSeconds + seconds)
                : (_estimatedSeconds, _measuredSeconds);
        }
    }

    public SweepStatus Status(SweepState state, int running, double cores, long now)
    {
        double fraction =
            IsComplete ? 1
            : _totalSeconds > 0 ? Math.Clamp(1 - _openSeconds / _totalSeconds, 0, 1)
            : 0;

        // Early on, the estimates as corrected by the solves seen so far; later, the pace itself, which includes all overheads.
        double? left =
            state != SweepState.Running || !IsLoaded || cores == 0 ? null
            : fraction > 0.1 ? TimeSpan.FromTicks(now - _loadedAt).TotalSeconds * (1 - fraction) / fraction
            : Math.Max(0, _openSeconds)
                * (_measuredSeconds + 1)
                / (_estimatedSeconds + 1)
                / Math.Min(cores, Math.Max(1, _open.Count));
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
