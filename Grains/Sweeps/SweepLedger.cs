using System.Text;
using Subdiffusion.Grains.Programs;
using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// The life of each sweep: submitted, loaded into the scheduler, counted down and ended, in step with the store.
/// Runs within the sweep grain's turns, and calls <paramref name="loaded"/> when the scheduler has new work.
/// </summary>
internal sealed class SweepLedger(
    SweepTable sweeps,
    SolveTable solves,
    StoreWatch watch,
    Scheduler scheduler,
    TimeProvider time,
    Action loaded
)
{
    private static readonly TimeSpan StoreRetry = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, SweepRecord> _records = [];
    private readonly Dictionary<string, SweepProgress> _running = [];
    private readonly Dictionary<string, Task<SweepRecord?>> _submitting = [];
    private long _lastStamp;
    private bool _stopped;

    public bool IsLoading => _running.Values.Any(sweep => !sweep.IsLoaded);

    public void Stop() => _stopped = true;

    /// <summary>
    /// Catches up with the store. It changes behind this grain when it loses keys, and while silos come and go,
    /// since Orleans may then briefly run two of the grain.
    /// </summary>
    public async Task RefreshAsync()
    {
        string[] known = [.. _records.Keys];
        string[] stored = await sweeps.IdsAsync();
        foreach (string id in known.Except(stored))
        {
            Retire(id);
            _records.Remove(id);
        }

        string[] unsettled = [.. stored.Where(id => _records.GetValueOrDefault(id)?.Ending is null)];
        foreach (SweepRecord record in await sweeps.ReadAsync(unsettled))
        {
            if (record.Ending is not null)
            {
                _records[record.Id] = record;
                Retire(record.Id);
            }

            AdoptStray(record);
        }
    }

    public async Task<SweepRecord?> SubmitAsync(Submission submission)
    {
        if (_records.TryGetValue(submission.Id, out SweepRecord? known))
        {
            return known;
        }

        // A client that lost patience may ask again while its first call is under way.
        if (_submitting.TryGetValue(submission.Id, out Task<SweepRecord?>? first))
        {
            return await first;
        }

        try
        {
            return await (_submitting[submission.Id] = AddAsync(new(submission, Stamp())));
        }
        finally
        {
            _submitting.Remove(submission.Id);
        }
    }

    /// <summary>Waits up to that long for a sweep to end.</summary>
    public async Task WaitAsync(string id, TimeSpan wait)
    {
        await LookUpAsync(id);
        if (_running.TryGetValue(id, out SweepProgress? sweep))
        {
            await sweep
                .Ended.Task.WaitAsync(wait)
                .ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
                );
        }
    }

    /// <summary>Of one sweep, or of all.</summary>
    public SweepStatus[] Statuses(string? id, int cores)
    {
        double share = (double)cores / Math.Max(1, _running.Count);
        return
        [
            .. _records.Values.Where(record => id is null || record.Id == id).OrderBy(r => r.Stamp).Select(StatusOf),
        ];

        SweepStatus StatusOf(SweepRecord record) =>
            record.Ending
            ?? ProgressOf(record).Status(SweepState.Running, scheduler.Running(record.Id), share, Stamp());
    }

    public void Advance(string solveId, double share)
    {
        foreach (SweepProgress sweep in _running.Values)
        {
            sweep.Advance(solveId, share);
        }
    }

    public async Task CancelAsync(string id)
    {
        await LookUpAsync(id);
        if (_records.GetValueOrDefault(id) is { Ending: null } open)
        {
            await EndAsync(ProgressOf(open), SweepState.Cancelled);
        }
    }

    public async Task<bool> DeleteAsync(string id)
    {
        await sweeps.DeleteAsync(id);
        Retire(id);
        return _records.Remove(id);
    }

    public SolveOrder OrderFor(Job job)
    {
        long notBefore = 0;
        long submitted = 0;
        foreach (SweepQueue queue in job.WantedBy)
        {
            SweepRecord record = _records[queue.Id];
            notBefore = Math.Max(notBefore, record.NotBefore);
            submitted = Math.Max(submitted, record.Stamp);
        }

        return new(job.Item, Stamp(), notBefore, submitted, job.Alone, ProgramSeconds(job), MeshOf(job));
    }

    /// <summary>A program, as a sweep was submitted with it.</summary>
    public NamedSolver? SolverOf(string sweep, string digest) =>
        _records[sweep].Submission.Source.Solvers?.FirstOrDefault(solver => solver.Digest == digest);

    private StoredMesh? MeshOf(Job job) =>
        job.WantedBy is [var sweep, ..]
        && _records[sweep.Id]
            .Submission.Source.Meshes?.FirstOrDefault(mesh =>
                job.Item.Spec.AsSpan().IndexOf(Encoding.UTF8.GetBytes(mesh.Digest)) >= 0
            )
            is { } used
            ? new(sweep.Id, used.Digest)
            : null;

    public void Close(Job job, SolveReply reply)
    {
        foreach (SweepProgress sweep in scheduler.Finish(job).Select(id => _running[id]).ToArray())
        {
            sweep.Close(reply);
            FinishIfComplete(sweep);
        }
    }

    // Of the sweeps that share a job, the most patient decides.
    private double? ProgramSeconds(Job job)
    {
        double?[] limits = job.Program is { } digest
            ? [.. job.WantedBy.Select(queue => SolverOf(queue.Id, digest)?.Seconds)]
            : [];
        return limits.Any(limit => limit > 0) ? limits.Max(limit => limit ?? ProgramSet.DefaultSeconds) : null;
    }

    // Never backwards, even if the clock is set back or the grain moves to a machine whose clock is behind.
    private long Stamp() => _lastStamp = Math.Max(_lastStamp + 1, time.GetUtcNow().UtcTicks);

    // A sweep of another numerics version does not run here, but can be shown and cancelled all the same.
    private SweepProgress ProgressOf(SweepRecord record) => _running.GetValueOrDefault(record.Id) ?? new(record);

    private async Task<SweepRecord?> AddAsync(SweepRecord record)
    {
        // Once the record is stored, no `delete` takes these pages, nor any solve that loading counts on.
        await sweeps.AddAsync(record);
        if (!await sweeps.Pages.HasAllAsync(record.Submission))
        {
            await sweeps.DeleteAsync(record.Id);
            return null;
        }

        // An earlier call may have stored it, with an earlier stamp.
        SweepRecord stored = await sweeps.ReadAsync(record.Id) ?? record;
        Adopt(stored, fromScratch: record.Submission.Fresh && stored.Stamp == record.Stamp);
        return stored;
    }

    private async Task LookUpAsync(string id)
    {
        if (!_records.ContainsKey(id) && await sweeps.ReadAsync(id) is { } stray)
        {
            AdoptStray(stray);
        }
    }

    private void AdoptStray(SweepRecord record)
    {
        if (!_submitting.ContainsKey(record.Id))
        {
            Adopt(record, fromScratch: false);
        }
    }

    /// <summary>A sweep <paramref name="fromScratch"/> has no stored solves to count.</summary>
    private void Adopt(SweepRecord record, bool fromScratch)
    {
        _lastStamp = Math.Max(_lastStamp, record.Stamp);
        bool runsHere = record.Ending is null && record.Submission.Numerics == SolveSpec.CurrentNumerics;
        if (_records.TryAdd(record.Id, record) && runsHere)
        {
            SweepProgress sweep = _running[record.Id] = new(record);
            PersistAsync(sweep, () => LoadAsync(sweep, fromScratch)).Ignore();
        }
    }

    private async Task LoadAsync(SweepProgress sweep, bool fromScratch)
    {
        // Off the grain's turn, since a million items take seconds to read.
        List<WorkItem> items = await Task.Run(() => sweeps.Pages.ItemsAsync(sweep.Record));
        IReadOnlyList<OutcomeSummary?> stored = fromScratch
            ? new OutcomeSummary?[items.Count]
            : await Task.Run(() => solves.ReusableAsync(items.Select(item => item.Id), sweep.Record.NotBefore));
        if (IsRunning(sweep))
        {
            sweep.Load(items, stored, Stamp());
            scheduler.Add(sweep.Record.Id, sweep.Open);
            loaded();
            FinishIfComplete(sweep);
        }
    }

    private bool IsRunning(SweepProgress sweep) => !_stopped && _running.GetValueOrDefault(sweep.Record.Id) == sweep;

    private void FinishIfComplete(SweepProgress sweep)
    {
        if (sweep.IsComplete)
        {
            PersistAsync(sweep, () => EndAsync(sweep, SweepState.Finished)).Ignore();
        }
    }

    private async Task EndAsync(SweepProgress sweep, SweepState state)
    {
        SweepRecord ended = sweep.Record with { Ending = sweep.Status(state, running: 0, cores: 0, Stamp()) };
        if (sweep.Setbacks.Count > 0)
        {
            await sweeps.Pages.WriteSetbacksAsync(ended.Id, sweep.Setbacks);
        }

        await sweeps.EndAsync(ended);
        if (_records.GetValueOrDefault(ended.Id) is { Ending: null })
        {
            _records[ended.Id] = ended;
            Retire(ended.Id);
        }
    }

    private void Retire(string id)
    {
        if (_running.Remove(id, out SweepProgress? sweep))
        {
            scheduler.Remove(id);
            sweep.Ended.SetResult();
        }
    }

    /// <summary>Repeats a step of a sweep until the store lets it through.</summary>
    private async Task PersistAsync(SweepProgress sweep, Func<Task> step)
    {
        while (IsRunning(sweep))
        {
            try
            {
                await step();
                return;
            }
            catch (StoreException e) when (e.IsDamage)
            {
                sweep.Abandon(e.Message);
                step = () => EndAsync(sweep, SweepState.Cancelled);
            }
            catch (StoreException e)
            {
                watch.Note(e);
                await Task.Delay(StoreRetry);
            }
        }
    }
}
