using StackExchange.Redis;
using Subdiffusion.Grains.Storage;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Tests.Silo;

public class DeleteTests
{
    [Needs("redis-server")]
    public async Task Deleting_spares_a_sweep_submitted_meanwhile_passes_damaged_ones_and_leaves_nothing_behind()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1);
        string doomed = await cluster.SubmitAsync("tiny.yaml", "alpha=0.3,0.6,0.9");
        string torn = await cluster.SubmitAsync("tiny.yaml", "N=5");
        (await cluster.Run("status", "--watch")).Expect(0);
        await cluster.TellRedisAsync(
            "hset",
            "subdiffusion:pages",
            $"{torn}/0",
            "torn",
            "interrupted-12345678/0",
            "page"
        );

        // The eraser warns of the torn sweep after it has listed the sweeps, and before it deletes. That is the moment.
        await using RedisStore store = await RedisStore.OpenAsync(
            ConfigurationOptions.Parse($"127.0.0.1:{cluster.Port}")
        );
        string? late = null;
        var eraser = new SweepEraser(store, _ => late = Task.Run(() => cluster.SubmitAsync("tiny.yaml")).Result);
        await eraser.EraseSolvesAsync([(await new SweepTable(store).ReadAsync(doomed))!]);
        Assert.Equal(2, (int)(await cluster.Run("fetch", late!, "--wait", "--json")).Json["cached"]!);
        Assert.Equal("4", await cluster.TellRedisAsync("hlen", "subdiffusion:solves"));

        await cluster.TellRedisAsync("hset", "subdiffusion:sweeps", "garbled", "{", "hollow", "{}");
        Assert.Contains($"{torn} is damaged", (await cluster.Run("delete", doomed)).Expect(0).Error);
        Assert.Equal("2", await cluster.TellRedisAsync("hlen", "subdiffusion:pages"));
        Assert.Contains("sweep hollow cannot be read", (await cluster.Run("status", "hollow")).Expect(0).Output);
        Assert.Contains("sweep garbled cannot be read", (await cluster.Run("fetch", "garbled")).Expect(3).Error);

        Assert.Equal(4, (await cluster.Run("delete", "--older-than", "0", "--json")).Json["deleted"]!.AsArray().Count);
        string[] tables = [.. SweepTable.Names, "pages", "solves", "starts"];
        Assert.Equal("0", await cluster.TellRedisAsync(["exists", .. tables.Select(table => $"subdiffusion:{table}")]));
    }

    [Fact]
    public async Task A_local_store_is_pruned_by_age_and_shrinks()
    {
        using var box = new Sandbox();
        box.Copy(Repository.At("Sweep.Tests/Data/format-1"));
        await using (SqliteStore store = SqliteStore.Open(box.At("store")))
        {
            var solves = new SolveTable(store);
            await solves.AddAsync(
                "old",
                new()
                {
                    Failure = new string('x', 1 << 20),
                    Silo = "",
                    Stamp = 1,
                }
            );
            await solves.AddAsync(
                "new",
                new()
                {
                    Failure = "",
                    Silo = "",
                    Stamp = DateTime.MaxValue.Ticks,
                }
            );
            await store.WriteAsync(SolveTable.Name, "damaged", [0xFF, 0]);
        }

        Assert.Equal(2, (int)(await box.Run("delete", "--older-than", "10000", "--json")).Json["solves"]!);
        Assert.InRange(new DirectoryInfo(box.At("store")).GetFiles().Sum(file => file.Length), 1, 200_000);
        (await box.Run("delete", "--older-than", "0", "--store", "store")).Expect(0);
        await using SqliteStore pruned = SqliteStore.Open(box.At("store"));
        Assert.Equal(["new"], await pruned.KeysAsync(SolveTable.Name));

        // The default store is never pruned for want of a --cluster.
        box.Environment["SUBDIFFUSION_STORE"] = "";
        box.Environment["XDG_DATA_HOME"] = box.Folder;
        Assert.Contains(
            "needs a cluster or a store",
            (await box.Run("delete", "--older-than", "10000")).Expect(2).Error
        );
    }
}
