using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Expansion;
using Subdiffusion.Client.Results;
using Subdiffusion.Client.Running;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

/// <summary>`submit`, `fetch` and `cancel`: a sweep's life on a cluster, with no client attached in between.</summary>
internal static class ClusterCommands
{
    private static readonly Option<bool> Wait = new("--wait") { Description = "Wait for the sweep to end first" };

    public static Command Submit() =>
        Options.Command(
            "submit",
            "Hand a sweep to a cluster, print its id, and return.",
            "sweep.yaml --cluster localhost:6379",
            [Options.Sweep, Options.Overrides, Options.Fresh, .. Options.ForCluster],
            SubmitAsync
        );

    public static Command Fetch() =>
        Options.Command(
            "fetch",
            "Write what a submitted sweep has so far.",
            "paper-1a2b3c4d --wait",
            [Options.Id, Wait, Options.Out, Options.Check, .. Options.ForCluster],
            FetchAsync
        );

    public static Command Cancel() =>
        Options.Command(
            "cancel",
            "Stop a sweep. Its finished solves are kept.",
            "paper-1a2b3c4d",
            [Options.Id, .. Options.ForCluster],
            CancelAsync
        );

    private static async Task<int> SubmitAsync(ParseResult command, CancellationToken cancellation)
    {
        SweepPlan plan = command.Plan();
        await using ClusterBackend cluster = await command.ClusterAsync();
        SweepRecord sweep = await new SweepSession(cluster, cancellation).SubmitAsync(
            plan,
            command.GetValue(Options.Fresh)
        );
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(
                new JsonObject
                {
                    ["id"] = sweep.Id,
                    ["points"] = plan.Points.Count,
                    ["solves"] = plan.Solves,
                }
            );
        }
        else
        {
            Terminal.Print(output => output.WriteLine(sweep.Id));
        }

        return Exit.Done;
    }

    // Reads Redis alone unless it has to wait, so that results can be had while no silo is up.
    private static async Task<int> FetchAsync(ParseResult command, CancellationToken cancellation)
    {
        string id = command.GetRequiredValue(Options.Id);
        await using ClusterBackend cluster = await command.ClusterAsync();
        SweepRecord sweep = await cluster.Sweeps.ReadAsync(id) ?? throw SweepSession.NoSuchSweep(id);
        if (sweep.IsDamaged)
        {
            throw StoreException.DamagedSweep(id);
        }

        var session = new SweepSession(cluster, cancellation);
        SweepPlan plan = await session.PlanAsync(sweep);
        ResultFolder folder = command.Folder(plan.Definition.Source.Name);
        await folder.PrepareAsync();
        if (command.GetValue(Wait) && sweep.Ending is null)
        {
            sweep = await cluster.RunsOnEarlierReleaseAsync(sweep)
                ? await session.WatchStoreAsync(id)
                : sweep with
                {
                    Ending = await session.FollowAsync(id),
                };
        }

        return await Delivery.DeliverAsync(command, folder, await session.FetchAsync(plan, sweep));
    }

    private static async Task<int> CancelAsync(ParseResult command, CancellationToken cancellation)
    {
        string id = command.GetRequiredValue(Options.Id);
        await using ClusterBackend cluster = await command.ClusterAsync();
        SweepStatus sweep = await cluster.CallAsync(grain => grain.Cancel(id), cancellation)
            ?? throw SweepSession.NoSuchSweep(id);
        Terminal.Say($"{id} is {StatusCommand.Word(sweep.State)}, with {ProgressDisplay.Describe(sweep)} done.");
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(StatusCommand.Json(sweep));
        }

        return Exit.Done;
    }
}
