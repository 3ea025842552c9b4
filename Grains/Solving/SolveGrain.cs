using Orleans.Concurrency;
using Orleans.Placement;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Grains.Solving;

[Reentrant, PreferLocalPlacement]
internal sealed class SolveGrain(SolveGrain.Surroundings silo) : Grain, ISolveGrain
{
    // Well inside the response time-out, so that no solve is too long for its caller.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan StoreRetry = TimeSpan.FromMilliseconds(500);

    private Task<SolveReply>? _attempt;
    private ComputePool.Ticket? _ticket;
    private string _id = "";

    // Written by the compute thread.
    private volatile float _share;

    // Held, so that the problem finds it.
    private Triangulation? _mesh;

    private SolveRunner Runner => silo.Runner;

    public async Task<SolveReply> Run(SolveOrder order, string caller)
    {
        _id = this.GetPrimaryKeyString();
        if (caller != Runner.Address)
        {
            // An earlier order put the grain here. Unless that still runs, the grain makes way.
            if (_attempt is null)
            {
                DeactivateOnIdle();
            }

            return new(_id, SolveState.HandedBack, RunsOn: _attempt is { IsCompleted: false } ? Runner.Address : null);
        }

        Task<SolveReply> attempt = _attempt ??= AttemptAsync(order);
        await ((Task)attempt)
            .WaitAsync(Patience)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        if (attempt.IsCompleted)
        {
            return await attempt;
        }

        if (_share > 0)
        {
            GrainFactory.GetGrain<IProgressListener>(0).Advance(_id, _share).Ignore();
        }

        // Stuck behind a solve that was longer than estimated: another silo may be free.
        _ticket?.WithdrawIfWaiting();
        return new(_id, SolveState.Running);
    }

    private async Task<SolveReply> AttemptAsync(SolveOrder order)
    {
        try
        {
            using ComputePool.Ticket ticket = _ticket = silo.Pool.Open(_id);
            return await SolveAsync(order, ticket);
        }
        catch (StoreException e)
        {
            silo.Watch.Note(e);
            return new(_id, SolveState.HandedBack);
        }
        catch (Exception e)
        {
            // Such as no memory left to encode the outcome.
            return GiveUp(order, SolveRunner.Describe(e));
        }
        finally
        {
            DeactivateOnIdle();
        }
    }

    private async Task<SolveReply> SolveAsync(SolveOrder order, ComputePool.Ticket ticket)
    {
        Task<int> lost = silo.Settings.Embedded ? Task.FromResult(0) : silo.Starts.LossesAsync(_id, order.Submitted);

        // A lone silo runs each solve once, so for a fresh sweep there is nothing to find.
        bool anew = silo.Settings.Embedded && order.NotBefore > 0;
        (bool replace, OutcomeSummary? stored) = anew
            ? (true, null)
            : await silo.Solves.FindAsync(_id, order.NotBefore);
        if (stored is not null)
        {
            return new(_id, SolveState.Stored, stored.Failure, stored.Stamp);
        }

        try
        {
            _mesh = order.Mesh is { } mesh ? await silo.Sweeps.Meshes.ReadAsync(mesh) : null;
        }
        catch (StoreException e) when (e.IsDamage)
        {
            return GiveUp(order, e.Message);
        }

        (SolveSpec? spec, long bytes, string? refusal) = Runner.Admit(_id, order.Item);
        if (spec is null)
        {
            return GiveUp(order, refusal!);
        }

        int losses = await lost;
        if (losses >= StartTable.LossesToFail)
        {
            return GiveUp(
                order,
                $"The solve was lost with its silo {losses} times, the last {losses - StartTable.LossesToSuspect} "
                    + "running alone, so it probably kills silos. The next sweep that has it tries again."
            );
        }

        if (losses >= StartTable.LossesToSuspect && !order.Alone)
        {
            return new(_id, SolveState.Suspect);
        }

        Outcome? outcome = await ComputeAsync(order, spec, bytes, losses, ticket);
        GC.KeepAlive(_mesh);
        if (outcome is null)
        {
            await CountStartsAsync(order, losses);
            return new(_id, SolveState.HandedBack);
        }

        if (!outcome.IsLasting())
        {
            await CountStartsAsync(order, 0);
            return GiveUp(order, outcome.Failure!);
        }

        return await StoreAsync(order, outcome with { Stamp = order.Stamp }, replace, ticket);
    }

    private async Task<Outcome?> ComputeAsync(
        SolveOrder order,
        SolveSpec spec,
        long bytes,
        int losses,
        ComputePool.Ticket ticket
    )
    {
        // A first start is counted ahead, so that no thread waits for the disk. Later ones are counted as they begin,
        // so that a solve does not become a suspect by waiting on silos that die.
        if (losses == 0)
        {
            await CountStartsAsync(order, 1);
        }

        return await ticket.RunAsync(bytes, cancellation =>
        {
            if (losses > 0)
            {
                CountStartsAsync(order, losses + 1).GetAwaiter().GetResult();
            }

            return Runner.Compute(_id, spec, order.ProgramSeconds, share => _share = (float)share, cancellation);
        });
    }

    // An embedded silo dies when its user stops it, which says nothing against the solve.
    private Task CountStartsAsync(SolveOrder order, int starts) =>
        silo.Settings.Embedded ? Task.CompletedTask : silo.Starts.SetAsync(_id, starts, order.Stamp);

    /// <summary>A finished solve waits here while the store is away or full, for as long as a sweep wants it.</summary>
    private async Task<SolveReply> StoreAsync(
        SolveOrder order,
        Outcome outcome,
        bool replace,
        ComputePool.Ticket ticket
    )
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                Task<SolveReply> writing = WriteAsync(order, outcome, replace);
                await Task.WhenAll(writing, CountStartsAsync(order, 0));
                SolveReply reply = await writing;
                if (reply.Stamp == outcome.Stamp)
                {
                    Runner.Stored(_id, outcome);
                }

                return reply;
            }
            catch (StoreException e) when (!ticket.IsCancelled)
            {
                if (tries == 1)
                {
                    Runner.LogUnstored(_id, e.Message);
                }

                silo.Watch.Note(e);
                await Task.Delay(StoreRetry);
            }
        }
    }

    /// <summary>The first outcome stands: a silo that wakes from a freeze may find its solve done elsewhere.</summary>
    private async Task<SolveReply> WriteAsync(SolveOrder order, Outcome outcome, bool replace)
    {
        if (replace || !await silo.Solves.AddAsync(_id, outcome))
        {
            if (!replace && (await silo.Solves.FindAsync(_id, order.NotBefore)).Reusable is { } first)
            {
                return new(_id, SolveState.Stored, first.Failure, first.Stamp);
            }

            await silo.Solves.ReplaceAsync(_id, outcome);
        }

        return new(_id, SolveState.Stored, outcome.Failure, outcome.Stamp, outcome.Seconds);
    }

    private SolveReply GiveUp(SolveOrder order, string reason)
    {
        Runner.GaveUp(_id, reason);
        return new(_id, SolveState.GivenUp, reason, order.Stamp);
    }

    /// <summary>
    /// What all solve grains of a silo share, as one service, since each is looked up for every solve.
    /// </summary>
    internal sealed record Surroundings(
        SolveTable Solves,
        StartTable Starts,
        ComputePool Pool,
        SolveRunner Runner,
        StoreWatch Watch,
        SiloSettings Settings,
        SweepTable Sweeps
    );
}
