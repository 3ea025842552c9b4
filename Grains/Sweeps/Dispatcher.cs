using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Solving;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>
/// Hands the scheduler's decisions to the silos, and takes their replies, in batches. The silos make every call, so
/// none waits on a dead silo. A lost call is made good by the next list of what its silo holds.
/// Runs within the sweep grain's turns.
/// </summary>
/// <param name="scheduler">What to run where.</param>
/// <param name="silos">Who is there.</param>
/// <param name="order">The order for a job as things stand now.</param>
/// <param name="ended">Told of a job that has ended.</param>
internal sealed class Dispatcher(
    Scheduler scheduler,
    SiloRoster silos,
    Func<Job, SolveOrder> order,
    Action<Job, SolveReply> ended
)
{
    /// <summary>How long an offer waits for work, and so the longest time between two heartbeats.</summary>
    public static readonly TimeSpan Beat = TimeSpan.FromMilliseconds(500);

    private const int MostBytesInBatch = 1 << 20;

    /// <summary>Books what can start now, and wakes the silos that it goes to.</summary>
    public void Pump()
    {
        while (scheduler.Next() is { } job)
        {
            silos[job.Worker!.Name].Outbox.Enqueue(job);
        }

        foreach (KnownSilo silo in silos.All.Where(silo => silo.Outbox.Count > 0))
        {
            silo.Waiting?.TrySetResult();
        }
    }

    /// <summary>Books new jobs where they already run, as they do when the last sweep grain has died.</summary>
    public void ClaimHeld()
    {
        foreach (KnownSilo silo in silos.All)
        {
            ClaimHeld(silo);
        }
    }

    /// <summary>The silo's next batch.</summary>
    public async Task<SolveOrder[]> OfferAsync(SiloOffer offer)
    {
        if (offer.Leaving)
        {
            silos.Drop(offer.Address);
            Pump();
            return [];
        }

        KnownSilo silo = silos.Hear(offer);
        if (offer.Held is not null)
        {
            ReturnLost(silo);
            ClaimHeld(silo);
        }

        var waiting = silo.Waiting = new(TaskCreationOptions.RunContinuationsAsynchronously);
        Pump();
        await waiting
            .Task.WaitAsync(Beat)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);

        // A silo that has called again no longer listens to this call.
        return silo.Waiting == waiting ? TakeBatch(silo) : [];
    }

    public void Report(string silo, SolveReply[] replies)
    {
        foreach (SolveReply reply in replies)
        {
            if (scheduler.Find(reply.Id) is not { } job)
            {
                continue;
            }

            if (reply.State is SolveState.Stored or SolveState.GivenUp && reply.Stamp >= order(job).NotBefore)
            {
                scheduler.Measured(job, reply.Seconds);
                ended(job, reply);
            }
            else if (job.Worker?.Name == silo)
            {
                scheduler.Return(job, alone: reply.State == SolveState.Suspect);
                if (reply.RunsOn is { } holder)
                {
                    scheduler.Claim(reply.Id, holder);
                }
            }
        }

        Pump();
    }

    private SolveOrder[] TakeBatch(KnownSilo silo)
    {
        var batch = new List<SolveOrder>();
        int bytes = 0;
        while (bytes < MostBytesInBatch && silo.Outbox.TryDequeue(out Job? job))
        {
            if (job.Worker?.Name == silo.Offer.Address && job.WantedBy.Count > 0)
            {
                batch.Add(order(job));
                bytes += job.Item.Spec.Length;
            }
        }

        return [.. batch];
    }

    private void ReturnLost(KnownSilo silo)
    {
        HashSet<string> accounted = [.. silo.Held, .. silo.Outbox.Select(job => job.Item.Id)];
        foreach (Job job in scheduler.BookedOn(silo.Offer.Address).Where(job => !accounted.Contains(job.Item.Id)))
        {
            scheduler.Return(job);
        }
    }

    private void ClaimHeld(KnownSilo silo)
    {
        foreach (string id in silo.Held)
        {
            scheduler.Claim(id, silo.Offer.Address);
        }
    }
}
