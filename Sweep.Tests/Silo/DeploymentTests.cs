using System.Diagnostics;
using System.Text.Json.Nodes;
using Subdiffusion.Client.SweepFiles;

namespace Subdiffusion.Tests.Silo;

public class DeploymentTests
{
    [Needs("redis-server")]
    public async Task With_no_Redis_or_no_silo_the_client_says_which()
    {
        using var cluster = new Cluster();
        await Refused($"Redis at 127.0.0.1:{cluster.Port} does not answer");
        await cluster.StartRedisAsync();
        await Refused("answers, but no silo");

        async Task Refused(string message)
        {
            var clock = Stopwatch.StartNew();
            Assert.Contains(message, (await cluster.Run("run", "s.yaml")).Expect(3).Error);
            Assert.InRange(clock.Elapsed.TotalSeconds, 0, 15);
        }
    }

    [Needs("redis-server")]
    public async Task The_compose_files_services_work_together_as_local_processes()
    {
        var services = (MapNode)
            ((MapNode)YamlReader.Read(File.ReadAllText(Repository.At("docker-compose.yml")), "compose", new())!)[
                "services"
            ]!;
        Assert.All(services.Entries, service => Assert.Null(((MapNode)service.Value)["ports"]));
        using var cluster = new Cluster();
        cluster.Environment.Clear();
        Node Of(string service, string key) => ((MapNode)services[service]!)[key]!;
        string[] Words(Node list) => [.. list.AsList.Cast<TextNode>().Select(word => word.Text)];

        // With one name for the image, whatever rebuilds the silo's rebuilds the client's.
        Assert.All(["build", "image"], key => Assert.Equal(Words(Of("silo", key)), Words(Of("client", key))));
        Assert.Equal(["true"], Words(Of("silo", "init")));
        Assert.Equal(["${SUBDIFFUSION_MEMORY:-2g}"], Words(Of("silo", "mem_limit")));

        // What Docker's network and compose's interpolation would do: here, each container's own address is loopback.
        Dictionary<string, string> EnvironmentOf(string service) =>
            ((MapNode)Of(service, "environment")).Entries.ToDictionary(
                entry => entry.Key.Text,
                entry =>
                    ((TextNode)entry.Value).Text switch
                    {
                        "redis:6379" => $"127.0.0.1:{cluster.Port}",
                        "auto" => "localhost",
                        ['$', ..] and var text => text.Split(":-")[1].TrimEnd('}'),
                        var text => text,
                    }
            );

        await cluster.StartRedisAsync(Words(Of("redis", "command"))[0], Words(Of("redis", "command"))[1..]);
        Assert.Equal(
            [Path.GetFileName(Child.Silo), Path.GetFileName(Child.Client)],
            [.. Words(Of("silo", "entrypoint")), .. Words(Of("client", "entrypoint"))]
        );
        int replicas = int.Parse(
            Words(((MapNode)Of("silo", "deploy"))["replicas"]!)[0],
            System.Globalization.CultureInfo.InvariantCulture
        );
        await Cluster.ReadyAsync([
            .. Enumerable.Range(0, replicas).Select(_ => cluster.StartSilo([], InContainer(EnvironmentOf("silo")))),
        ]);
        (await cluster.Start(Child.Client, ["run", "s.yaml"], EnvironmentOf("client")).EndAsync()).Expect(0);

        await cluster.AssertWholeAsync("results/s");

        // Solved again, the points are booked on other silos than last time.
        (
            await cluster.Start(Child.Client, ["run", "s.yaml", "N=50", "--fresh"], EnvironmentOf("client")).EndAsync()
        ).Expect(0);
        Assert.Equal(3, cluster.Log.Count(entry => entry.Is("Silo 127.0.0.1:")));
        Assert.DoesNotContain(cluster.Log, entry => entry.Is("Redis may lose"));
        JsonNode status = await cluster.StatusAsync("--cluster", $"127.0.0.1:{cluster.Port}");
        Assert.All(status["silos"]!.AsArray(), silo =>
            Assert.InRange((double)silo!["memory"]! / (2L << 30), 0.72, 0.75)
        );

        // .NET takes this for a container's limit of 2 GiB.
        static Dictionary<string, string> InContainer(Dictionary<string, string> environment) =>
            new(environment) { ["DOTNET_GCTotalPhysicalMemory"] = "0x80000000" };
    }

    [Needs("redis-server")]
    public async Task A_silo_refuses_a_taken_port_and_a_newer_store()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        Assert.Contains(
            "Cannot listen",
            (await cluster.StartSilo(["--port", $"{cluster.Port}"]).EndAsync()).Expect(3).Error
        );
        await cluster.TellRedisAsync("set", "subdiffusion:format", "2");
        Assert.Contains(
            "format 2, from a newer Subdiffusion",
            (await cluster.StartSilo([]).EndAsync()).Expect(3).Error
        );
    }
}
