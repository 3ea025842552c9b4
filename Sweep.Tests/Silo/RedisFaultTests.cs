using System.Text.Json.Nodes;
using Subdiffusion.Soak;

namespace Subdiffusion.Tests.Silo;

public class RedisFaultTests
{
    [Needs("redis-server")]
    public async Task A_full_Redis_says_so_locks_nobody_out_and_goes_on_after_a_delete()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 1);
        Child leaving = cluster.Living.Single();
        string large = await cluster.SubmitAsync(
            "tiny.yaml",
            "alpha={from: 0.1, to: 0.9, count: 40}",
            "N=1000",
            "keep=errors"
        );
        (await cluster.Run("fetch", large, "--wait")).Expect(0);
        string endless = await cluster.SubmitAsync(cluster.Write("e.yaml", Cluster.Endless));
        string waiting = await cluster.SubmitAsync("tiny.yaml");
        string memory = await cluster.TellRedisAsync("info", "memory");
        long used = long.Parse(
            memory.Split("used_memory:")[1].Split('\n')[0],
            System.Globalization.CultureInfo.InvariantCulture
        );
        await cluster.TellRedisAsync("config", "set", "maxmemory", $"{used - 2_000_000}");

        // Silos come and go all the same.
        leaving.Signal("TERM");
        await cluster.StartSilosAsync(1, "--jobs", "1");
        Assert.Equal(0, (await leaving.EndAsync()).Status);
        Assert.Contains("is full", (await cluster.Run("submit", "tiny.yaml", "N=5")).Expect(3).Error);
        Assert.Contains("is full", (await cluster.Run("fetch", large)).Expect(0).Error);
        (await cluster.Run("cancel", endless)).Expect(0);
        JsonNode status = await cluster.StatusAsync(waiting);
        Assert.Contains("is full", (string?)status["store_trouble"]);
        Assert.Equal(0, (int)status["sweeps"]![0]!["ok"]!);

        (await cluster.Run("delete", large)).Expect(0);
        Assert.Equal(2, (int)(await cluster.Run("fetch", waiting, "--wait", "--json")).Json["ok"]!);
    }

    [Needs("redis-server")]
    public async Task Kept_results_pass_a_slow_link_in_small_pieces_and_the_users_time_out_stands()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        using var relay = new Relay(cluster.Port) { BytesPerSecond = 20e6 / 8 };
        string slow = $"127.0.0.1:{relay.Port}";

        // All these outcomes at once would take twice the time-out, written or read.
        cluster.Environment["SUBDIFFUSION_CLUSTER"] = $"{slow},asyncTimeout=1500";
        await cluster.StartSilosAsync(1);
        string[] sweep = ["tiny.yaml", "alpha={from: 0.1, to: 0.9, count: 100}", "N=1000", "keep=errors"];
        string id = await cluster.SubmitAsync(sweep);
        Assert.Equal(100, (int)(await cluster.Run("fetch", id, "--wait", "--json")).Json["ok"]!);
        Assert.InRange(relay.Bytes, 2 * 7e6, double.MaxValue);

        cluster.Living.Single().Kill();
        long before = relay.Bytes;
        Assert.Equal(100, (int)(await cluster.Run(["plan", .. sweep, "--json"])).Json["stored"]!);
        Assert.InRange(relay.Bytes - before, 1, 50_000);

        // Longer than the 4 s that hold unless the user says otherwise.
        await cluster.TellRedisAsync("client", "pause", "6000", "write");
        (await cluster.Run(["plan", .. sweep, "--cluster", $"{slow},asyncTimeout=30000"])).Expect(0);
    }

    [Needs("redis-server")]
    public async Task Lost_keys_are_noticed_by_clients_and_silos()
    {
        using var cluster = new Cluster();
        await cluster.StartRedisAsync("--maxmemory-policy", "allkeys-lru");
        Child silo = (await cluster.StartSilosAsync(1))[0];
        Assert.Contains(cluster.Log, entry => entry.Message.Contains("maxmemory-policy allkeys-lru"));
        string id = await cluster.SubmitAsync("tiny.yaml");
        Assert.Contains("allkeys-lru", (await cluster.Run("fetch", id, "--wait", "--out", "out")).Expect(0).Error);

        string solve = (string)cluster.Column("out/results.parquet", "solve_id")[0]!;
        await cluster.TellRedisAsync("hdel", "subdiffusion:solves", solve);
        Assert.Contains("lost the solves of 1 point", (await cluster.Run("fetch", id, "--out", "out")).Expect(1).Error);
        Assert.Equal(["missing", "ok"], cluster.Column("out/results.parquet", "status"));

        Child client = cluster.Start(Child.Client, ["run", cluster.Write("e.yaml", Cluster.Endless)]);
        await Child.Until(() => client.Lines.Any(line => line.Contains("Submitted")), "the sweep is submitted");
        await cluster.TellRedisAsync("flushall");
        Ended ended = await silo.EndAsync();
        Assert.Equal(3, ended.Status);
        Assert.Contains("no longer knows this silo", ended.Error);
        Assert.Contains("no longer in the store", (await client.EndAsync()).Expect(3).Error);
    }

    [Needs("redis-server")]
    public async Task A_silo_that_is_cut_off_from_Redis_gives_way_and_a_half_open_link_is_replaced()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        using var first = new Relay(cluster.Port);
        using var second = new Relay(cluster.Port);
        Child cutOff = (await cluster.StartSilosAsync(1, "--cluster", $"127.0.0.1:{first.Port}"))[0];
        Assert.Same(cutOff, await cluster.DispatcherAsync());
        Child other = (await cluster.StartSilosAsync(1, "--cluster", $"127.0.0.1:{second.Port}"))[0];
        first.Cut();
        second.LeaveHalfOpen();

        (await cluster.Run("run", "tiny.yaml")).Expect(0);
        Assert.Equal([other, other], cluster.Log.Where(entry => entry.Is("Started")).Select(entry => entry.Silo));
        Assert.Same(other, await cluster.DispatcherAsync());
    }
}
