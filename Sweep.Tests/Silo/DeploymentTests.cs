using System.Diagnostics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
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
    public async Task A_secured_cluster_serves_only_its_own_and_tells_no_secret()
    {
        const string Secret = "correct-horse-battery";
        using var cluster = new Cluster();
        await cluster.StartRedisAsync("--requirepass", Secret);
        Assert.Contains("refused the password", (await cluster.Run("status")).Expect(3).Error);
        Assert.Contains(
            "refused the password",
            (await cluster.Run("status", "--cluster", $"127.0.0.1:{cluster.Port},password=wrong")).Expect(3).Error
        );
        cluster.Environment["SUBDIFFUSION_CLUSTER"] += $",password={Secret}";
        Issue(cluster, "ours");
        Issue(cluster, "theirs");
        string[] ours = ["--tls-certificate", "ours.pem", "--tls-authority", "ours-ca.pem"];
        Child[] silos = await cluster.StartSilosAsync(2, ["--jobs", "1", .. ours]);

        Ended[] strangers = await Task.WhenAll(
            cluster.Run("submit", "s.yaml", "--verbose"),
            cluster.Run("submit", "s.yaml", "--tls-certificate", "theirs.pem", "--tls-authority", "ours-ca.pem")
        );
        Assert.All(strangers, stranger => Assert.Equal((3, ""), (stranger.Status, stranger.Output)));
        Assert.Equal(0, cluster.Stored);
        Ended run = await cluster.Run(["run", "s.yaml", "--out", "out", "--verbose", .. ours]);
        await cluster.AssertWholeAsync("out");
        Assert.Equal(2, cluster.Column("out/results.parquet", "silo").Distinct().Count());

        Ended mistyped = (await cluster.Run("status", "x", "--clster", $"localhost,password={Secret}")).Expect(2);
        Assert.All(
            strangers
                .Append(run)
                .Append(mistyped)
                .Select(ended => ended.Output + ended.Error)
                .Concat(silos.SelectMany(silo => silo.Lines))
                .Concat(Directory.GetFiles(cluster.At("out")).Select(File.ReadAllText)),
            text => Assert.DoesNotContain(Secret, text)
        );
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
            .. Enumerable.Range(0, replicas).Select(_ => cluster.StartSilo([], EnvironmentOf("silo"))),
        ]);
        (await cluster.Start(Child.Client, ["run", "s.yaml"], EnvironmentOf("client")).EndAsync()).Expect(0);

        await cluster.AssertWholeAsync("results/s");

        // Solved again, the points are booked on other silos than last time.
        (
            await cluster.Start(Child.Client, ["run", "s.yaml", "N=50", "--fresh"], EnvironmentOf("client")).EndAsync()
        ).Expect(0);
        Assert.Equal(3, cluster.Log.Count(entry => entry.Is("Silo 127.0.0.1:")));
        Assert.DoesNotContain(cluster.Log, entry => entry.Is("Redis may lose"));
    }

    [Needs("redis-server")]
    public async Task A_silo_refuses_a_taken_port_and_a_newer_store()
    {
        using Cluster cluster = await Cluster.StartAsync(silos: 0);
        Assert.Contains(
            "Cannot listen",
            (await cluster.StartSilo(["--port", $"{cluster.Port}"]).EndAsync()).Expect(3).Error
        );
        (
            await cluster
                .Start("redis-cli", ["-h", "127.0.0.1", "-p", $"{cluster.Port}", "set", "subdiffusion:format", "2"])
                .EndAsync()
        ).Expect(0);
        Assert.Contains(
            "format 2, from a newer Subdiffusion",
            (await cluster.StartSilo([]).EndAsync()).Expect(3).Error
        );
    }

    private static void Issue(Sandbox box, string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256),
            key = ECDsa.Create(ECCurve.NamedCurves.nistP256);

        // Both authorities bear one name, so only their keys tell them apart.
        var request = new CertificateRequest("CN=authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using X509Certificate2 authority = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-2),
            DateTimeOffset.UtcNow.AddDays(2)
        );
        using X509Certificate2 member = new CertificateRequest("CN=member", key, HashAlgorithmName.SHA256).Create(
            authority,
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(1),
            [1]
        );
        box.Write($"{name}-ca.pem", authority.ExportCertificatePem());
        box.Write($"{name}.pem", $"{member.ExportCertificatePem()}\n{key.ExportPkcs8PrivateKeyPem()}");
    }
}
