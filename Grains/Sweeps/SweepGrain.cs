using Orleans.Concurrency;
using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Sweeps;

[Reentrant]
internal sealed class SweepGrain : Grain, ISweepGrain
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1),
        WaitForLargerSilo = TimeSpan.FromSeconds(60);

    private readonly SweepTable _sweeps;
    private readonly SolveTable _solves;
    private readonly SolveRunner _here;
    private readonly SiloSettings _settings;
    private readonly TimeProvider _time;
    private readonly Scheduler _scheduler = new();
    private readonly SiloRoster _silos;
    private readonly Dispatcher _dispatcher;
    private readonly Dictionary<string, SweepRecord> _records = [];
    private readonly Dictionary<string, SweepProgress> _running = [];
    private long _lastStamp;

    public SweepGrain(
        SweepTable sweeps,
        SolveTable solves,
        SolveRunner here,
        SiloSettings settings,
        TimeProvider time,
        IGrainFactory grains
    )
    {
        (_sweeps, _solves, _here, _settings, _time) = (sweeps, solves, here, settings, time);
        _silos = new SiloRoster(_scheduler, time);
        _dispatcher = new Dispatcher(_scheduler, grains, OrderFor, Ended);
    }

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        foreach (SweepRecord record in await _sweeps.ReadAllAsync())
        {
            Adopt(record);
        }

        this.RegisterGrainTimer(Review, new GrainTimerCreationOptions(Tick, Tick));
        this.RegisterGrainTimer(AdoptStraysAsync, new GrainTimerCreationOptions(10 * Tick, 10 * Tick));
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _dispatcher.Stopped = true;
        return Task.CompletedTask;
    }

    public async Task<int> Upload(string id, int page, WorkItem[] items)
    {
        await Task.Run(() => _sweeps.WritePageAsync(id, page, items));
        return items.Length;
    }

    public async Task<SweepRecord> Submit(Submission submission)
    {
        if (!_records.ContainsKey(submission.Id))
        {
            var record = new SweepRecord(submission, Stamp());
            await _sweeps.WriteAsync(record);
            Adopt(record, fromScratch: submission.Fresh);
        }

        return _records[submission.Id];
    }

    public async Task<ClusterStatus> Status(string? id, TimeSpan wait)
    {
        if (id is not null && !_records.ContainsKey(id) && await _sweeps.ReadAsync(id) is { } stray)
        {
            Adopt(stray);
        }

        if (id is not null && wait > TimeSpan.Zero && _running.TryGetValue(id, out SweepProgress? sweep))
        {
            await sweep
                .Ended.Task.WaitAsync(wait)
                .ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext
                );
        }

        SweepStatus[] sweeps =
        [
            .. _records
                .Values.Where(record => id is null || record.Id == id)
                .OrderBy(record => record.Stamp)
                .Select(StatusOf),
        ];
        return new(sweeps, _silos.Status(_here.Address), _dispatcher.StoreTrouble);
    }

    public async Task<SweepStatus?> Cancel(string id)
    {
        // One of another numerics version is not running here, but can be ended all the same.
        if (_records.GetValueOrDefault(id) is { Ending: null } open)
        {
            await EndAsync(_running.GetValueOrDefault(id) ?? new(open), SweepState.Cancelled);
        }

        return _records.TryGetValue(id, out SweepRecord? record) ? StatusOf(record) : null;
    }

    public async Task<bool> Delete(string id)
    {
        if (await Cancel(id) is not null && _records.TryGetValue(id, out SweepRecord? record))
        {
            await _sweeps.DeleteAsync(record);
        }

        return _records.Remove(id);
    }

    public Task<string[]> Offer(SiloOffer offer)
    {
        _silos.Hear(offer);
        _dispatcher.Pump();

        // While a sweep is loading, it is not known what is wanted.
        return Task.FromResult(
            _running.Values.All(sweep => sweep.IsLoaded) ? Array.FindAll(offer.Held, id => !_scheduler.Wants(id)) : []
        );
    }

    // Never backwards, even if the clock is set back or this grain moves to a machine whose clock is behind.
    private long Stamp() => _lastStamp = Math.Max(_lastStamp + 1, _time.GetUtcNow().UtcTicks);

    /// <summary>A sweep <paramref name="fromScratch"/> has no stored solves to count.</summary>
    private void Adopt(SweepRecord record, bool fromScratch = false)
    {
        _lastStamp = Math.Max(_lastStamp, record.Stamp);
        if (
            _records.TryAdd(record.Id, record)
            && record.Ending is null
            && record.Submission.Numerics == SolveSpec.CurrentNumerics
        )
        {
            SweepProgress sweep = _running[record.Id] = new(record);
            PersistAsync(sweep, () => LoadAsync(sweep, fromScratch)).Ignore();
        }
    }

    // While silos come and go, Orleans may briefly run two of this grain. A sweep that the other took must not be left waiting.
    private async Task AdoptStraysAsync()
    {
        try
        {
            Array.ForEach(
                Array.FindAll(await Task.Run(_sweeps.ReadAllAsync), record => record.Ending is null),
                record => Adopt(record)
            );
            _dispatcher.StoreTrouble = _running.Count == 0 ? null : _dispatcher.StoreTrouble;
        }
        catch (StoreException e)
        {
            _dispatcher.StoreTrouble = e.Message;
        }
    }

    private async Task LoadAsync(SweepProgress sweep, bool fromScratch)
    {
        // Off the grain's turn, since a million items take seconds to read.
        List<WorkItem> items = await Task.Run(() => _sweeps.ItemsAsync(sweep.Record));
        (bool, string?)[] outcomes = fromScratch
            ? new (bool, string?)[items.Count]
            : await Task.Run(() =>
                _solves.OutcomesAsync(items.Select(item => item.Id), sweep.Record.NotBefore, mending: true, outcome =>
                    (outcome is not null, outcome?.Failure)
                )
            );
        if (_running.ContainsKey(sweep.Record.Id))
        {
            sweep.Load(items, outcomes, Stamp());
            _scheduler.Add(sweep.Record.Id, sweep.Open);
            _dispatcher.Pump();
            FinishIfComplete(sweep);
        }
    }

    private SolveOrder OrderFor(Job job) =>
        new(
            job.Worker!.Name,
            Stamp(),
            job.WantedBy.Select(queue => _records[queue.Id].NotBefore).DefaultIfEmpty().Max(),
            job.Alone
        );

    private void Ended(Job job, SolveReply reply)
    {
        foreach (string id in _scheduler.Finish(job))
        {
            _running[id].Close(job.Item.Id, reply.Message, reply.Seconds);
            FinishIfComplete(_running[id]);
        }
    }

    private void FinishIfComplete(SweepProgress sweep)
    {
        if (sweep.IsComplete)
        {
            PersistAsync(sweep, () => EndAsync(sweep, SweepState.Finished)).Ignore();
        }
    }

    private async Task EndAsync(SweepProgress sweep, SweepState state)
    {
        SweepRecord ended = sweep.Record with { Ending = sweep.Status(state, 0, 0, Stamp()) };
        await _sweeps.WriteAsync(ended);
        if (_records.GetValueOrDefault(ended.Id) is { Ending: null })
        {
            _running.Remove(ended.Id);
            _records[ended.Id] = ended;
            _scheduler.Remove(ended.Id);
            sweep.Ended.SetResult();
        }
    }

    /// <summary>Repeats a step of a sweep until the store lets it through.</summary>
    private async Task PersistAsync(SweepProgress sweep, Func<Task> step)
    {
        while (!_dispatcher.Stopped && _running.ContainsKey(sweep.Record.Id))
        {
            try
            {
                await step();
                _dispatcher.StoreTrouble = null;
                return;
            }
            catch (StoreException e) when (e.IsDamage)
            {
                sweep.Abandon(e.Message);
                step = () => EndAsync(sweep, SweepState.Cancelled);
            }
            catch (StoreException e)
            {
                _dispatcher.StoreTrouble = e.Message;
                await Task.Delay(Tick);
            }
        }
    }

    private Task Review()
    {
        _silos.DropSilent();
        if (_settings.Embedded || _silos.Steady > WaitForLargerSilo)
        {
            // Not stored, so that the point is tried again by a later sweep, which may find a larger silo.
            foreach (Job job in _scheduler.Oversized(_silos.LargestMemory))
            {
                Ended(
                    job,
                    new(
                        SolveState.Ended,
                        _here.Address,
                        FormattableString.Invariant(
                            $"No silo has the {job.Item.Bytes / 1e9:F1} GB of memory that this solve needs."
                        )
                    )
                );
            }
        }

        return Task.CompletedTask;
    }

    private SweepStatus StatusOf(SweepRecord record) =>
        record.Ending
        ?? (_running.GetValueOrDefault(record.Id) ?? new(record)).Status(
            SweepState.Running,
            _scheduler.Running(record.Id),
            (double)_silos.Cores / Math.Max(1, _running.Count),
            Stamp()
        );
}
