using Orleans.Concurrency;
using Orleans.Runtime.Placement;
using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>Joins the sweeps to the silos, and lets one call at a time at them.</summary>
[Reentrant]
internal sealed class SweepGrain : Grain, ISweepGrain, IProgressListener
{
    private static readonly TimeSpan ReviewPeriod = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RefreshPeriod = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan WaitForLargerSilo = TimeSpan.FromSeconds(60);

    private readonly SolveGrain.Surroundings _here;
    private readonly Scheduler _scheduler = new();
    private readonly SiloRoster _silos;
    private readonly SweepLedger _ledger;
    private readonly Dispatcher _dispatcher;
    private readonly ProgramWatch _programs;

    public SweepGrain(SweepTable sweeps, SolveGrain.Surroundings here, TimeProvider time)
    {
        _here = here;
        _silos = new SiloRoster(_scheduler, time);
        _ledger = new SweepLedger(sweeps, here.Solves, here.Watch, _scheduler, time, DispatchNewWork);
        _dispatcher = new Dispatcher(_scheduler, _silos, _ledger.OrderFor, _ledger.Close);
        _programs = new ProgramWatch(_scheduler, _silos, time);
    }

    public override async Task OnActivateAsync(CancellationToken cancellationToken)
    {
        await _ledger.RefreshAsync();
        this.RegisterGrainTimer(Review, new GrainTimerCreationOptions(ReviewPeriod, ReviewPeriod));
        this.RegisterGrainTimer(
            RefreshAsync,
            new GrainTimerCreationOptions(RefreshPeriod, RefreshPeriod) { Interleave = true }
        );
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _ledger.Stop();
        return Task.CompletedTask;
    }

    public Task<SweepRecord?> Submit(Submission submission) => _ledger.SubmitAsync(submission);

    public async Task<ClusterStatus> Status(string? id, TimeSpan wait)
    {
        if (id is not null)
        {
            await _ledger.WaitAsync(id, wait);
        }

        return new(
            _ledger.Statuses(id, _silos.Cores),
            _silos.Status(_here.Runner.Address),
            _here.Watch.Trouble ?? _silos.StoreTrouble,
            [
                .. _programs
                    .Missing.Where(one => id is null || one.Sweep == id)
                    .Select(one => Missing(one.Sweep, one.Digest)),
            ]
        );
    }

    public async Task<SweepStatus?> Cancel(string id)
    {
        await _ledger.CancelAsync(id);
        return _ledger.Statuses(id, _silos.Cores).FirstOrDefault();
    }

    public Task<bool> Delete(string id) => _ledger.DeleteAsync(id);

    public async Task<SiloOrders> Offer(SiloOffer offer)
    {
        SolveOrder[] start = await _dispatcher.OfferAsync(offer);

        // While a sweep is loading, it is not known what is wanted.
        string[] held = _ledger.IsLoading ? [] : offer.Held ?? [];
        return new(start, [.. held.Where(id => !_scheduler.Wants(id))]);
    }

    public Task Report(string silo, SolveReply[] replies)
    {
        _dispatcher.Report(silo, replies);
        return Task.CompletedTask;
    }

    public Task Advance(string solveId, double share)
    {
        _ledger.Advance(solveId, share);
        return Task.CompletedTask;
    }

    private MissingProgram Missing(string sweep, string digest) =>
        new(sweep, _ledger.SolverOf(sweep, digest)?.Name ?? "", digest);

    private void DispatchNewWork()
    {
        _dispatcher.ClaimHeld();
        _dispatcher.Pump();
    }

    private async Task RefreshAsync()
    {
        try
        {
            await _ledger.RefreshAsync();
        }
        catch (StoreException e)
        {
            _here.Watch.Note(e);
        }
    }

    private Task Review()
    {
        _silos.DropSilent();
        if (_here.Settings.Embedded || _silos.Steady > WaitForLargerSilo)
        {
            foreach (Job job in _silos.Oversized())
            {
                string why = $"No silo has the {job.Item.Bytes / 1e9:F1} GB of memory that this solve needs.";
                _ledger.Close(job, new(job.Item.Id, SolveState.GivenUp, why));
            }
        }

        foreach (Job job in _programs.Overdue())
        {
            _ledger.Close(
                job,
                new(job.Item.Id, SolveState.GivenUp, Missing(job.WantedBy[0].Id, job.Program!).Describe())
            );
        }

        // Cut off from the store, this grain could neither begin nor end a sweep for the silos that are not.
        if (_silos.BetterHomeThan(_here.Runner.Address) is { } home)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(home));
            MigrateOnIdle();
        }

        _dispatcher.Pump();
        return Task.CompletedTask;
    }
}
