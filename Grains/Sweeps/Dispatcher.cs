using Orleans.Runtime.Placement;
using Subdiffusion.Grains.Scheduling;
using Subdiffusion.Grains.Solving;
using Subdiffusion.Grains.Storage;

namespace Subdiffusion.Grains.Sweeps;

/// <summary>Carries out the scheduler's decisions as calls to solve grains. Runs within the sweep grain's turns.</summary>
/// <param name="scheduler">What to run where.</param>
/// <param name="grains">The way to the solve grains.</param>
/// <param name="order">The order for a job as things stand now.</param>
/// <param name="ended">Told of a job whose outcome is on disk.</param>
internal sealed class Dispatcher(
    Scheduler scheduler,
    IGrainFactory grains,
    Func<Job, SolveOrder> order,
    Action<Job, SolveReply> ended
)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(250);

    public bool Stopped { get; set; }

    /// <summary>Why the store could not be used, until a solve is stored again.</summary>
    public string? StoreTrouble { get; set; }

    public void Pump()
    {
        while (!Stopped && scheduler.Next() is { } job)
        {
            FollowAsync(job).Ignore();
        }
    }

    private async Task FollowAsync(Job job)
    {
        SolveReply? reply;
        do
        {
            reply = await CallAsync(job);
        } while (
            !Stopped
            && job.WantedBy.Count > 0
            && reply is { State: SolveState.Running or SolveState.Unstored }
            && (reply.Silo == job.Worker!.Name || scheduler.Move(job, reply.Silo))
        );

        if (reply?.State == SolveState.Ended && reply.Stamp >= order(job).NotBefore)
        {
            StoreTrouble = null;
            ended(job, reply);
        }
        else
        {
            // Whatever went wrong is given a moment to pass. The solve may still be running; asking again then joins it.
            await Task.Delay(Pause);
            scheduler.Return(job, alone: reply?.State == SolveState.Suspect);
        }

        Pump();
    }

    private async Task<SolveReply?> CallAsync(Job job)
    {
        SolveOrder next = order(job);
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, SiloAddress.FromParsableString(next.Silo));
            SolveReply reply = await grains.GetGrain<ISolveGrain>(job.Item.Id).Run(job.Item, next);
            StoreTrouble = reply.State == SolveState.Unstored ? reply.Message : StoreTrouble;
            return reply;
        }
        catch (StoreException e)
        {
            StoreTrouble = e.Message;
            return null;
        }
        catch (Exception)
        {
            // The silo may be dead, and gets nothing more until its next heartbeat.
            scheduler.Leave(next.Silo);
            return null;
        }
    }
}
