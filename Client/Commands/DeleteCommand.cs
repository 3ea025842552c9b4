using System.CommandLine;
using System.Text.Json.Nodes;
using Subdiffusion.Client.Running;
using Subdiffusion.Client.Tables;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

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
        Description = "Delete the ended sweeps that were submitted before that; with --store, the solves",
    };

    public static Command Create() =>
        Options.Command(
            "delete",
            "Delete ended sweeps from a cluster, with the solves that no other sweep uses; or prune a local store.",
            "--older-than 30",
            [Ids, OlderThan, Options.Store, .. Options.ForCluster],
            RunAsync
        );

    private static async Task<int> RunAsync(ParseResult command, CancellationToken cancellation)
    {
        string[] ids = command.GetValue(Ids) ?? [];
        double? days = command.GetValue(OlderThan);
        if (days is null ? ids.Length == 0 : ids.Length > 0 || !(days >= 0))
        {
            throw new UsageException(
                "Name the sweeps to delete, or give --older-than DAYS with a number from 0 up; not both."
            );
        }

        DateTime now = DateTime.UtcNow;
        DateTime before = now.AddDays(-Math.Min(days ?? 0, (now - DateTime.UnixEpoch).TotalDays));
        if (MeansLocalStore(command, byAge: days is not null))
        {
            await PruneAsync(command, before);
        }
        else
        {
            await DeleteSweepsAsync(command, ids, before, cancellation);
        }

        return Exit.Done;
    }

    // The local store is pruned only if it is named, since a forgotten --cluster would otherwise empty it.
    private static bool MeansLocalStore(ParseResult command, bool byAge)
    {
        if (command.GetValue(Options.Store) is not null)
        {
            return byAge && command.GetValue(SharedOptions.Cluster) is null
                ? true
                : throw new UsageException(
                    "A local store has no sweeps: --store goes with --older-than, and not --cluster."
                );
        }

        if (!byAge || command.Text(SharedOptions.Cluster) is not null)
        {
            return false;
        }

        return command.Text(Options.Store) is not null
            ? true
            : throw new UsageException(
                "`delete` needs a cluster or a store: give --cluster HOST:PORT, "
                    + $"or prune the solves on this machine with --store \"{command.StoreFolder()}\"."
            );
    }

    private static async Task PruneAsync(ParseResult command, DateTime before)
    {
        if (!command.HasStore())
        {
            throw new StoreException($"There is no store in {command.StoreFolder()}.");
        }

        await using SqliteStore store = SqliteStore.Open(command.StoreFolder());
        int count = store.Prune(before);
        Terminal.Say($"Deleted {Report.Count(count, "solve")} from the store in {command.StoreFolder()}.");
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(new JsonObject { ["deleted"] = new JsonArray(), ["solves"] = count });
        }
    }

    private static async Task DeleteSweepsAsync(
        ParseResult command,
        string[] ids,
        DateTime before,
        CancellationToken cancellation
    )
    {
        await using ClusterBackend cluster = await command.ClusterAsync();
        await cluster.Start().WaitAsync(cancellation);
        List<SweepRecord> all = await cluster.Sweeps.ReadAllAsync();
        SweepRecord[] doomed =
            ids.Length > 0
                ?
                [
                    .. ids.Distinct()
                        .Select(id => all.Find(sweep => sweep.Id == id) ?? throw SweepSession.NoSuchSweep(id)),
                ]
                : [.. all.Where(sweep => sweep.Ending is not null && sweep.Stamp <= before.Ticks)];
        if (doomed.FirstOrDefault(sweep => sweep.Ending is null) is { } running)
        {
            throw new UsageException(
                $"{running.Id} is still running, and nothing was deleted. "
                    + $"Stop it first with `subdiffusion cancel {running.Id}`."
            );
        }

        // The solves first: if this is interrupted, the sweeps are still there to be deleted again.
        var eraser = new SweepEraser(cluster.Store, warning => Terminal.Say($"warning: {warning}"));
        await eraser.EraseSolvesAsync(doomed).WaitAsync(cancellation);
        foreach (SweepRecord sweep in doomed)
        {
            await cluster.CallAsync(grain => grain.Delete(sweep.Id), cancellation);
        }

        await eraser.ErasePagesAsync().WaitAsync(cancellation);
        Terminal.Say($"Deleted {Report.Count(doomed.Length, "sweep")}, and the solves that no other sweep uses.");
        if (command.GetValue(Options.Json))
        {
            Terminal.Print(
                new JsonObject { ["deleted"] = new JsonArray([.. doomed.Select(sweep => (JsonNode)sweep.Id)]) }
            );
        }
    }
}
