using Subdiffusion.Grains.Storage;
using Subdiffusion.Grains.Work;
using Subdiffusion.Silo.Hosting;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Tests.Silo;

/// <summary>Each way to set Redis up either works, or is refused by name at the start.</summary>
public class RedisKindTests
{
    [Needs("redis-server")]
    public async Task Cluster_mode_is_refused()
    {
        using var cluster = new Cluster();
        await cluster.StartRedisAsync("--cluster-enabled", "yes", "--cluster-port", $"{Cluster.FreePort()}");
        await cluster.TellRedisAsync("cluster", "addslotsrange", "0", "16383");
        Assert.Contains("is in cluster mode", (await cluster.Run("delete", "--older-than", "0")).Expect(3).Error);
        Assert.Contains("is in cluster mode", (await cluster.StartSilo([]).EndAsync()).Expect(3).Error);
    }

    [Needs("redis-server")]
    public async Task A_Redis_that_can_only_be_read_is_no_place_for_a_silo()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        string address = $"127.0.0.1:{cluster.Port}";
        await using RedisStore primary = await OpenAsync(address);
        await primary.WriteAsync("table", "key", [1]);
        await cluster.TellRedisAsync("acl", "setuser", "reader", "on", ">word", "~*", "&*", "+@all", "-@write");
        await RefusedAsync($"{address},user=reader,password=word", "denies this user");

        // Its primary never answers, so it keeps what it has.
        using var absent = new System.Net.Sockets.TcpListener(System.Net.IPAddress.Loopback, 0);
        absent.Start();
        await cluster.TellRedisAsync("replicaof", "127.0.0.1", $"{((System.Net.IPEndPoint)absent.LocalEndpoint).Port}");
        await RefusedAsync(address, "is a read-only replica");

        async Task RefusedAsync(string connection, string message)
        {
            Assert.Contains(message, (await cluster.StartSilo(["--cluster", connection]).EndAsync()).Expect(3).Error);
            await using RedisStore store = await OpenAsync(connection);
            Assert.Equal([1], (await store.ReadAsync("table", ["key"]))[0]);
            StoreException refusal = await Assert.ThrowsAsync<StoreException>(() =>
                store.WriteAsync("table", "key", [2])
            );
            Assert.Contains(message, refusal.Message);
            Assert.True(refusal.IsRefusal());
        }
    }

    [Needs("redis-server")]
    public async Task Sentinels_lead_to_the_primary_that_is_named()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        int[] ports = [Cluster.FreePort(), Cluster.FreePort()];
        foreach (int port in ports)
        {
            string settings =
                $"bind 127.0.0.1\nport {port}\nlogfile /dev/stderr\nsentinel monitor main 127.0.0.1 {cluster.Port} 2\n";
            Child sentinel = cluster.Start("redis-server", [cluster.Write($"{port}.conf", settings), "--sentinel"]);
            await Child.Until(() => sentinel.Lines.Any(line => line.Contains("+monitor")), "the sentinel starts");
        }

        string both = $"127.0.0.1:{ports[0]},127.0.0.1:{ports[1]}";
        Assert.Contains(
            "lists several addresses",
            (await Assert.ThrowsAsync<UsageException>(() => OpenAsync(both))).Message
        );
        Assert.Contains("is a sentinel", await RefusalAsync($"127.0.0.1:{ports[0]}"));
        Assert.Contains("no primary named `other`", await RefusalAsync($"{both},serviceName=other,connectTimeout=500"));

        cluster.Environment["SUBDIFFUSION_CLUSTER"] = $"{both},serviceName=main";
        await cluster.StartSilosAsync(1);
        Assert.Equal(2, (int)(await cluster.Run("run", "tiny.yaml", "--json")).Json["ok"]!);
        (await cluster.Run("delete", "--older-than", "0")).Expect(0);
        Assert.Equal("0", await cluster.TellRedisAsync("hlen", "subdiffusion:solves"));

        static async Task<string> RefusalAsync(string connection) =>
            (await Assert.ThrowsAsync<StoreException>(() => OpenAsync(connection))).Message;
    }

    private static Task<RedisStore> OpenAsync(string connection) =>
        RedisStore.OpenAsync(new ClusterAccess(connection, null, null).Redis);
}
