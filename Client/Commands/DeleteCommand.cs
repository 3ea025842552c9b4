using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Reports;
using Subdiffusion.Client.Running;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;

namespace Subdiffusion.Client.Commands;

internal static class DeleteCommand
{
    private static readonly Argument<string[]> Ids = new("ID")
    {
        Description = "The sweeps to delete",
        Arity = ArgumentArity.ZeroOrMore,
    };
    private static readonly Option<double?> OlderThan = new("--older-than")
    {
        HelpName = "DAYS",
        Description = "Delete the ended sweeps that were submitted before that",
    };

    public static Command Create() =>
        Options.Command(
            "delete",
            "Delete ended sweeps from a cluster, with the solves that no other sweep uses.",
            "--older-than 30",
            [Ids, OlderThan, .. Options.ForCluster],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        (string[] ids, double? days) = (command.GetValue(Ids) ?? [], command.GetValue(OlderThan));
        if (ids.Length > 0 == days is not null || days < 0)
        {
            throw new UsageException(
                "Name the sweeps to delete, or give --older-than DAYS with a number from 0 up; not both."
            );
        }

        await using ClusterBackend cluster = await command.ClusterAsync();
        await cluster.Start().WaitAsync(cancellation);
        SweepRecord[] all = await cluster.Sweeps.ReadAllAsync();
        SweepRecord[] doomed = days is null
            ?
            [
                .. ids.Distinct()
                    .Select(id => Array.Find(all, sweep => sweep.Id == id) ?? throw SweepSession.NoSuchSweep(id)),
            ]
            : Array.FindAll(all, sweep =>
                sweep.Ending is not null && (DateTime.UtcNow - new DateTime(sweep.Stamp)).TotalDays >= days
            );
        if (Array.Find(doomed, sweep => sweep.Ending is null) is { } running)
        {
            throw new UsageException(
                $"{running.Id} is still running, and nothing was deleted. Stop it first with `subdiffusion cancel {running.Id}`."
            );
        }

        HashSet<string> solves = [];
        foreach (SweepRecord sweep in doomed)
        {
            solves.UnionWith((await cluster.Sweeps.ItemsAsync(sweep)).Select(item => item.Id));
        }

        // Until the list stands still, since a sweep submitted meanwhile may count on these solves.
        for (
            HashSet<string> seen = [.. doomed.Select(sweep => sweep.Id)];
            (await cluster.Sweeps.ReadAllAsync()).Where(sweep => seen.Add(sweep.Id)).ToArray() is [_, ..] others;

        )
        {
            foreach (SweepRecord other in others)
            {
                solves.ExceptWith((await cluster.Sweeps.ItemsAsync(other)).Select(item => item.Id));
            }
        }

        // The solves first: if this is interrupted, the sweeps are still there to be deleted again.
        await cluster.Solves.DeleteAsync(solves);
        foreach (SweepRecord sweep in doomed)
        {
            await cluster.CallAsync(grain => grain.Delete(sweep.Id), cancellation);
        }

        Terminal.Say($"Deleted {Report.Count(doomed.Length, "sweep")}, and the solves that no other sweep uses.");
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(
                new JsonObject { ["deleted"] = new JsonArray([.. doomed.Select(sweep => (JsonNode)sweep.Id)]) }
            );
        }

        return Exit.Done;
    }
}
