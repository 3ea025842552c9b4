using Orleans.Concurrency;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;

namespace Subdiffusion.Grains.Solving;

[Reentrant]
internal sealed class SolveGrain(SolveTable solves, ComputePool pool, SolveRunner runner, SiloSettings settings)
    : Grain,
        ISolveGrain
{
    /// <summary>A solve lost this often must run alone, so that only its own doing can take it further, to <see cref="LossesToFail"/>.</summary>
    public const int LossesToSuspect = 2,
        LossesToFail = 4;

    // Well inside the response time-out, so that no solve is too long for its caller.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2),
        StoreRetry = TimeSpan.FromMilliseconds(500);

    private Task<SolveReply>? _attempt;
    private ComputePool.Ticket? _ticket;
    private string? _storeTrouble;
    private long _stamp;

    public async Task<SolveReply> Run(WorkItem item, SolveOrder order)
    {
        _stamp = Math.Max(_stamp, order.Stamp);
        if (_attempt is null && order.Silo != runner.Address)
        {
            // Placed here because the booked silo is gone.
            DeactivateOnIdle();
            return Reply(SolveState.HandedBack);
        }

        Task<SolveReply> attempt = _attempt ??= AttemptAsync(item, order);
        await ((Task)attempt)
            .WaitAsync(Patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (attempt.IsCompleted)
        {
            return await attempt;
        }

        // Stuck behind a solve that was longer than estimated: another silo may be free.
        _ticket?.WithdrawIfWaiting();
        return Reply(_storeTrouble is null ? SolveState.Running : SolveState.Unstored) with { Message = _storeTrouble };
    }

    private async Task<SolveReply> AttemptAsync(WorkItem item, SolveOrder order)
    {
        string id = this.GetPrimaryKeyString();
        try
        {
            using ComputePool.Ticket ticket = _ticket = pool.Open(id);
            Task<int> losses = settings.Embedded ? Task.FromResult(0) : solves.StartsAsync(id);
            if (await solves.OutcomeAsync(id, order.NotBefore) is { } stored)
            {
                return Ended(stored);
            }

            (SolveSpec? spec, string? refusal) = runner.Admit(id, item);
            if (spec is null)
            {
                // Not stored: it is about this item or this silo, and must not stand in for the true outcome of the id.
                return Reply(SolveState.Ended) with { Message = refusal, Stamp = _stamp };
            }

            int starts = await losses;
            if (starts is >= LossesToSuspect and < LossesToFail && !order.Alone)
            {
                return Reply(SolveState.Suspect);
            }

            Outcome? outcome =
                starts < LossesToFail
                    ? await ComputeAsync(id, spec, starts, ticket)
                    : new Outcome
                    {
                        Silo = runner.Name,
                        Failure =
                            $"The solve was lost with its silo {starts} times, the last {LossesToFail - LossesToSuspect} running alone, so it probably kills silos. --fresh tries it again.",
                    };
            return outcome is null
                ? Reply(SolveState.HandedBack)
                : await StoreAsync(id, outcome with { Stamp = _stamp });
        }
        finally
        {
            DeactivateOnIdle();
        }
    }

    private async Task<Outcome?> ComputeAsync(string id, SolveSpec spec, int starts, ComputePool.Ticket ticket)
    {
        await CountStartsAsync(id, starts + 1);
        Outcome? outcome = await ticket.RunAsync(SolveCost.Of(spec).Bytes, cancellation =>
            runner.Compute(id, spec, cancellation)
        );
        if (outcome is null)
        {
            await CountStartsAsync(id, starts);
        }

        return outcome;
    }

    // On disk, since a solve that kills its silo may take the sweep grain with it.
    // An embedded silo dies when its user stops it, which says nothing against the solve.
    private Task CountStartsAsync(string id, int starts) =>
        settings.Embedded ? Task.CompletedTask : solves.SetStartsAsync(id, starts);

    /// <summary>A finished solve is never given up: it waits here for as long as the store is away.</summary>
    private async Task<SolveReply> StoreAsync(string id, Outcome outcome)
    {
        while (true)
        {
            try
            {
                await Task.WhenAll(solves.WriteAsync(id, outcome), CountStartsAsync(id, 0));
                runner.Stored(id, outcome);
                return Ended(outcome);
            }
            catch (StoreException e) when (!pool.IsClosed)
            {
                if (_storeTrouble is null)
                {
                    runner.LogUnstored(id, e.Message);
                }

                _storeTrouble = e.Message;
                await Task.Delay(StoreRetry);
            }
        }
    }

    private SolveReply Reply(SolveState state) => new(state, runner.Address);

    private SolveReply Ended(Outcome outcome) =>
        new(SolveState.Ended, runner.Address, outcome.Failure, outcome.Stamp, outcome.Seconds);
}
